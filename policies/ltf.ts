// Least Tolerance First. Its rules were put together from public hand-ins; the ties and limits are our own choice.
import type { Args, CallNames, ParameterList, Task, Verdict } from "stf/policy";

export const calls = { set: "set_proc_info", get: "get_proc_info" } satisfies CallNames;

export const parameters = {
  deadline: { type: "int", unit: "s", label: "D" },
  runtime: { type: "int", unit: "ms", label: "T", field: "est_runtime" },
} satisfies ParameterList;

type Process = Task<typeof parameters>;

export function valid({ deadline, runtime }: Args<typeof parameters>): boolean {
  return deadline > 0 && runtime > 0 && runtime <= deadline;
}

function timeLeft(task: Process): number {
  return task.deadline - task.elapsed;
}

/** The tolerance: how many times the work that is left fits before the deadline, in thousandths. The least runs. */
export function score(task: Process): number {
  return Math.floor((1000 * timeLeft(task)) / Math.max(task.remaining, 1));
}

export function verdict(task: Process): Verdict {
  if (task.remaining <= 0) return "runtime-exhausted";
  if (timeLeft(task) < task.remaining) return "cannot-finish";
  return "alive";
}
