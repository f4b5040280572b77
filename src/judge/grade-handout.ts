// What the handout of Shortest Task First asks.
import type { Scenario } from "../spec/scenario.ts";
import { callRubric } from "./grade-calls.ts";
import { KILL_REQUIREMENTS } from "./grade-kills.ts";
import { ORDER_REQUIREMENTS } from "./grade-order.ts";
import { PRIORITY, starvation } from "./grade-ordinary.ts";
import type { Rubric } from "./grade-requirement.ts";

/** `scenarios` are those of qemu/grading. */
export function handoutRubric(scenarios: Scenario[], needsGuard: boolean): Rubric {
  const { requirements, ...calls } = callRubric({
    setter: "set_task_params",
    getter: "get_task_params",
    sizes: [4, 4],
    good: [77, 4321],
    bad: [
      [1, 5000],
      [-1, 10],
      [1, -5],
      [1, 1001],
    ],
    refuses: "negative values, T > D",
    show: (args) => args.join(", "),
  });
  return {
    ...calls,
    scenarios,
    requirements: [...requirements, PRIORITY, ...ORDER_REQUIREMENTS, ...KILL_REQUIREMENTS, starvation(needsGuard)],
  };
}
