import type { Run } from "../log/guest-record.ts";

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
  return timeByKeyAndPeriod(runs, period, () => 0).get(0) ?? new Map();
}

/** The same for each key, in one pass. A run without a key is left out. */
export function timeByKeyAndPeriod<T extends Run>(
  runs: Iterable<T>,
  period: number,
  keyOf: (run: T) => number | undefined,
): Map<number, Map<number, number>> {
  const all = new Map<number, Map<number, number>>();
  for (const run of runs) {
    const [key, { from, to }] = [keyOf(run), run];
    if (key === undefined) continue;
    const sums = all.get(key) ?? new Map<number, number>();
    all.set(key, sums);
    for (let index = Math.floor(from / period); index * period < to; index++) {
      sums.set(index, (sums.get(index) ?? 0) + Math.min(to, (index + 1) * period) - Math.max(from, index * period));
    }
  }
  return all;
}
