import type { Task } from "stf/policy";

/** Least Remaining Time. */
export function score(task: Task): number {
  return task.remaining;
}
