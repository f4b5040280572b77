// The lanes of several CPUs in the terminal's timeline. Each cell has the letter of the task that ran there.

import { ORDINARY, type Timeline } from "../../judge/model/timeline.ts";
import { timeByKeyAndPeriod } from "../../judge/replay/covered-time.ts";
import { slicesByCpu } from "../cpus.ts";

/** A task that has this part of a cell fills it, and one that has less than `TRACE` does not show. */
export const [MOST, TRACE] = [0.8, 0.02];
const LETTERS = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"];
const [ORDINARY_MARK, OTHER_MARK] = ["-", "+"];

export const CPU_KEY = `On a CPU: a task's letter  ▒ several tasks  ${ORDINARY_MARK} ordinary tasks`;
export const OTHERS_KEY = `A CPU shows them as ${OTHER_MARK}.`;

/** The names' first characters if those tell them apart, or else their last, as in P0 and P1. Failing that, A, B, C. */
export function lettersOf(names: string[]): string[] {
  const own = [0, -1].map((place) => names.map((name) => /[A-Za-z\d]/.exec(name.at(place) ?? "")?.[0] ?? ""));
  return (
    own.find((letters) => letters.every(Boolean) && new Set(letters).size === names.length) ??
    LETTERS.slice(0, names.length)
  );
}

/** `cell` is the time that each of the `count` cells stands for. */
export function cpuCells(timeline: Timeline, letters: string[], cell: number, count: number): string[][] {
  const markOf = (task: number): string => (task === ORDINARY ? ORDINARY_MARK : (letters[task] ?? OTHER_MARK));
  const whos = [ORDINARY, ...letters.keys(), letters.length];
  const keyOf = (cpu: number, who: number): number => cpu * whos.length + Math.min(who, letters.length) - ORDINARY;
  // In a log, the slices of one CPU never overlap.
  const slices = timeline.stream?.() ?? slicesByCpu(timeline).flat();
  const all = timeByKeyAndPeriod(slices, cell, ({ cpu = 0, task }) => keyOf(cpu, task));
  return Array.from({ length: timeline.cpus ?? 1 }, (_, cpu) => {
    const users = whos.map((who) => ({
      mark: markOf(who),
      times: all.get(keyOf(cpu, who)) ?? new Map<number, number>(),
    }));
    return Array.from({ length: count }, (_, column) => {
      const busy = users.reduce((sum, { times }) => sum + (times.get(column) ?? 0), 0);
      if (busy <= TRACE * cell) return " ";
      return users.find(({ times }) => (times.get(column) ?? 0) > MOST * busy)?.mark ?? "▒";
    });
  });
}
