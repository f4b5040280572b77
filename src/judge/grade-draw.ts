// Arguments and scenarios for a policy of which only the file is known. A seed fixes them, so each run draws the same.
import { seeded } from "../host/random.ts";
import type { Policy } from "../policy/policy.ts";
import { STF_QUANTUM_MS, STF_RESERVE_MS } from "../spec/abi.ts";
import { acceptedArgs } from "../spec/arguments-random.ts";
import { Dice } from "../spec/dice.ts";
import { type Args, scaleOf } from "../spec/parameters.ts";
import type { Scenario, ScenarioTask, Step } from "../spec/scenario.ts";

const DRAWS = 400;
const LONGEST_TIMES = [5000, 15_000, 40_000];

/** Different lists that the policy accepts, of the size that a student's own tests would use. */
export function everydayArgs(policy: Policy): Args[] {
  const dice = new Dice(seeded(1));
  const draw = (): Args | undefined => {
    const usual = acceptedArgs(dice, policy, () => dice.between(1, 5000), 0);
    const longest = dice.oneOf(LONGEST_TIMES);
    const timed = (): Args | undefined =>
      usual?.map((value, at) => {
        const parameter = policy.parameters[at];
        return parameter?.unit ? Math.ceil((dice.between(1, longest / 100) * 100) / scaleOf(parameter)) : value;
      });
    return Array.from({ length: 20 }, timed).find((args) => args && policy.accepts(args)) ?? usual;
  };
  const drawn = Array.from({ length: DRAWS }, draw).filter((args) => args !== undefined);
  return [...new Map(drawn.map((args) => [args.join(), args])).values()];
}

/** For each parameter, the nearest values on either side of `good` that are refused, and a negative one. */
export function refusedArgs(policy: Policy, good: Args): Args[] {
  return policy.parameters.flatMap((parameter, at) => {
    const own = good[at] ?? 0;
    const others = policy.parameters.map((other, place) => ((good[place] ?? 0) * scaleOf(other)) / scaleOf(parameter));
    const edges = [0, ...(policy.ranges[at] ?? []), ...policy.constants, ...others].map(Math.round);
    const refused = [...new Set(edges.flatMap((edge) => [edge - 1, edge, edge + 1]))]
      .filter((value) => (parameter.type === "char" ? value > 0 && value < 128 : Math.abs(value) <= 2_000_000))
      .filter((value) => !policy.accepts(good.with(at, value)))
      .sort((a, b) => a - b);
    const chosen = [
      refused.findLast((value) => value < Math.min(own, 0)),
      refused.findLast((value) => value < own),
      refused.find((value) => value > own),
    ];
    return [...new Set(chosen)].flatMap((value) => (value === undefined ? [] : [good.with(at, value)]));
  });
}

/** A task that sleeps after its call if it is to, works, and exits. */
export function worker(index: number, startMs: number, args: Args, sleepMs: number, workMs: number): ScenarioTask {
  const steps: Step[] = [{ kind: "spin", ms: workMs }, { kind: "exit" }];
  return {
    name: "ABCD".charAt(index),
    startMs,
    args,
    steps: sleepMs > 0 ? [{ kind: "sleep", ms: sleepMs }, ...steps] : steps,
  };
}

export function scenarioOf({ parameters }: Policy, name: string, tasks: ScenarioTask[], background = 0): Scenario {
  return { name, background, quantumMs: STF_QUANTUM_MS, reserveMs: STF_RESERVE_MS, parameters, tasks };
}
