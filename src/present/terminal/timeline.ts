// A small timeline for the terminal.

import { printable, seconds } from "../../host/words.ts";
import { endOf, everySlice, ORDINARY, type Timeline } from "../../judge/model/timeline.ts";
import { timeByKeyAndPeriod } from "../../judge/replay/covered-time.ts";
import { hasSeveralCpus } from "../cpus.ts";
import { markOf, outcomesIn, shortened, withDistinctNames } from "../labels.ts";
import { CPU_KEY, cpuCells, lettersOf, MOST, OTHERS_KEY, TRACE } from "./cpus.ts";

type Lane = [name: string, cells: string[]];

const WIDTH = 60;
const MAX_LANES = 12;
/** Many CPUs get more lanes, but no more than there are letters. */
const LANES_PER_CPU = 3;
const ENDINGS: Record<string, string> = {
  "runtime-exhausted": "x",
  "deadline-missed": "!",
  exited: "o",
  refused: "r",
  unfinished: "?",
};

/** What the marks in these timelines mean. It names only the kills that happened, since a policy may have no others. */
export function timelineKey(timelines: Timeline[]): string {
  const { outcomes, kills } = outcomesIn(timelines);
  const marks = [
    "█ runs  ▒ shares  · waits or sleeps",
    ...(outcomes.has("runtime-exhausted") ? ["x runtime exhausted"] : []),
    ...(kills ? [`! ${kills.replaceAll("-", " ")}`] : []),
    outcomes.has("left") ? "o exits or leaves" : "o exits",
    "r refused",
    ...(outcomes.has("unfinished") ? ["? unfinished"] : []),
  ].join("  ");
  return timelines.some(hasSeveralCpus) ? `${marks}\n  ${CPU_KEY}` : marks;
}

export function textTimeline(timeline: Timeline, span = endOf(timeline)): string {
  const { cpus = 1 } = timeline;
  const cell = Math.max(span, 1000) / WIDTH;
  const tasks = withDistinctNames(timeline).tasks.slice(0, Math.max(MAX_LANES, LANES_PER_CPU * cpus));
  const times = timeByKeyAndPeriod(everySlice(timeline), cell, ({ task }) => (task < tasks.length ? task : undefined));
  /** `full` is how many CPUs fill a cell. */
  const draw = (index: number, from: number, to: number, full = 1): string[] => {
    return Array.from({ length: WIDTH + 1 }, (_, column) => {
      const share = (times.get(index)?.get(column) ?? 0) / cell;
      if (share > TRACE) return share > MOST * full ? "█" : "▒";
      return column >= Math.round(from / cell) && column * cell < to ? "·" : " ";
    });
  };
  const names = tasks.map(({ name }) => shortened(printable(name)));
  const letters = cpus > 1 ? lettersOf(names) : [];
  const areLettersNew = letters.some((letter, index) => letter !== names[index]);
  const lanes = tasks.map((task, index): Lane => {
    const column = Math.max(0, Math.min(WIDTH, Math.round(task.end / cell)));
    const name = `${areLettersNew ? `${letters[index]}: ` : ""}${names[index]}`;
    return [name, draw(index, task.start, task.end).with(column, ENDINGS[markOf(task.outcome)] ?? "")];
  });
  const ordinary = draw(ORDINARY, 0, 0, cpus);
  if (ordinary.some((mark) => mark !== " ")) lanes.push(["(ordinary)", ordinary]);
  if (cpus > 1)
    lanes.push(...cpuCells(timeline, letters, cell, WIDTH + 1).map((cells, cpu): Lane => [`CPU ${cpu}`, cells]));
  const margin = Math.max(0, ...lanes.map(([name]) => name.length));
  const hidden = timeline.tasks.length - tasks.length;
  return [
    ...lanes.map(([name, cells]) => `  ${name.padEnd(margin)} ${cells.join("")}`.trimEnd()),
    `  ${" ".repeat(margin)} 0${seconds(span).padStart(WIDTH)}`,
    ...(hidden > 0 ? [`  ${hidden} more tasks are in the report.${cpus > 1 ? ` ${OTHERS_KEY}` : ""}`] : []),
  ].join("\n");
}
