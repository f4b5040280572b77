// Where a kernel's run first diverges from the model's. Which CPU a task ran on plays no part.
import { millis, plural, seconds } from "../../host/words.ts";
import type { CheckName, Finding } from "../checks.ts";
import { isKilled, ORDINARY, type Slice, slicesByTask, type TaskLife, type Timeline } from "../model/timeline.ts";

export const MODEL_TOLERANCE = 30_000;
/** Less than this is taken for the tasks' own looks at the clock, when the start of a drift is sought. */
const NOISE = 15_000;

export interface Terms {
  check: CheckName;
  /** In microseconds. */
  tolerance: number;
  /**
   * Only the tasks and their parent tell of the kernel's run. They cannot see why one was killed, and its CPU clock may
   * not be kept. So all kills are alike, and the turns that it saw must give it the model's CPU time at every moment.
   */
  fromOutside?: boolean;
}

type Divergence = Finding & { at: number };

export interface ModelComparison {
  finding: Divergence | undefined;
  /** Tasks that end otherwise than in the model, but as in its variants. */
  closeCalls: string[];
}

/** A task's end and its CPU time each need a run of the model that is not too far above, and one not too far below. */
const BOUNDS = (["end", "cpu"] as const).flatMap((key) => [1, -1].map((sign) => ({ key, sign })));

/** A task must lie among the runs that give it its outcome. `variants` are taken only while one does not. */
export function compareWithModel(
  seen: Timeline,
  model: Timeline,
  { check, tolerance, fromOutside }: Terms,
  variants: Iterable<Timeline> = [],
): ModelComparison {
  const unmet = new Map(
    seen.tasks.map((_, index) => [index, BOUNDS.filter(({ key }) => key === "end" || !fromOutside)]),
  );
  const admit = ({ tasks }: Timeline): void => {
    for (const [index, bounds] of unmet) {
      const [task, modelled] = [seen.tasks[index], tasks[index]] as [TaskLife, TaskLife];
      if (task.outcome !== modelled.outcome && !(fromOutside && isKilled(task) && isKilled(modelled))) continue;
      const left = bounds.filter(({ key, sign }) => sign * (modelled[key] - task[key]) > tolerance);
      if (left.length > 0) unmet.set(index, left);
      else unmet.delete(index);
    }
  };
  admit(model);
  const differing = [...unmet.keys()];
  for (const variant of unmet.size > 0 ? variants : []) {
    admit(variant);
    if (unmet.size === 0) break;
  }

  const [ours = [], theirs = []] = fromOutside ? [seen, model].map(slicesByTask) : [];
  const divergences = seen.tasks.flatMap((task, index) => {
    const modelled = model.tasks[index] as TaskLife;
    const at = Math.min(task.outcome === "unfinished" ? Infinity : task.end, modelled.end);
    const drift = firstDrift(ours[index] ?? [], theirs[index] ?? [], tolerance);
    // Once it has ended in one of the two, that end is the cause of any drift.
    if (drift && drift.at < at - NOISE)
      return [{ finding: { check, ...describeDrift(task.name, drift, seen, model) }, rank: drift.at + NOISE }];
    if (!drift && !unmet.has(index)) return [];
    const message = `${task.name}: ${describeEnd(task)}; the model has ${describeEnd(modelled)}`;
    return [{ finding: { check, at, message }, rank: at }];
  });
  return {
    // A wrong end makes the other tasks drift from the same moment, and says more than their drift.
    finding: divergences.sort((a, b) => a.rank - b.rank)[0]?.finding,
    closeCalls: differing.filter((index) => !unmet.has(index)).map((index) => seen.tasks[index]?.name ?? ""),
  };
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

function describeDrift(
  name: string,
  { at, until, lead }: Drift,
  seen: Timeline,
  model: Timeline,
): Omit<Divergence, "check"> {
  const amount = `${millis(Math.abs(lead))} ${lead > 0 ? "more" : "less"}`;
  const message = `by ${seconds(until)}, ${name} has had ${amount} of the CPU than in the model`;
  return { at, message, ran: busiest(seen, at, until), expected: busiest(model, at, until) };
}

function describeEnd({ outcome, end, cpu }: TaskLife): string {
  return `${outcome} at ${seconds(end)} after ${millis(cpu)} of CPU`;
}

/** How long each task ran between two times. */
export function timeByTask({ slices }: Timeline, start: number, end: number): Map<number, number> {
  const times = new Map<number, number>();
  for (const { task, from, to } of slices)
    times.set(task, (times.get(task) ?? 0) + Math.max(0, Math.min(to, end) - Math.max(from, start)));
  return times;
}

/** Who has most of the CPU, or of the CPUs, between two times. */
function busiest(timeline: Timeline, from: number, to: number): string {
  const { tasks, cpus = 1 } = timeline;
  const ranked = [...timeByTask(timeline, from, to)].filter(([, time]) => time > NOISE).sort((a, b) => b[1] - a[1]);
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
