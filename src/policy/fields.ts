// The fields of a policy's task: what each is called in C, and what it can hold.
import { deadlineIndex, INT_MAX, type Parameter, runtimeIndex, scaleOf } from "../spec/parameters.ts";
import { CLOCK_MAX, type Range } from "./description.ts";
import { snakeCase } from "./emit/c-text.ts";

export interface Field {
  type: "number" | "char";
  /** Its member of `struct stf_policy_task`. */
  member: string;
  range: Range;
  /** Whether it is one of the call's arguments. */
  declared: boolean;
}

export type FieldTable = ReadonlyMap<string, Field>;

/** No parameter may have one of these names. */
export const CLOCK_FIELDS = ["used", "remaining", "elapsed", "calledAt", "absoluteDeadline"];

/** All that the call can pass. `long` has 32 bits on i386. */
export function rangeOfType({ type }: Parameter): Range {
  return type === "char" ? [0, 255] : [-INT_MAX - 1, INT_MAX];
}

/** `ranges` are the arguments', in the call's units. */
export function fieldsOf(parameters: readonly Parameter[], ranges = parameters.map(rangeOfType)): FieldTable {
  // The prefix keeps a parameter's name from meeting one of the kernel's macros.
  const declared = parameters.map((parameter, at): Field => {
    const [least = 0, most = 0] = (ranges[at] ?? []).map((bound) => bound * scaleOf(parameter));
    const type = parameter.type === "char" ? "char" : "number";
    return { type, member: `arg_${parameter.name}`, range: [least, most], declared: true };
  });
  const fields = new Map(declared.map((field, at) => [parameters[at]?.name ?? "", field]));
  const add = (name: string, range: Range): void => {
    fields.set(name, { type: "number", member: snakeCase(name), range, declared: false });
  };
  const [runtime, deadline] = [declared[runtimeIndex(parameters)], declared[deadlineIndex(parameters)]];
  if (runtime) add("remaining", [0, Math.max(0, runtime.range[1])]);
  add("used", [0, INT_MAX]);
  add("calledAt", [0, CLOCK_MAX]);
  if (deadline) add("absoluteDeadline", [deadline.range[0], deadline.range[1] + CLOCK_MAX]);
  add("elapsed", [0, CLOCK_MAX]);
  return fields;
}
