// A policy's expressions, once checked: each with its type, its C and its parts.
import type { Node } from "ts-morph";

export type Type = "number" | "char" | "boolean" | "verdict";

export type Arithmetic = "+" | "-" | "*" | "min" | "max" | "floor" | "ceil" | "trunc" | "%";
export type Comparison = "<" | "<=" | ">" | ">=" | "==" | "!=";

export type Form =
  /** A char is its code, a condition is 0 or 1, and a verdict is 0 for "alive" and 1 for any end. */
  | { op: "literal"; value: number }
  | { op: "field"; name: string }
  | { op: "variable" }
  | { op: "abs" | "negate" | "!"; a: Term }
  | { op: Arithmetic | Comparison | "&&" | "||"; a: Term; b: Term }
  | { op: "?"; condition: Term; a: Term; b: Term }
  | { op: "const"; variable: string; value: Term; rest: Term }
  | { op: "call"; callee: Compiled; args: Term[] };

/** Terms with the same `c` have the same value. A function's statements have none: their C is in Compiled. */
export type Term = Form & { type: Type; c: string; node: Node };

export interface Compiled {
  /** Its name in C. */
  name: string;
  /** The C names of its parameters, beside the task. */
  variables: string[];
  /** Its statements, as one term. */
  result: Term;
  /** Its statements, in C89. */
  body: string;
}

export function literal(node: Node, type: Exclude<Type, "verdict">, value: number): Term {
  const digits = value < 0 ? `(-${-value}LL)` : `${Math.abs(value)}LL`;
  const character = String.fromCharCode(value);
  const quoted = type === "char" && /\w/.test(character);
  return { op: "literal", value, type, node, c: type === "boolean" ? `${value}` : quoted ? `'${character}'` : digits };
}

/** A term that starts with "(" is wrapped whole in that pair. */
export function bare(c: string): string {
  return c.startsWith("(") ? c.slice(1, -1) : c;
}
