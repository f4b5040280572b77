import { isKilled, type Outcome, type Timeline } from "../judge/model/timeline.ts";

const MAX_WIDTH = 14;

/** The same timeline, with "name[pid]" for each name that several pids share. */
export function withDistinctNames(timeline: Timeline): Timeline {
  const pidOf = new Map(timeline.tasks.map(({ name, pid }) => [name, pid]));
  const shared = new Set(timeline.tasks.filter(({ name, pid }) => pidOf.get(name) !== pid).map(({ name }) => name));
  if (shared.size === 0) return timeline;
  const tasks = timeline.tasks.map((task) =>
    shared.has(task.name) ? { ...task, name: `${task.name}[${task.pid}]` } : task,
  );
  // A spread would unpack a long log's slices.
  return Object.assign(Object.defineProperties({}, Object.getOwnPropertyDescriptors(timeline)) as Timeline, { tasks });
}

/** A name that fits the margin of a timeline. Its pid is never cut. */
export function shortened(name: string): string {
  if ([...name].length <= MAX_WIDTH) return name;
  const pid = /\[\d{1,7}\]$/.exec(name)?.[0] ?? "";
  return `${[...name].slice(0, MAX_WIDTH - 1 - pid.length).join("")}…${pid}`;
}

/** The outcome whose mark stands for this one. Every kill but one for the runtime has that of a missed deadline. */
export function markOf(outcome: Outcome): Outcome {
  if (isKilled({ outcome })) return outcome === "runtime-exhausted" ? outcome : "deadline-missed";
  return outcome === "left" ? "exited" : outcome;
}

/** The outcomes in these timelines, and the names of those that share a missed deadline's mark. */
export function outcomesIn(timelines: Timeline[]): { outcomes: Set<Outcome>; kills: string } {
  const outcomes = new Set(timelines.flatMap(({ tasks }) => tasks.map(({ outcome }) => outcome)));
  return { outcomes, kills: [...outcomes].filter((outcome) => markOf(outcome) === "deadline-missed").join(" or ") };
}
