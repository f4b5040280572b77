// The first place where what the guest's tasks saw and the model's run part. Which CPU a task ran on plays no part.
import { millis, plural, seconds } from "../host/words.ts";
import type { Finding } from "./checks.ts";
import { isKilled, ORDINARY, type Slice, slicesByTask, type TaskLife, type Timeline } from "./timeline.ts";

/** Less than this is taken for the tasks' own looks at the clock, when the start of a drift is sought. */
const NOISE = 15_000;

export type Parting = Finding & { at: number };

/** The earliest drift of a task's CPU time, or difference in its end, that grows beyond `tolerance` microseconds. */
export function firstParting(seen: Timeline, model: Timeline, tolerance: number): Parting | undefined {
  const [ours, theirs] = [slicesByTask(seen), slicesByTask(model)];
  const partings = seen.tasks.flatMap((task, index) => {
    const modelled = model.tasks[index] as TaskLife;
    const ended = Math.min(task.outcome === "unfinished" ? Infinity : task.end, modelled.end);
    const drift = firstDrift(ours[index] ?? [], theirs[index] ?? [], tolerance);
    // A parent cannot see why its child was killed, only when.
    const isAlike = task.outcome === modelled.outcome || (isKilled(task) && isKilled(modelled));
    const differs = !isAlike || Math.abs(task.end - modelled.end) > tolerance;
    // Once it has ended in one of the two, that end is the cause of any drift.
    if (drift && drift.at < ended - NOISE)
      return [{ finding: driftFinding(task.name, drift, seen, model), rank: drift.at + NOISE }];
    return differs || drift ? [{ finding: endFinding(task, modelled, ended), rank: ended }] : [];
  });
  // A wrong end makes the other tasks drift from the same moment, and says more than their drift.
  return partings.sort((a, b) => a.rank - b.rank)[0]?.finding;
}

interface Drift {
  at: number;
  /** When it passed the tolerance, and how much more CPU time the task then had than in the model. */
  until: number;
  lead: number;
}

function firstDrift(ours: Slice[], theirs: Slice[], tolerance: number): Drift | undefined {
  const edges = (slices: Slice[], sign: number): [at: number, change: number][] =>
    slices.flatMap(({ from, to }) => [
      [from, sign],
      [to, -sign],
    ]);
  let [lead, slope, last, began] = [0, 0, 0, 0];
  for (const [at, change] of [...edges(ours, 1), ...edges(theirs, -1)].sort((a, b) => a[0] - b[0])) {
    if (Math.abs(lead) <= NOISE) began = last;
    lead += slope * (at - last);
    if (Math.abs(lead) > tolerance) return { at: began, until: at, lead };
    [slope, last] = [slope + change, at];
  }
  return undefined;
}

function driftFinding(name: string, { at, until, lead }: Drift, seen: Timeline, model: Timeline): Parting {
  const amount = `${millis(Math.abs(lead))} ${lead > 0 ? "more" : "less"}`;
  const message = `by ${seconds(until)}, ${name} has had ${amount} of the CPU than in the model`;
  return { check: "as-is", at, message, ran: busiest(seen, at, until), expected: busiest(model, at, until) };
}

function endFinding(task: TaskLife, modelled: TaskLife, at: number): Parting {
  const words = ({ outcome, end, cpu }: TaskLife): string =>
    `${outcome} at ${seconds(end)} after ${millis(cpu)} of CPU`;
  return { check: "as-is", at, message: `${task.name}: ${words(task)}; the model has ${words(modelled)}` };
}

/** Who has most of the CPU, or of the CPUs, between two times. */
function busiest({ tasks, slices, cpus = 1 }: Timeline, from: number, to: number): string {
  const times = new Map<number, number>();
  for (const slice of slices)
    times.set(
      slice.task,
      (times.get(slice.task) ?? 0) + Math.max(0, Math.min(slice.to, to) - Math.max(slice.from, from)),
    );
  const ranked = [...times].filter(([, time]) => time > NOISE).sort((a, b) => b[1] - a[1]);
  // Of several CPUs, one that runs ordinary tasks counts as free: the model does not tell that from an idle one.
  const own = ranked.filter(([index]) => cpus === 1 || index !== ORDINARY);
  if (own.length === 0) return "none of the tasks";
  const load = own.reduce((sum, [, time]) => sum + time, 0) / (to - from);
  const used = Math.max(1, Math.min(cpus, Math.round(load)));
  const names = own
    .slice(0, used)
    .sort((a, b) => a[0] - b[0])
    .map(([index]) => tasks[index]?.name ?? "ordinary tasks");
  return [...names, ...(used < cpus ? [`no task on ${plural(cpus - used, "CPU")}`] : [])].join(", ");
}
