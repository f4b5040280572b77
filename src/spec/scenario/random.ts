import { seeded } from "../../host/random.ts";
import { STF_QUANTUM_MS, STF_RESERVE_MS } from "../abi.ts";
import { acceptedArgs, anyArgs } from "../arguments-random.ts";
import { Dice } from "../dice.ts";
import { type Args, INT_MAX, STANDARD_PARAMETERS, sameKeys } from "../parameters.ts";
import type { Scenario, ScenarioTask, Step, Subject } from "./scenario.ts";

/** Draws a time up to this many milliseconds. */
type Time = (most: number) => number;

/**
 * The scenario with this number among a seed's. It does not depend on how many others are drawn.
 * Without a policy, it is for Shortest Task First.
 */
export function randomScenario(seed: number, number: number, policy?: Subject, cpus = 1): Scenario {
  const dice = new Dice(Math.floor(seeded(seed)() * 2 ** 32) + number);
  const count = dice.chance(0.05) ? dice.between(10, 30) : dice.between(1, 3 + 3 * cpus);
  // On a coarse grid, starts, wake-ups, deadlines and S often fall together.
  const grid = dice.oneOf([1, 1, 10, 50, 250]);
  const time: Time = (most) => Math.ceil(dice.between(1, most) / grid) * grid;
  const longestMs = count > 3 + 3 * cpus ? 200 : 1000;
  const other = policy && suitsTwoTimes(policy) ? undefined : policy;
  const args = (): Args => {
    const draw = (): number => time(longestMs);
    if (!other) return twoTimes(dice, draw);
    return (dice.chance(0.95) && acceptedArgs(dice, other, draw)) || anyArgs(dice, other, draw, 0.5);
  };
  return {
    name: `fuzz-${seed}-${number}`,
    ...(cpus > 1 && { cpus }),
    background: dice.oneOf([0, 0, 0, 1, 1, 3]),
    quantumMs: dice.chance(0.7) ? STF_QUANTUM_MS : dice.oneOf([1, 3, 25, 100]),
    reserveMs: dice.chance(0.8) ? STF_RESERVE_MS : dice.oneOf([0, 1, 20, 50]),
    // Nothing else is sure to end such a policy's tasks.
    ...(other && { durationMs: other.ends.budgeted && dice.chance(0.8) ? 8000 : 1500 + time(2500) }),
    parameters: policy?.parameters ?? STANDARD_PARAMETERS,
    tasks: Array.from({ length: count }, (_, index): ScenarioTask => {
      const steps = randomSteps(dice, time, longestMs);
      const startMs = dice.chance(0.4) ? 0 : time(1500);
      return { name: `T${index}`, startMs, args: args(), steps };
    }),
  };
}

function randomSteps(dice: Dice, time: Time, longestMs: number): Step[] {
  const steps = Array.from(
    { length: dice.oneOf([0, 0, 1, 2, 3, 6]) },
    (): Step => (dice.chance(0.5) ? { kind: "spin", ms: time(longestMs / 3) } : { kind: "sleep", ms: time(800) }),
  );
  return dice.chance(0.3) ? [...steps, { kind: "exit" }] : steps;
}

/** Whether a task's runtime must fit in its deadline, and ends it. The edges of that are known, and need no search. */
function suitsTwoTimes({ parameters, validWhen, ends }: Subject): boolean {
  const fits = validWhen === "deadline > 0 && runtime > 0 && runtime <= deadline";
  return fits && ends.budgeted && sameKeys(parameters, STANDARD_PARAMETERS);
}

function twoTimes(dice: Dice, time: () => number): Args {
  const [deadline, runtime] = [dice.oneOf([1, 1, 2, 2, 3, 5]), time()];
  const oddities = [
    [0, runtime],
    [-1, runtime],
    [deadline, 0],
    [INT_MAX, runtime],
    [1, 1000],
    [1, 1001],
    [deadline, 1],
  ];
  return dice.chance(0.1) ? dice.oneOf(oddities) : [deadline, runtime];
}
