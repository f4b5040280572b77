// Two deadlines. Its rules were put together from public hand-ins; the ties and limits are our own choice.
import type { Args, CallNames, Order, ParameterList, Task, Verdict } from "stf/policy";

export const calls = { set: "set_scheduling_params", get: "get_scheduling_params" } satisfies CallNames;

export const parameters = {
  deadline1: { type: "long", unit: "s", label: "D1", field: "deadline_1" },
  deadline2: { type: "long", unit: "s", label: "D2", field: "deadline_2" },
  runtime: { type: "long", unit: "ms", label: "C", field: "computation_time" },
} satisfies ParameterList;

type Process = Task<typeof parameters>;

export function valid({ deadline1, deadline2, runtime }: Args<typeof parameters>): boolean {
  return deadline1 > 0 && deadline1 < deadline2 && runtime > 0 && runtime <= deadline2;
}

/** What the task is worth at this time since its call: 100 up to the first deadline, falling to 0 at the second. */
function value({ deadline1, deadline2 }: Process, time: number): number {
  const percent = Math.floor((100 * (deadline2 - time)) / (deadline2 - deadline1));
  return Math.min(Math.max(percent, 0), 100);
}

export const results = { get_scheduling_score: (task: Process) => value(task, task.elapsed) };

export const order = { first: "greatest" } satisfies Order;

/** Its value at its end, if it ran from now on. */
export function score(task: Process): number {
  return value(task, task.elapsed + task.remaining);
}

export function verdict(task: Process): Verdict {
  return task.remaining <= 0 ? "runtime-exhausted" : "alive";
}
