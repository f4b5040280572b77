// Interval arithmetic. A value that stays within ±2^53 is exact both as a double and as an s64,
// so the model's TypeScript and the kernel's C cannot disagree.
import type { Range } from "../description.ts";
import type { Arithmetic, Comparison } from "./term.ts";

/** Each is monotonic in each operand, so its extremes lie at the corners. */
const MONOTONIC: Record<Exclude<Arithmetic, "%">, (x: number, y: number) => number> = {
  "+": (x, y) => x + y,
  "-": (x, y) => x - y,
  "*": (x, y) => x * y,
  min: Math.min,
  max: Math.max,
  floor: (x, y) => Math.floor(x / y),
  ceil: (x, y) => Math.ceil(x / y),
  trunc: (x, y) => Math.trunc(x / y),
};

/** For each comparison of a with b: what a − b is if it holds, and the comparison that holds if it does not. */
export const COMPARED: Record<Comparison, { difference: Range; opposite: Comparison }> = {
  "<": { difference: [-Infinity, -1], opposite: ">=" },
  "<=": { difference: [-Infinity, 0], opposite: ">" },
  ">": { difference: [1, Infinity], opposite: "<=" },
  ">=": { difference: [0, Infinity], opposite: "<" },
  "==": { difference: [0, 0], opposite: "!=" },
  "!=": { difference: [-Infinity, Infinity], opposite: "==" },
};

/** A divisor must not hold 0. */
export function rangeOf(op: Arithmetic, a: Range, b: Range): Range {
  if (op !== "%") {
    const values = a.flatMap((x) => b.map((y) => MONOTONIC[op](x, y)));
    return [Math.min(...values), Math.max(...values)];
  }
  if (isPoint(a) && isPoint(b)) return [a[0] % b[0], a[0] % b[0]];
  const most = Math.min(magnitude(a), magnitude(b) - 1);
  return [a[0] < 0 ? -most : 0, a[1] > 0 ? most : 0];
}

/** What is left of a − b if the comparison holds. It is empty if that cannot be. */
export function differenceIf(op: Comparison, [least, most]: Range): Range {
  if (op !== "!=") return intersection([least, most], COMPARED[op].difference);
  return [least === 0 ? 1 : least, most === 0 ? -1 : most];
}

export function union(a: Range, b: Range): Range {
  return [Math.min(a[0], b[0]), Math.max(a[1], b[1])];
}

export function intersection(a: Range, b: Range | undefined): Range {
  return b ? [Math.max(a[0], b[0]), Math.min(a[1], b[1])] : a;
}

export function negated([least, most]: Range): Range {
  return [-most, -least];
}

export function magnitude([least, most]: Range): number {
  return Math.max(-least, most);
}

export function holdsZero([least, most]: Range): boolean {
  return least <= 0 && most >= 0;
}

export function isPoint([least, most]: Range): boolean {
  return least === most;
}

export function isEmpty([least, most]: Range): boolean {
  return least > most;
}
