import type { Args, ParameterList, Task, Verdict } from "stf/policy";

// A policy that declares no parameters takes these, with valid() and verdict() unless it has its own.
export const parameters = {
  deadline: { type: "int", unit: "s", label: "D" },
  runtime: { type: "int", unit: "ms", label: "T", field: "estimated_runtime" },
} satisfies ParameterList;

export function valid({ deadline, runtime }: Args): boolean {
  return deadline > 0 && runtime > 0 && runtime <= deadline;
}

/** Shortest Task First: S = D − R, with D as declared. The least S runs. */
export function score(task: Task): number {
  return task.deadline - task.remaining;
}

/** When a task is killed. */
export function verdict(task: Task): Verdict {
  if (task.remaining <= 0) return "runtime-exhausted";
  if (task.elapsed >= task.deadline) return "deadline-missed";
  return "alive";
}
