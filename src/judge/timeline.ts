// What happened in a run, in one shape for the model and the kernel. Times are microseconds.

/** The last two come only from a kernel: a program that left the policy, and a task that never ended. */
export type Outcome = "runtime-exhausted" | "deadline-missed" | "exited" | "refused" | "left" | "unfinished";

export interface TaskLife {
  name: string;
  /** The model's tasks have none. */
  pid?: number;
  deadlineMs: number;
  runtimeMs: number;
  /** On the policy's clock, which in a kernel does not start at the scenario's zero. */
  calledAtMs: number;
  start: number;
  end: number;
  cpu: number;
  outcome: Outcome;
}

/** The `task` of a slice in which ordinary tasks used their reserve. */
export const ORDINARY = -1;

export interface Slice {
  task: number;
  from: number;
  to: number;
  /** Whether another STF task took the CPU from it. */
  preempted: boolean;
}

export interface Timeline {
  tasks: TaskLife[];
  /** In the order in which they began. */
  slices: Slice[];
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

export function isKilled({ outcome }: TaskLife): boolean {
  return outcome === "runtime-exhausted" || outcome === "deadline-missed";
}

export function endOf({ tasks }: Timeline): number {
  return tasks.reduce((end, task) => Math.max(end, task.end), 0);
}

export function slicesByTask({ tasks, slices }: Timeline): Slice[][] {
  const lanes = tasks.map((): Slice[] => []);
  for (const slice of slices) lanes[slice.task]?.push(slice);
  return lanes;
}
