// Several policies' runs of one scenario, in figures.
import { printable } from "../host/words.ts";
import { LATENCY } from "../judge/checks.ts";
import { endOf, isKilled, ORDINARY, type TaskLife } from "../judge/model/timeline.ts";
import { killsAtDeadline } from "../policy/description.ts";
import type { Policy } from "../policy/policy.ts";
import { deadlineIndex } from "../spec/parameters.ts";
import { hasSeveralCpus, lengthOf, migrationsOf, switchesOf } from "./cpus.ts";
import type { Section, Track } from "./page/section.ts";
import { milliseconds } from "./tasks.ts";

const [EXHAUSTED, MISSED] = ["runtime-exhausted", "deadline-missed"];

export interface Metrics {
  missed: number;
  /** How many tasks each of the policy's kills ended. */
  kills: Record<string, number>;
  meanResponseMs: number;
  preemptions: number;
  switches: number;
  /** Only on several CPUs. */
  migrations: number | undefined;
  /** Of all CPUs together, until the last task's end. */
  idleMs: number;
  /** The part of that time, from 0 to 1, in which the policy's tasks ran. */
  utilisation: number;
}

/** `background` is the scenario's. Its tasks take whatever is left, although a timeline shows only their reserve. */
export function metricsOf({ timeline, policy }: Track, background = 0): Metrics {
  const { tasks, slices, cpus = 1 } = timeline;
  const joined = tasks.filter(hasJoined);
  const kills = joined.filter(isKilled).map(({ outcome }) => outcome);
  const whole = cpus * endOf(timeline);
  const used = Math.min(whole, lengthOf(slices.filter(({ task }) => task !== ORDINARY)));
  return {
    missed: joined.filter((task) => hasMissed(task, policy)).length,
    kills: Object.fromEntries([...new Set(kills)].map((name) => [name, kills.filter((each) => each === name).length])),
    meanResponseMs: Math.round(
      joined.reduce((sum, { start, end }) => sum + end - start, 0) / Math.max(1, joined.length) / 1000,
    ),
    preemptions: slices.filter(({ preempted }) => preempted).length,
    switches: switchesOf(timeline),
    migrations: hasSeveralCpus(timeline) ? migrationsOf(timeline).reduce((sum, count) => sum + count, 0) : undefined,
    idleMs: background > 0 ? 0 : Math.round((whole - used) / 1000),
    utilisation: Math.round((1000 * used) / Math.max(1, whole)) / 1000,
  };
}

/** Not if it was refused, or was due only when the scenario was over. */
function hasJoined({ outcome, start, end }: TaskLife): boolean {
  return outcome !== "refused" && (outcome !== "unfinished" || end > start);
}

/** Whether its work was not done by its last deadline, whatever the policy then did about it. */
function hasMissed(task: TaskLife, policy: Policy): boolean {
  const { outcome, start, end, cpu, deadlineMs, runtimeMs = Infinity } = task;
  if (outcome === MISSED) return true;
  if (deadlineMs === undefined || killsAtDeadline(policy)) return false;
  const lateness = end - start - deadlineMs * 1000;
  // A policy may have a name of its own for the end of the runtime.
  const usedUp = policy.ends.names.includes(EXHAUSTED) ? outcome === EXHAUSTED : cpu > runtimeMs * 1000 - LATENCY;
  if (usedUp || outcome === "exited") return lateness > LATENCY;
  return isKilled(task) || lateness > -LATENCY;
}

/** A row for each task and each metric, a column for each track. */
export function comparisonRows({ tracks, background }: Section): string[][] {
  const first = tracks[0]?.timeline;
  if (!first) return [];
  const metrics = tracks.map((track) => metricsOf(track, background));
  const row = (name: string, cell: (each: Metrics) => unknown): string[] => [name, ...metrics.map(cell).map(String)];
  const hasDeadlines = deadlineIndex(first.parameters) >= 0 || metrics.some(({ missed }) => missed > 0);
  const ownKills = [...new Set(metrics.flatMap(({ kills }) => Object.keys(kills)))].filter(
    (name) => name !== EXHAUSTED && name !== MISSED,
  );
  return [
    ...first.tasks.map(({ name }, index) => [
      printable(name),
      ...tracks.map(({ timeline }) => ending(timeline.tasks[index] as TaskLife)),
    ]),
    ...(hasDeadlines ? [row("deadlines missed", ({ missed }) => missed)] : []),
    ...ownKills.map((name) => row(`killed as ${name}`, ({ kills }) => (Object.hasOwn(kills, name) ? kills[name] : 0))),
    row("mean response", ({ meanResponseMs }) => `${meanResponseMs} ms`),
    row("preemptions", ({ preemptions }) => preemptions),
    row("switches", ({ switches }) => switches),
    ...(hasSeveralCpus(first) ? [row("migrations", ({ migrations }) => migrations)] : []),
    row("idle time", ({ idleMs }) => `${idleMs} ms`),
    row("utilisation", ({ utilisation }) => `${(100 * utilisation).toFixed(1)} %`),
  ];
}

/** All unfinished tasks end together, so their CPU time is what tells the policies apart. */
function ending({ outcome, end, cpu }: TaskLife): string {
  return outcome === "unfinished" ? `unfinished, ${milliseconds(cpu)} of CPU` : `${outcome} at ${milliseconds(end)}`;
}
