import type { Task, TimedTask, Verdict } from "stf/policy";

/** Shortest Task First: S = D − R, with D as declared. The least S runs. */
export function score(task: Task): number {
  return task.deadline - task.remaining;
}

/** When a task is killed. Every policy shares these rules. */
export function verdict(task: TimedTask): Verdict {
  if (task.remaining <= 0) return "runtime-exhausted";
  if (task.elapsed >= task.deadline) return "deadline-missed";
  return "alive";
}
