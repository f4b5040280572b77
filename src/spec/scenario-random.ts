import { type Random, seeded } from "../host/random.ts";
import { STF_QUANTUM_MS, STF_RESERVE_MS } from "./abi.ts";
import { INT_MAX, type Scenario, type ScenarioTask, type Step } from "./scenario.ts";

/** The scenario with this number among a seed's. It does not depend on how many others are drawn. */
export function randomScenario(seed: number, number: number): Scenario {
  const dice = new Dice(seeded(Math.floor(seeded(seed)() * 2 ** 32) + number));
  const count = dice.chance(0.05) ? dice.between(10, 30) : dice.between(1, 6);
  // On a coarse grid, starts, wake-ups, deadlines and S often fall together.
  const grid = dice.oneOf([1, 1, 10, 50, 250]);
  return {
    name: `fuzz-${seed}-${number}`,
    background: dice.oneOf([0, 0, 0, 1, 1, 3]),
    quantumMs: dice.chance(0.7) ? STF_QUANTUM_MS : dice.oneOf([1, 3, 25, 100]),
    reserveMs: dice.chance(0.8) ? STF_RESERVE_MS : dice.oneOf([0, 1, 20, 50]),
    tasks: Array.from({ length: count }, (_, index) => randomTask(dice, `T${index}`, grid, count > 6 ? 200 : 1000)),
  };
}

function randomTask(dice: Dice, name: string, grid: number, longestMs: number): ScenarioTask {
  const time = (most: number): number => Math.ceil(dice.between(1, most) / grid) * grid;
  const steps = Array.from(
    { length: dice.oneOf([0, 0, 1, 2, 3, 6]) },
    (): Step => (dice.chance(0.5) ? { kind: "spin", ms: time(longestMs / 3) } : { kind: "sleep", ms: time(800) }),
  );
  if (dice.chance(0.3)) steps.push({ kind: "exit" });
  const startMs = dice.chance(0.4) ? 0 : time(1500);
  const task = { name, startMs, deadlineS: dice.oneOf([1, 1, 2, 2, 3, 5]), runtimeMs: time(longestMs), steps };
  const oddities = [
    { deadlineS: 0 },
    { deadlineS: -1 },
    { runtimeMs: 0 },
    { deadlineS: INT_MAX },
    { deadlineS: 1, runtimeMs: 1000 },
    { deadlineS: 1, runtimeMs: 1001 },
    { runtimeMs: 1 },
  ];
  return dice.chance(0.1) ? { ...task, ...dice.oneOf(oddities) } : task;
}

class Dice {
  private readonly random: Random;

  constructor(random: Random) {
    this.random = random;
  }

  chance(share: number): boolean {
    return this.random() < share;
  }

  between(least: number, most: number): number {
    return least + Math.floor(this.random() * (most - least + 1));
  }

  oneOf<T>(choices: T[]): T {
    return choices[this.between(0, choices.length - 1)] as T;
  }
}
