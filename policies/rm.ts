import type { Task } from "stf/policy";

/** Rate Monotonic: a periodic task's deadline is its period, and the shortest period runs. */
export function score(task: Task): number {
  return task.deadline;
}
