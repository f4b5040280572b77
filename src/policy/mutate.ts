// One of a policy's functions, with one thing wrong in it: an operator, a field, a unit, a clause or a width.
import { ALIVE, type Fields, type Formula, type Policy } from "./description.ts";
import { fieldsOf } from "./fields.ts";

export interface Mutation<Result> {
  /** What is wrong, in words. */
  fault: string;
  run(task: Fields): Result;
}

/** Words that follow the formula's own text, and the JavaScript that takes its place. */
type Replacement = [words: string, code: string];

const CONDITIONS: Record<string, string[]> = {
  "<": ["<=", ">"],
  "<=": ["<", ">="],
  ">": [">=", "<"],
  ">=": [">", "<="],
  "==": ["!="],
  "!=": ["=="],
  "&&": ["||"],
  "||": ["&&"],
};
const DIVISIONS = ["floor", "ceil", "trunc", "%"];
const OTHER_OPERATORS: Record<string, string[]> = {
  ...CONDITIONS,
  ...Object.fromEntries(DIVISIONS.map((op) => [op, ["*", op === "%" ? "floor" : "%"]])),
  "+": ["-"],
  "-": ["+"],
  "*": ["+", "floor"],
  min: ["max"],
  max: ["min"],
};

/** What can befall a number of milliseconds in C. */
export const TIME_FAULTS: [words: string, change: (ms: number) => number][] = [
  ["is 1000 times too large, from mixed units", (ms) => ms * 1000],
  ["is 1000 times too small, from mixed units", (ms) => Math.trunc(ms / 1000)],
  ["is in nanoseconds that are cut to an int, which holds only 2.147 s", (ms) => Math.trunc(((ms * 1e6) | 0) / 1e6)],
  ["is in nanoseconds that are cut to 32 bits, which hold only 4.295 s", (ms) => Math.trunc(((ms * 1e6) >>> 0) / 1e6)],
  ["is in microseconds that are cut to an int, which holds only 2147 s", (ms) => Math.trunc(((ms * 1e3) | 0) / 1e3)],
];

function placesIn({ formulas }: Policy, root: number | undefined): number[] {
  const places = new Set(root === undefined ? [] : [root]);
  for (const place of places) for (const part of formulas.all[place]?.parts ?? []) places.add(part);
  return [...places];
}

export function fieldsRead(policy: Policy, root: number | undefined): string[] {
  const formulas = placesIn(policy, root).map((place) => policy.formulas.all[place] as Formula);
  return formulas.flatMap(({ op, names }) => (op === "field" ? names : []));
}

/** `root` is the function's place among the policy's formulas. */
export function mutationsOf<Result>(policy: Policy, root: number | undefined): Mutation<Result>[] {
  if (root === undefined) return [];
  const { all } = policy.formulas;
  const seen = new Set([codeOf(policy, root)]);
  return placesIn(policy, root).flatMap((place) =>
    editsOf(policy, all[place] as Formula, root === policy.formulas.valid).flatMap(([words, edited]) => {
      const code = codeOf(policy, root, (at) => (at === place ? edited : undefined));
      if (seen.has(code)) return [];
      seen.add(code);
      return { fault: `"${all[place]?.text}" ${words}`, run: functionOf<Result>(code) };
    }),
  );
}

/** The policy's verdict() as it would be if it never gave this end, and went on to its other clauses. */
export function verdictWithout(policy: Policy, end: string): Policy["verdict"] {
  const { all, verdict = 0 } = policy.formulas;
  const gives = (place = -1): boolean => all[place]?.value === end;
  const skip: Rewrite = (place, [, yes, no]) => {
    const { op, parts } = all[place] as Formula;
    if (op === "?" && (gives(parts[1]) || gives(parts[2]))) return gives(parts[1]) ? no : yes;
    return gives(place) ? JSON.stringify(ALIVE) : undefined;
  };
  return functionOf(codeOf(policy, verdict, skip));
}

/** Other code for the formula at this place, given that of its operands. */
type Rewrite = (place: number, parts: string[]) => string | undefined;

