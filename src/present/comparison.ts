import { printable } from "../host/words.ts";
import type { Timeline } from "../judge/timeline.ts";
import { milliseconds } from "./tasks.ts";

export interface Metrics {
  missed: number;
  meanResponseMs: number;
  preemptions: number;
}

export function metricsOf({ tasks, slices }: Timeline): Metrics {
  const joined = tasks.filter(({ outcome }) => outcome !== "refused");
  return {
    missed: tasks.filter(({ outcome }) => outcome === "deadline-missed").length,
    meanResponseMs: Math.round(
      joined.reduce((sum, { start, end }) => sum + end - start, 0) / Math.max(1, joined.length) / 1000,
    ),
    preemptions: slices.filter(({ preempted }) => preempted).length,
  };
}

/** A row for each task and each metric, a column for each timeline. */
export function comparisonRows(timelines: Timeline[]): string[][] {
  const metrics = timelines.map(metricsOf);
  const endings = (timelines[0]?.tasks ?? []).map(({ name }, index) => [
    printable(name),
    ...timelines.map(({ tasks }) => `${tasks[index]?.outcome} at ${milliseconds(tasks[index]?.end ?? 0)}`),
  ]);
  return [
    ...endings,
    ["deadlines missed", ...metrics.map(({ missed }) => String(missed))],
    ["mean response", ...metrics.map(({ meanResponseMs }) => `${meanResponseMs} ms`)],
    ["preemptions", ...metrics.map(({ preemptions }) => String(preemptions))],
  ];
}
