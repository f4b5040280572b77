import type { Task } from "stf/policy";

/** Earliest Deadline First. */
export function score(task: Task): number {
  return task.absoluteDeadline;
}
