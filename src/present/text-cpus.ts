// The lanes of several CPUs in the terminal's timeline. Each cell has the letter of the task that ran there.
import { timeByPeriod } from "../judge/intervals.ts";
import { ORDINARY, type Timeline } from "../judge/timeline.ts";
import { groupedBy, slicesByCpu } from "./cpus.ts";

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
  return slicesByCpu(timeline).map((slices) => {
    const users = [...groupedBy(slices, ({ task }) => Math.min(task, letters.length))].map(([task, own]) => ({
      mark: markOf(task),
      times: timeByPeriod(own, cell),
    }));
    return Array.from({ length: count }, (_, column) => {
      const busy = users.reduce((sum, { times }) => sum + (times.get(column) ?? 0), 0);
      if (busy <= TRACE * cell) return " ";
      return users.find(({ times }) => (times.get(column) ?? 0) > MOST * busy)?.mark ?? "▒";
    });
  });
}
