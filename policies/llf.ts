import type { Task } from "stf/policy";

/** Least Laxity First: the task that must resume soonest to meet its deadline runs. */
export function score(task: Task): number {
  return task.absoluteDeadline - task.remaining;
}
