// Each year's Assignment 3 has its own calls. A tree is a base only for a policy with the same ones.
import { UserError } from "../../host/errors.ts";
import { precompiled } from "../../policy/cache.ts";
import { callNames, type Description } from "../../policy/description.ts";
import { POLICY_NAMES } from "../../policy/names.ts";
import { bareCode } from "../patch/c-source.ts";
import type { Draft } from "../patch/draft.ts";
import { callFinder, stemOf } from "./call-names.ts";
import { findCalls } from "./student-calls.ts";
import { studentFiles } from "./student-files.ts";

type Year = Pick<Description, "calls" | "parameters">;

interface Setter {
  file: string;
  name: string;
  parameters: string;
}

/**
 * Refuses a tree whose setter has the policy's name and takes other arguments. One that has only another shipped
 * policy's setter can still be patched, so that complaint is returned.
 */
export function refuseOtherYear(draft: Draft, policy: Year, stock: string[] = []): UserError | undefined {
  const shipped = POLICY_NAMES.map((name) => ({ name, ...precompiled(name).description }));
  const isNamedAs = (year: Year, { name }: Setter): boolean => callFinder(callNames(year), stock)(name) === 0;
  const fits = (year: Year, setter: Setter): boolean => isNamedAs(year, setter) && takes(year, setter.parameters);

  const years = [policy, ...shipped];
  const setters = callsIn(draft, [...new Set(years.map(({ calls }) => calls.set))], stock).filter((setter) =>
    years.some((year) => isNamedAs(year, setter)),
  );
  const own = setters.filter((setter) => isNamedAs(policy, setter));
  const other = own.length > 0 ? own.find((setter) => !fits(policy, setter)) : setters[0];
  if (!other) return undefined;
  const fitting = shipped.find((year) => fits(year, other));
  const needs = policy.parameters.map(({ type, field }) => `${type} ${field}`).join(", ");
  const complaint = new UserError(
    `${other.file} has ${other.name}(${other.parameters}), which is another year's Assignment 3`,
    `This policy needs ${policy.calls.set}(${needs}). ${
      fitting ? `Give --policy ${fitting.name}, which has your calls` : "Give --policy a file that declares your calls"
    }, or give --source a clean tree.`,
  );
  if (own.length > 0) throw complaint;
  return complaint;
}

function callsIn(draft: Draft, names: string[], stock: string[]): Setter[] {
  const finder = callFinder(names, stock);
  return studentFiles(draft).flatMap((file) => {
    const text = draft.read(file) ?? "";
    if (!names.some((name) => text.includes(stemOf(name)))) return [];
    return findCalls(bareCode(text), finder).flatMap(({ name, parameters }) =>
      parameters ? [{ file, name, parameters }] : [],
    );
  });
}

/** On i386 an int and a long are the same. */
function takes({ parameters }: Year, list: string): boolean {
  const theirs = list.split(",");
  return (
    !list.includes("*") &&
    theirs.length === parameters.length &&
    parameters.every(({ type }, at) => (type === "char") === /\bchar\b/.test(theirs[at] ?? ""))
  );
}
