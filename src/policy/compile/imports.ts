import type { ImportDeclaration } from "ts-morph";
import { suggest } from "../../host/words.ts";
import { Refusal } from "./refusal.ts";

const MODULE = "stf/policy";
const TYPES = ["Args", "CallNames", "Order", "Parameter", "ParameterList", "Task", "TimedTask", "Verdict"];

/** Only types may be imported. They vanish in compiling, so nothing needs to be installed near the file. */
export function checkImport(node: ImportDeclaration): void {
  if (node.isTypeOnly()) return;
  const names = node.getNamedImports();
  const values = names.filter((each) => !each.isTypeOnly());
  const module = node.getModuleSpecifierValue();
  if (names.length === 0 || node.getDefaultImport() || (values.length > 0 && module !== MODULE)) {
    throw new Refusal(
      node,
      `the kernel cannot import code from "${module}"`,
      `Put the whole policy in this file. For types, write: import type { Task } from "${MODULE}".`,
    );
  }
  for (const value of values) {
    if (!TYPES.includes(value.getText()))
      throw new Refusal(value, `"${MODULE}" has no "${value.getText()}"`, suggest(value.getName(), TYPES));
  }
}