/** A function as one expression of JavaScript. It is made of checked names and numbers alone. */
export function codeOf(policy: Policy, place: number, rewrite?: Rewrite): string {
  const formula = policy.formulas.all[place] as Formula;
  const parts = formula.parts.map((part) => codeOf(policy, part, rewrite));
  return rewrite?.(place, parts) ?? applied(policy, formula, parts);
}

function functionOf<Result>(code: string): (task: Fields) => Result {
  return new Function("faults", `return (t) => ${code}`)(TIME_FAULTS.map(([, change]) => change));
}

function applied(policy: Policy, { op, names, value }: Formula, [a, ...rest]: string[]): string {
  const [b, c] = rest;
  if (op === "literal") return `(${JSON.stringify(value)})`;
  if (op === "variable") return `${names[0]}`;
  if (op === "field") {
    const isChar = policy.parameters.some(({ name, type }) => name === names[0] && type === "char");
    return `t[${JSON.stringify(names[0])}]${isChar ? ".charCodeAt(0)" : ""}`;
  }
  if (op === "const" || op === "call") return `((${names}) => ${a})(${rest})`;
  if (op === "?") return `(${a} ? ${b} : ${c})`;
  if (op === "!" || op === "negate") return `(${op === "!" ? "!" : "-"}${a})`;
  if (op === "abs" || op === "min" || op === "max") return `Math.${op}(${[a, ...rest]})`;
  // A wrong kernel that divides by zero crashes, which needs no mutant.
  if (DIVISIONS.includes(op)) return op === "%" ? `(${a} % (${b} || 1))` : `Math.${op}(${a} / (${b} || 1))`;
  return `(${a} ${op} ${b})`;
}

function editsOf(policy: Policy, formula: Formula, isBeforeJoining: boolean): Replacement[] {
  const { op, type, parts, names, value } = formula;
  const codes = parts.map((part) => codeOf(policy, part));
  const own = applied(policy, formula, codes);
  const texts = parts.map((part) => policy.formulas.all[part]?.text);
  const timeFaults = TIME_FAULTS.map(([words], at): Replacement => [words, `faults[${at}](${own})`]);
  const operands = codes.map((code, at): Replacement => [`is only "${texts[at]}"`, code]);
  const operators = (OTHER_OPERATORS[op] ?? []).map((other): Replacement => {
    const sign = (each: string): string => (DIVISIONS.includes(each) && each !== "%" ? "/" : each);
    return [`has ${sign(other)} in place of ${sign(op)}`, applied(policy, { ...formula, op: other }, codes)];
  });

  if (op === "literal") {
    if (typeof value !== "number" || type === "boolean") return [];
    return (isBeforeJoining || type === "char" ? [value - 1, value + 1] : [2 * value || 1]).map((other) => [
      `is ${type === "char" ? JSON.stringify(String.fromCharCode(other)) : other}`,
      `(${other})`,
    ]);
  }
  if (op === "field") {
    const fields = fieldsOf(policy.parameters);
    const others = [...fields].filter(
      ([name, each]) =>
        name !== names[0] && each.type === fields.get(names[0] ?? "")?.type && (each.declared || !isBeforeJoining),
    );
    const isTime = policy.parameters.every(({ name, unit }) => name !== names[0] || unit);
    return [
      ...(isTime ? timeFaults : []),
      ...others.map(
        ([name]): Replacement => [`is mistaken for ${name}`, applied(policy, { ...formula, names: [name] }, [])],
      ),
    ];
  }
  if (["const", "call", "variable", "?"].includes(op)) return [];
  if (type === "boolean") return [["is never true", "false"], ["is always true", "true"], ...operators];
  const swapped: Replacement = ["has its two sides swapped", applied(policy, formula, codes.toReversed())];
  return [
    ...operands,
    ...operators,
    ...(op === "-" || DIVISIONS.includes(op) ? [swapped] : []),
    ...(op === "*" ? [["overflows an int", `(${own} | 0)`] satisfies Replacement] : []),
    ...(op === "+" || op === "-" ? timeFaults.slice(2) : []),
  ];
}
