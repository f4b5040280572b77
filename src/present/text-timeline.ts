// A small timeline for the terminal.

import { printable, seconds } from "../host/words.ts";
import { timeByPeriod } from "../judge/intervals.ts";
import { endOf, isKilled, ORDINARY, type Timeline } from "../judge/timeline.ts";
import { shortened, withDistinctNames } from "./labels.ts";

const WIDTH = 60;
const MAX_LANES = 12;
/** Any other kill is a "!". */
const ENDINGS: Record<string, string> = {
  "runtime-exhausted": "x",
  "deadline-missed": "!",
  exited: "o",
  refused: "r",
  left: "o",
  unfinished: "?",
};

/** What the marks in these timelines mean. It names only the kills that happened, since a policy may have no others. */
export function timelineKey(timelines: Timeline[]): string {
  const outcomes = new Set(timelines.flatMap(({ tasks }) => tasks.map(({ outcome }) => outcome)));
  const kills = [...outcomes].filter((outcome) => isKilled({ outcome }) && outcome !== "runtime-exhausted");
  return [
    "█ runs  ▒ shares  · waits or sleeps",
    ...(outcomes.has("runtime-exhausted") ? ["x runtime exhausted"] : []),
    ...(kills.length > 0 ? [`! ${kills.join(" or ").replaceAll("-", " ")}`] : []),
    outcomes.has("left") ? "o exits or leaves" : "o exits",
    "r refused",
    ...(outcomes.has("unfinished") ? ["? unfinished"] : []),
  ].join("  ");
}

export function textTimeline(timeline: Timeline, span = endOf(timeline)): string {
  const cell = Math.max(span, 1000) / WIDTH;
  const draw = (index: number, from: number, to: number): string[] => {
    const shares = timeByPeriod(
      timeline.slices.filter((slice) => slice.task === index),
      cell,
    );
    return Array.from({ length: WIDTH + 1 }, (_, column) => {
      const share = (shares.get(column) ?? 0) / cell;
      return share > 0.8
        ? "█"
        : share > 0.02
          ? "▒"
          : column >= Math.round(from / cell) && column * cell < to
            ? "·"
            : " ";
    });
  };
  const lanes = withDistinctNames(timeline)
    .tasks.slice(0, MAX_LANES)
    .map((task, index): [string, string[]] => {
      const column = Math.max(0, Math.min(WIDTH, Math.round(task.end / cell)));
      return [
        shortened(printable(task.name)),
        draw(index, task.start, task.end).with(
          column,
          Object.hasOwn(ENDINGS, task.outcome) ? (ENDINGS[task.outcome] ?? "") : "!",
        ),
      ];
    });
  const ordinary = draw(ORDINARY, 0, 0);
  if (ordinary.some((mark) => mark !== " ")) lanes.push(["(ordinary)", ordinary]);
  const margin = Math.max(0, ...lanes.map(([name]) => name.length));
  const hidden = timeline.tasks.length - MAX_LANES;
  return [
    ...lanes.map(([name, cells]) => `  ${name.padEnd(margin)} ${cells.join("").trimEnd()}`),
    `  ${" ".repeat(margin)} 0${seconds(span).padStart(WIDTH)}`,
    ...(hidden > 0 ? [`  ${hidden} more tasks are in the report.`] : []),
  ].join("\n");
}
