import type { Run } from "./guest-record.ts";

/** The first stretch longer than `limit` that lies in `these` and in none of `those`. Both are in order. */
export function firstUncovered(these: Run[], those: Run[], limit: number): Run | undefined {
  let next = 0;
  for (const run of these) {
    let from = run.from;
    while ((those[next]?.to ?? Infinity) < from) next++;
    for (let at = next; from < run.to; at++) {
      const to = Math.min(those[at]?.from ?? Infinity, run.to);
      if (to - from > limit) return { from, to };
      from = Math.max(from, those[at]?.to ?? Infinity);
    }
  }
  return undefined;
}

/** How much of the runs falls in each period, by the period's number. */
export function timeByPeriod(runs: Run[], period: number): Map<number, number> {
  const sums = new Map<number, number>();
  for (const { from, to } of runs) {
    for (let index = Math.floor(from / period); index * period < to; index++) {
      sums.set(index, (sums.get(index) ?? 0) + Math.min(to, (index + 1) * period) - Math.max(from, index * period));
    }
  }
  return sums;
}
