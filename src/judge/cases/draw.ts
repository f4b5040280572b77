// Arguments and tasks for a policy of which only the file is known. A seed fixes them, so each run draws the same.
import { ALIVE } from "../../policy/description.ts";
import type { Policy } from "../../policy/policy.ts";
import { distinct } from "../../policy/samples.ts";
import { PolicyTask } from "../../policy/task.ts";
import { STF_QUANTUM_MS, STF_RESERVE_MS } from "../../spec/abi.ts";
import { acceptedArgs } from "../../spec/arguments-random.ts";
import { Dice } from "../../spec/dice.ts";
import { type Args, scaleOf } from "../../spec/parameters.ts";
import type { Scenario, ScenarioTask, Step } from "../../spec/scenario/scenario.ts";

/** What is graded: the right readings of a policy, its file's own first. */
export interface Assignment {
  readings: [Policy, ...Policy[]];
  /** Each reading in words, if there are several. */
  says: string[];
  /** Policies that a kernel may follow by mistake. */
  others: Policy[];
  /** As in Handout. */
  open: (number | undefined)[];
}

/** No time in an argument is longer. It is enough to overflow 32 bits of microseconds. */
export const LONGEST_TIME = 7_200_000;

const DRAWS = 400;
const LONGEST_TIMES = [5000, 15_000, 40_000];

/**
 * Different lists that the policy accepts, of the size that a student's own tests would use.
 * The demos in a saved run follow from these, so they must stay as they are.
 */
export function everydayArgs(policy: Policy): Args[] {
  const dice = new Dice(1);
  const draw = (): Args | undefined => {
    const usual = usualArgs(dice, policy);
    const longest = dice.oneOf(LONGEST_TIMES);
    if (!usual) return undefined;
    const tries = Array.from({ length: 20 }, () => retimed(policy, usual, () => 100 * dice.between(1, longest / 100)));
    return tries.find((args) => policy.accepts(args)) ?? usual;
  };
  return distinct(Array.from({ length: DRAWS }, draw));
}

function usualArgs(dice: Dice, policy: Policy): Args | undefined {
  return acceptedArgs(dice, policy, () => dice.between(1, 5000), 0);
}

/** The milliseconds for the time at this place. `scale` is how many its unit has. */
type Timing = (at: number, scale: number) => number;

function retimed({ parameters }: Policy, args: Args, time: Timing): Args {
  return parameters.map((each, at) =>
    each.unit ? Math.ceil(time(at, scaleOf(each)) / scaleOf(each)) + 0 : (args[at] ?? 0),
  );
}

export class Drawer extends Dice {
  /** Accepted arguments may be slow to find, so that is done once. */
  private readonly pool: Args[];

  constructor(
    private readonly assignment: Assignment,
    seed: number,
  ) {
    super(seed);
    this.pool = Array.from({ length: 200 }, () => usualArgs(this, assignment.readings[0])).filter((args) => !!args);
  }

  /** A round number of milliseconds. */
  time(least: number, most: number): number {
    return 100 * this.between(least / 100, most / 100);
  }

  /** Arguments that are surely accepted, with times up to `longestMs`. */
  args(longestMs: number): Args | undefined {
    return this.timed(() => this.time(100, longestMs));
  }

  /** The same, in the group of `base` and with times within `spreadMs` of its own. */
  near(base: Args, spreadMs: number): Args | undefined {
    const off = (): number => (this.chance(0.2) ? 0 : this.time(-spreadMs, spreadMs));
    const args = this.timed((at, scale) => (base[at] ?? 0) * scale + off());
    const { shareBy } = this.assignment.readings[0].order;
    const mate = args?.map((value, at) => (at === shareBy ? (base[at] ?? value) : value));
    return mate && answerTo(this.assignment, mate) ? mate : args;
  }

  private timed(time: Timing): Args | undefined {
    const usual: Args | undefined = this.oneOf(this.pool);
    for (let tries = 0; usual && tries < 20; tries++) {
      const args = retimed(this.assignment.readings[0], usual, time);
      if (answerTo(this.assignment, args) === true) return args;
    }
    return usual && answerTo(this.assignment, usual) ? usual : undefined;
  }
}

/** Whether a right kernel accepts these. Undefined if it may do either. */
export function answerTo({ readings, open }: Pick<Assignment, "readings" | "open">, args: Args): boolean | undefined {
  const [own, ...others] = readings.map((policy) => policy.accepts(args));
  return others.includes(!own) || args.some((value, at) => value === open[at]) ? undefined : own;
}

/** Whether a task lives for that long with all of the CPU, with half of it, and with `least` of it. */
export function lasts({ readings }: Assignment, args: Args, forMs: number, least = 0): boolean {
  const moments = [0.5, 1].flatMap((part) => [least, 0.5, 1].map((share) => [part * share * forMs, part * forMs]));
  return readings.every((policy) => {
    const task = new PolicyTask(policy, args);
    return moments.every(([used = 0, elapsed = 0]) => task.verdict(Math.round(used), Math.round(elapsed)) === ALIVE);
  });
}

/** Its steps are a sleep, a spin, a sleep and so on. It exits after a last spin, and spins for ever after a last sleep. */
export function worker(index: number, startMs: number, args: Args, times: number[]): ScenarioTask {
  const steps = times.flatMap((ms, at): Step[] => (ms > 0 ? [{ kind: at % 2 ? "spin" : "sleep", ms }] : []));
  return { name: "ABCDE".charAt(index), startMs, args, steps: times.length % 2 ? steps : [...steps, { kind: "exit" }] };
}

/** When it first wants the CPU for its work. */
export function wakeOf({ startMs, steps: [first] }: ScenarioTask): number {
  return startMs + (first?.kind === "sleep" ? first.ms : 0);
}

export function workOf({ steps }: ScenarioTask): number {
  return steps.reduce((total, step) => total + (step.kind === "spin" ? step.ms : 0), 0);
}

export function scenarioOf({ parameters }: Policy, tasks: ScenarioTask[], background = 0): Scenario {
  return { name: "", background, quantumMs: STF_QUANTUM_MS, reserveMs: STF_RESERVE_MS, parameters, tasks };
}

/** Cases of one name are numbered by their place: "order", "order-2" and so on. */
export function named<C extends { scenario: Scenario }>(each: C, name: string, place = 0): C {
  return { ...each, scenario: { ...each.scenario, name: place === 0 ? name : `${name}-${place + 1}` } };
}
