// The arguments of the call by which a task joins a policy. They are also a scenario task's keys.

export interface Parameter {
  /** Its key in a scenario, and its field in the policy's task. */
  name: string;
  type: "int" | "long" | "char";
  /** Only a time has one. The call takes it in this unit, and the policy reads it in milliseconds. */
  unit?: "s" | "ms";
  /** Its name in dmesg and in tables. */
  label: string;
  /** Its name in `struct d_params`. */
  field: string;
}

/** One value for each parameter, as the call takes it: a time in its own unit, and a char as its code. */
export type Args = readonly number[];

export const INT_MAX = 2 ** 31 - 1;

/** Those of a policy that declares none. */
export const STANDARD_PARAMETERS: readonly Parameter[] = [
  { name: "deadline", type: "int", unit: "s", label: "D", field: "deadline" },
  { name: "runtime", type: "int", unit: "ms", label: "T", field: "estimated_runtime" },
];

/** What turns an argument into the number that the policy reads. */
export function scaleOf({ unit }: Parameter): number {
  return unit === "s" ? 1000 : 1;
}

/** The place of the parameter that `remaining` counts down from, or -1. */
export function runtimeIndex(parameters: readonly Parameter[]): number {
  return parameters.findIndex(({ name, unit }) => unit && name === "runtime");
}

/** The place of the last deadline, which breaks ties, or -1. */
export function deadlineIndex(parameters: readonly Parameter[]): number {
  return parameters.findLastIndex(({ name, unit }) => unit && /deadline/i.test(name));
}

/** A task's runtime and its last deadline, where its policy has them. */
export function timesOf(
  parameters: readonly Parameter[],
  args: Args,
): { runtimeMs: number | undefined; deadlineMs: number | undefined } {
  const msAt = (at: number): number | undefined => parameters[at] && (args[at] ?? 0) * scaleOf(parameters[at]);
  return { runtimeMs: msAt(runtimeIndex(parameters)), deadlineMs: msAt(deadlineIndex(parameters)) };
}

/** Whether a scenario for one list means the same under the other. */
export function sameKeys(a: readonly Parameter[], b: readonly Parameter[]): boolean {
  const keys = (list: readonly Parameter[]): string =>
    list.map(({ name, type, unit }) => `${name} ${type === "char"} ${unit}`).join();
  return keys(a) === keys(b);
}

/** As dmesg writes it: "5s", "7", "A", or "#32" for a char that is no letter or digit. */
export function formatArg({ type, unit }: Parameter, value: number): string {
  if (type !== "char") return `${value}${unit ?? ""}`;
  const character = String.fromCharCode(value);
  return /[A-Za-z\d]/.test(character) ? character : `#${value}`;
}

/** As dmesg writes them: "D=5s T=1000ms". */
export function formatArgs(parameters: readonly Parameter[], args: Args): string {
  return parameters.map((parameter, at) => `${parameter.label}=${formatArg(parameter, args[at] ?? 0)}`).join(" ");
}

/** As in "D seconds, T milliseconds". */
export function formatUnits(parameters: readonly Parameter[]): string {
  return parameters
    .map(({ label, unit }) => (unit ? `${label} ${unit === "s" ? "" : "milli"}seconds` : label))
    .join(", ");
}

/** As C writes them: "5, 1000" or "'A', 1". */
export function formatCArgs(parameters: readonly Parameter[], args: Args): string {
  const text = (value: number, at: number): string => {
    const character = String.fromCharCode(value);
    return parameters[at]?.type === "char" && /[A-Za-z\d]/.test(character) ? `'${character}'` : String(value);
  };
  return args.map(text).join(", ");
}
