// Interval arithmetic. A value that stays within ±2^53 is exact both as a double and as an s64,
// so the model's TypeScript and the kernel's C cannot disagree.

export type Range = readonly [least: number, most: number];

const INT_MAX = 2 ** 31 - 1;
/** About 35 years of uptime. */
const CLOCK_MAX = 2 ** 40;

export const FIELD_RANGES: Record<string, Range> = {
  deadline: [1000, INT_MAX * 1000],
  runtime: [1, INT_MAX],
  remaining: [0, INT_MAX],
  used: [0, INT_MAX],
  calledAt: [0, CLOCK_MAX],
  absoluteDeadline: [1000, CLOCK_MAX + INT_MAX * 1000],
  elapsed: [0, CLOCK_MAX],
};

/** The range of an operation that is monotonic in each operand, from its values at the corners. */
export function corners(a: Range, b: Range, operation: (x: number, y: number) => number): Range {
  const values = a.flatMap((x) => b.map((y) => operation(x, y)));
  return [Math.min(...values), Math.max(...values)];
}

export function union(a: Range, b: Range): Range {
  return [Math.min(a[0], b[0]), Math.max(a[1], b[1])];
}

export function magnitude([least, most]: Range): number {
  return Math.max(-least, most);
}

export function holdsZero([least, most]: Range): boolean {
  return least <= 0 && most >= 0;
}
