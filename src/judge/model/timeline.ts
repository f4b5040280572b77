// What happened in a run, in one shape for the model and the kernel. Times are microseconds.
import type { Policy } from "../../policy/policy.ts";
import { type Args, deadlineIndex, formatArgs, type Parameter, runtimeIndex, timesOf } from "../../spec/parameters.ts";

/** One of these, or the name of one of the policy's kills. */
export type Outcome = string;
const NO_KILLS: Outcome[] = ["exited", "refused", "left", "unfinished"];

export interface TaskLife {
  name: string;
  /** The model's tasks have none. */
  pid?: number;
  args: Args;
  /** Its last deadline and its runtime, where the policy has them. */
  deadlineMs: number | undefined;
  runtimeMs: number | undefined;
  /** On the policy's clock, which in a kernel does not start at the scenario's zero. */
  calledAtMs: number;
  start: number;
  end: number;
  cpu: number;
  /** The longest stretch in which it was runnable and did not run. Only a log or the model can tell. */
  longestWait: number | undefined;
  outcome: Outcome;
  /** Why the policy refuses its arguments, if it does. */
  refusal?: string;
}

/** A task that has not yet done anything. */
export function newLife(policy: Policy, name: string, args: Args, start: number, calledAtMs: number): TaskLife {
  const { deadlineMs, runtimeMs } = timesOf(policy.parameters, args);
  const life: TaskLife = {
    name,
    args,
    deadlineMs,
    runtimeMs,
    calledAtMs,
    start,
    end: start,
    cpu: 0,
    longestWait: 0,
    outcome: "unfinished",
  };
  if (!policy.accepts(args)) life.refusal = whyRefused(policy, life);
  return life;
}

function whyRefused(policy: Policy, life: Pick<TaskLife, "args" | "deadlineMs" | "runtimeMs">): string {
  const { deadlineMs = 0, runtimeMs = 0 } = life;
  const shown = (at: number): string => formatArgs(policy.parameters.slice(at, at + 1), life.args.slice(at));
  const deadline = `the deadline ${shown(deadlineIndex(policy.parameters))}`;
  const runtime = `the runtime ${shown(runtimeIndex(policy.parameters))}`;
  const asks = policy.validWhen?.split(" && ") ?? [];
  if (asks.includes("deadline > 0") && deadlineMs <= 0) return `${deadline} is not above zero`;
  if (asks.includes("runtime > 0") && runtimeMs <= 0) return `${runtime} is not above zero`;
  if (asks.includes("runtime <= deadline") && runtimeMs > deadlineMs) return `${runtime} is longer than ${deadline}`;
  return `the policy does not accept ${formatArgs(policy.parameters, life.args)}`;
}

/** The `task` of a slice in which ordinary tasks used their reserve. */
export const ORDINARY = -1;

export interface Slice {
  task: number;
  from: number;
  to: number;
  /** Whether another STF task took the CPU from it. */
  preempted: boolean;
  /** Only where there are several. */
  cpu?: number;
}

export interface Timeline {
  /** What the tasks' `args` are. */
  parameters: readonly Parameter[];
  /** Absent for one. */
  cpus?: number;
  tasks: TaskLife[];
  /** In the order in which they began. With several CPUs they overlap, and so may those of ordinary tasks. */
  slices: Slice[];
  /** Only that of a long log has this. See `everySlice`. */
  stream?(): Iterable<Slice>;
}

/** The slices, without holding all of a long log's at once. Each task's come in their order. */
export function everySlice(timeline: Timeline): Iterable<Slice> {
  return timeline.stream?.() ?? timeline.slices;
}

/** Adds to `last` if the same task goes straight on. Returns the slice that now ends at `to`. */
export function extend(slices: Slice[], last: Slice | undefined, task: number, from: number, to: number): Slice {
  if (last?.task === task && last.to === from) {
    last.to = to;
    return last;
  }
  const slice = { task, from, to, preempted: false };
  slices.push(slice);
  return slice;
}

export function isKilled({ outcome }: Pick<TaskLife, "outcome">): boolean {
  return !NO_KILLS.includes(outcome);
}

export function endOf({ tasks }: Timeline): number {
  return tasks.reduce((end, task) => Math.max(end, task.end), 0);
}

export function slicesByTask({ tasks, slices }: Timeline): Slice[][] {
  const lanes = tasks.map((): Slice[] => []);
  for (const slice of slices) lanes[slice.task]?.push(slice);
  return lanes;
}
