import { readdirSync } from "node:fs";
import { join } from "node:path";
import { UserError } from "../host/errors.ts";
import { statOf } from "../host/files.ts";
import { shipped } from "../host/package.ts";
import { suggest } from "../host/words.ts";
import type { Scenario } from "./scenario.ts";
import { parseScenarios } from "./scenario-parse.ts";
import { readDocument } from "./text.ts";

const BUILT_IN = shipped("qemu/scenarios");

/** Each argument is a file, a folder of files, or a built-in scenario's name. None means all built-in ones. */
export function loadScenarios(args: string[]): Scenario[] {
  return (args.length > 0 ? args : [BUILT_IN])
    .flatMap(filesOf)
    .flatMap((file) => parseScenarios(readDocument(file), file));
}

function filesOf(arg: string): string[] {
  const stats = statOf(arg);
  if (stats?.isDirectory()) {
    const names = readdirSync(arg).filter(
      (name) => /\.(ya?ml|json)$/i.test(name) && !/^(\.|(stf|expected)\.)/.test(name),
    );
    if (names.length === 0) throw new UserError(`${arg} holds no .yaml or .json file`, "Check the path.");
    return names.sort().map((name) => join(arg, name));
  }
  if (stats) return [arg];
  const known = readdirSync(BUILT_IN).map((name) => name.replace(".yaml", ""));
  if (known.includes(arg)) return [join(BUILT_IN, `${arg}.yaml`)];
  const fix = /[./]/.test(arg) ? "Check the path." : `It is no built-in scenario either. ${suggest(arg, known)}`;
  throw new UserError(`${arg}: there is no such file`, fix);
}
