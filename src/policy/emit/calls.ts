// The C that follows from a policy's calls: `struct d_params`, and the system calls' entries.
import { fillTemplate } from "../../host/package.ts";
import type { Parameter } from "../../spec/parameters.ts";
import { callNames, type Description } from "../description.ts";

export interface Entries {
  /** For a table that has the policy's own names. */
  named: string;
  /** For a table that is the same under every policy. */
  fixed: string;
}

const FIXED_NAMES = ["set_task_params", "get_task_params", "stf_result1", "stf_result2", "stf_result3", "stf_result4"];
const UNITS = { s: "seconds", ms: "milliseconds" };

/** The body of `struct d_params`. */
export function paramsMembers(parameters: Parameter[]): string {
  return parameters
    .map(({ type, field, unit }) => `\t${type} ${field};${unit ? `\t/* ${UNITS[unit]} */` : ""}`)
    .join("\n");
}

export function emitParams(parameters: Parameter[]): string {
  return fillTemplate("generated/abi.h", {
    guard: "_STF_D_PARAMS_H",
    body: `struct d_params {\n${paramsMembers(parameters)}\n};`,
  });
}

export function emitEntries(description: Description): Entries {
  const { calls, parameters } = description;
  const each = (text: (parameter: Parameter, at: number) => string, between: string): string =>
    parameters.map(text).join(between);
  const emit = ([setEntry = "", getEntry = "", ...others]: string[]): string =>
    fillTemplate("generated/entries.c", {
      set: calls.set,
      get: calls.get,
      setEntry,
      getEntry,
      count: String(parameters.length),
      signature: each(({ type, field, unit }) => `${type} ${field}${unit ? ` (${UNITS[unit]})` : ""}`, ", "),
      parameters: each(({ type }, at) => `${type}, arg${at}`, ", "),
      // Whether a plain char has a sign depends on the kernel's flags.
      store: each(({ type }, at) => `\tasked.arg[${at}] = ${type === "char" ? "(unsigned char)" : ""}arg${at};`, "\n"),
      members: each(({ type }, at) => `\t\t${type} arg${at};`, "\n"),
      load: each((_, at) => `\tdeclared.arg${at} = own.arg[${at}];`, "\n"),
      results: calls.results
        .map((name, at) => fillTemplate("generated/result.c", { name, entry: others[at] ?? "" }))
        .join(""),
    });
  return { named: emit(callNames(description)), fixed: emit(FIXED_NAMES) };
}
