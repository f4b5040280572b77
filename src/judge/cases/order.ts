// The scenarios that show a policy's order. All tasks call first and wake later, so that each can join even if
// ordinary tasks starve. Ordinary spinners take up CFS's turns, and show how much a task can get from those.
import type { Policy } from "../../policy/policy.ts";
import type { Args } from "../../spec/parameters.ts";
import type { Scenario, ScenarioTask } from "../../spec/scenario/scenario.ts";
import { dueOf } from "../grade/due.ts";
import { type Pace, worstExcess } from "../grade/excess.ts";
import { CROWD } from "../grade/ordinary.ts";
import { type Case, distance, modelScene, PROMPT, type Scene, swingOf, TOLERATED } from "../grade/scene.ts";
import { choose, FAULT, NOTHING, type Search, type Tally } from "./choose.ts";
import { type Assignment, Drawer, LONGEST_TIME, lasts, named, scenarioOf, wakeOf, worker, workOf } from "./draw.ts";
import { type OrderMutant, orderMutants } from "./mutants.ts";

export interface OrderCases {
  /** Two equals, if the policy has them take turns. They show how coarse the kernel's decisions are. */
  twins: Case[];
  /** A better task wakes, and one joins. */
  newcomers: Case[];
  /** They tell the handout's readings apart. */
  readings: Case[];
  order: Case[];
}

/** A mutant must be told both where CFS gets next to nothing, and where it gets half. */
const KERNELS = [
  { reserveMs: 5, quantumMs: 100 },
  { reserveMs: 50, quantumMs: 100 },
] as const;
/** The coarsest kernel in which the mutants are told, unless a mutant's own fault makes it seem coarser. */
const PROVED_PACE: Pace = { share: 1, lead: 0, gapMs: 0, sliceMs: 100, grainMs: 2 * PROMPT };
/** Shares are parts of a part, so what CFS gives one task must be smaller still. */
const LARGE_CROWD = 31;
/** The longest time in arguments such as a student's own tests would use. */
const EVERYDAY = 60_000;
const MOST_TASKS = 5;
/** A task that joins late is an ordinary one among spinners until then, and may wait this long to make its call. */
const SLOW_CALL = 3000;
/** From the last call to the first wake-up, and from each of those to the next. */
const [SETTLE, STAGGER] = [300, 100];

function shares({ order }: Policy): boolean {
  return order.turns || order.shareBy >= 0;
}

export function orderMutantsOf({ readings, others }: Assignment): OrderMutant[] {
  const all = readings.flatMap((policy) => orderMutants(policy, others));
  return all.filter(({ cause }, index) => all.findIndex((other) => other.cause === cause) === index);
}

export function sceneUnder(each: Case, { policy, bend }: Omit<OrderMutant, "cause">, kernel: Partial<Scenario>): Scene {
  const scenario = { ...each.scenario, ...kernel };
  const scene = modelScene({ ...each, scenario: bend?.(scenario) ?? scenario }, policy);
  return { ...scene, lives: scene.lives.map((life, at) => ({ ...life, plan: scenario.tasks[at] as ScenarioTask })) };
}

/** Undefined if the policy would end one of the tasks, for then a fault in its ends would spoil the order. */
function caseOf({ readings }: Assignment, tasks: ScenarioTask[]): Case | undefined {
  const [policy] = readings;
  const wakes = tasks.map(wakeOf);
  const work = tasks.reduce((total, task) => total + workOf(task), 0);
  const each = {
    scenario: scenarioOf(policy, tasks, shares(policy) ? LARGE_CROWD : CROWD),
    limitMs: Math.max(Math.min(...wakes) + 2 * work, ...wakes.map((at) => at + work)) + 500,
    spareMs: 2 * work,
    // One task alone has no order.
    survivors: 1,
    backgroundFromMs: Math.max(0, Math.min(...wakes) - STAGGER),
  };
  const isSpared = (reading: Policy): boolean =>
    sceneUnder(each, { policy: reading }, KERNELS[0]).lives.every((life) => dueOf(reading, life).earliest > life.done);
  return readings.every(isSpared) ? each : undefined;
}

/** Some tasks are much like the first, so that their scores cross. */
function argsFor(dice: Drawer, count: number, longest: number): Args[] {
  const base = dice.args(longest);
  const others = Array.from({ length: count - 1 }, () =>
    base && dice.chance(0.6) ? dice.near(base, dice.oneOf([0, 2000, 3000, 6000, 12_000])) : dice.args(longest),
  );
  return [base, ...others].filter((args) => args !== undefined);
}

/** All call, and then wake one after another. The last `late` of them do so `lateMs` later, when the first have long been at work. */
interface Crowd {
  tasks: { args: Args; afterMs: number; workMs: number }[];
  late: number;
  lateMs: number;
}

type CrowdCase = Case & { crowd: Crowd };

/** The order of birth is also that of the calls and of the wake-ups, so one mutant stands for a walk over any of them. */
function crowdCase(assignment: Assignment, crowd: Crowd): CrowdCase | undefined {
  const calls = crowd.tasks.map((_, index) =>
    crowd.tasks.slice(1, index + 1).reduce((at, { afterMs }) => at + afterMs, 0),
  );
  const sharers = shares(assignment.readings[0]) ? Math.max(1, calls.length - crowd.late) : 1;
  const longer = Math.round(crowd.lateMs / sharers);
  const tasks = crowd.tasks.map(({ args, workMs }, index) => {
    const isLate = index >= calls.length - crowd.late;
    const wake = Math.max(...calls) + SETTLE + index * STAGGER + (isLate ? crowd.lateMs : 0);
    const startMs = calls[index] ?? 0;
    return worker(index, startMs, args, [wake - startMs, workMs + (isLate ? 0 : longer)]);
  });
  // Where no score compares them, a kernel may take the arguments for a task's name.
  const names = new Set(tasks.map(({ args }) => args.join()));
  const isFit = tasks.length > 1 && (assignment.readings[0].order.scored || names.size === tasks.length);
  const each = isFit ? caseOf(assignment, tasks) : undefined;
  return each && { ...each, crowd };
}

function drawCrowd(dice: Drawer, policy: Policy, longest: number): Crowd {
  const all = argsFor(dice, dice.oneOf(shares(policy) ? [2, 3, 4, MOST_TASKS] : [2, 2, 2, 3, 4]), longest);
  return {
    tasks: all.map((args) => ({
      args,
      afterMs: dice.oneOf([STAGGER, STAGGER, dice.time(2000, 9000)]),
      workMs: dice.oneOf([2000, 2000, 2000, 3500, 5000, 8000]),
    })),
    late: Math.max(1, dice.oneOf([1, all.length - 2])),
    lateMs: dice.chance(0.4) ? dice.time(2000, shares(policy) ? 15_000 : 8000) : 0,
  };
}

function varied(dice: Drawer, { tasks, late, lateMs }: Crowd): Crowd {
  const near = (time: number, least: number): number =>
    dice.chance(0.3) ? Math.min(Math.max(least, time + dice.time(-2500, 2500)), 15_000) : time;
  // One more like the last, which is late if any is.
  const more = tasks.length < MOST_TASKS && dice.chance(0.15) ? tasks.slice(-1) : [];
  return {
    tasks: [...tasks, ...more].map(({ args, afterMs, workMs }) => ({
      args: (dice.chance(0.4) && dice.near(args, dice.oneOf([1000, 3000, 10_000]))) || args,
      afterMs: near(afterMs, STAGGER),
      workMs: near(workMs, 2000),
    })),
    late: late + more.length,
    lateMs: near(lateMs, 0),
  };
}

function newcomer(dice: Drawer, assignment: Assignment, joins: boolean): Case | undefined {
  const [a, b] = argsFor(dice, 2, EVERYDAY);
  if (!a || !b) return undefined;
  // The one that wakes has called first, and the one that joins calls last, so no fixed order passes for preemption.
  return caseOf(
    assignment,
    joins
      ? [worker(0, 0, a, [SETTLE, 2500 + SLOW_CALL]), worker(1, 2 * SETTLE, b, [0, 600])]
      : [worker(0, 0, a, [2 * SETTLE, 600]), worker(1, STAGGER, b, [SETTLE, 2200])],
  );
}

/** Under shares, a newcomer's clock must be brought level, just as a sleeper's. */
function latecomer(dice: Drawer, assignment: Assignment): Case | undefined {
  const [[a, b], lateMs] = [argsFor(dice, 2, EVERYDAY), dice.time(3000, 9000)];
  if (!a || !b || a.join() === b.join()) return undefined;
  return caseOf(assignment, [worker(0, 0, a, [SETTLE, lateMs + 3 * SLOW_CALL]), worker(1, lateMs, b, [0, 3000])]);
}

function twins(dice: Drawer, assignment: Assignment): Case[] {
  const [policy] = assignment.readings;
  const { scored, shareBy } = policy.order;
  for (let tries = 0; tries < 100; tries++) {
    const a = dice.args(40_000);
    const b = scored ? a : dice.args(40_000);
    if (!a || !b || !lasts(assignment, a, 6000) || (!scored && shareBy >= 0 && a[shareBy] === b[shareBy])) continue;
    const each = caseOf(assignment, [worker(0, 0, a, [SETTLE, 1200]), worker(1, 10, b, [SETTLE - 10, 1200])]);
    if (each && swingOf(sceneUnder(each, { policy }, KERNELS[0])) < 2 * PROMPT) return [named(each, "twins")];
  }
  return [];
}

function searchOf(
  assignment: Assignment,
  [pair]: Case[],
): Pick<Search<Case, OrderMutant>, "readings" | "shows" | "cost"> {
  const swings = new Map<OrderMutant, number>();
  const paceUnder = (mutant: OrderMutant): Pace => {
    const swing = swings.get(mutant) ?? (pair ? swingOf(sceneUnder(pair, mutant, KERNELS[0])) : Infinity);
    swings.set(mutant, swing);
    return { ...PROVED_PACE, grainMs: Math.min(TOLERATED, Math.max(PROVED_PACE.grainMs, swing)) };
  };
  return {
    readings: assignment.readings,
    // An idle guest costs the host little.
    cost: ({ scenario, backgroundFromMs = 0, limitMs }) =>
      limitMs - 0.8 * backgroundFromMs + 500 * scenario.tasks.length,
    shows(each) {
      const scenes = new Map<Policy, Scene[]>();
      const under = (mutant: Omit<OrderMutant, "cause">, kernel: number): Scene => {
        const own = scenes.get(mutant.policy) ?? [];
        scenes.set(mutant.policy, own);
        own[kernel] ??= sceneUnder(each, mutant, KERNELS[kernel] ?? {});
        return own[kernel];
      };
      return (mutant, policy) => {
        const apart = distance(under(mutant, 0), under({ policy }, 0));
        if (apart === 0) return NOTHING;
        // Even a run that breaks no rule is nearer to one that does, the further it is from the right one.
        let shown = (0.1 * apart) / (apart + TOLERATED);
        for (const kernel of KERNELS.keys()) {
          const { ms, overMs } = worstExcess(under(mutant, kernel), policy, paceUnder(mutant), PROMPT);
          if (overMs < PROMPT) return shown + (0.4 * ms) / (ms - overMs + PROMPT);
          shown += 0.45;
        }
        return FAULT;
      };
    },
  };
}

export function orderCases(assignment: Assignment): { cases: OrderCases; tally: Tally[] } {
  const [policy] = assignment.readings;
  const cases: OrderCases = { twins: [], newcomers: [], readings: [], order: [] };
  if (!policy.order.scored && !shares(policy)) return { cases, tally: [] };
  const dice = new Drawer(assignment, 2);
  cases.twins = twins(dice, assignment);
  const search = searchOf(assignment, cases.twins);
  const mutants = orderMutantsOf(assignment);
  const pairs = (name: string, told: OrderMutant[], draw: () => Case | undefined): Case[] =>
    choose({ ...search, mutants: told, draw, patience: 200 }).cases.map((each, at) => named(each, name, at));

  const stubborn = policy.order.scored ? mutants.filter(({ isStubborn }) => isStubborn) : [];
  cases.newcomers = ["newcomer", "joiner"].flatMap((name) =>
    pairs(name, stubborn, () => newcomer(dice, assignment, name === "joiner")),
  );
  if (assignment.readings.length > 1) {
    const readings = assignment.readings.map((reading) => ({ cause: reading.name, policy: reading }));
    cases.readings = pairs("reading", readings, () => {
      const crowd = drawCrowd(dice, policy, EVERYDAY);
      return crowdCase(assignment, { ...crowd, tasks: crowd.tasks.slice(0, 2), late: 1 });
    });
  }
  const sizes = [EVERYDAY / 2, EVERYDAY, EVERYDAY, 2 * EVERYDAY, 10 * EVERYDAY, LONGEST_TIME];
  const draw = (nearMiss: CrowdCase | undefined): CrowdCase | undefined =>
    crowdCase(assignment, nearMiss ? varied(dice, nearMiss.crowd) : drawCrowd(dice, policy, dice.oneOf(sizes)));
  const found = choose<CrowdCase, OrderMutant>({ ...search, mutants, draw, patience: 400 });
  cases.order = found.cases.map((each, at) => named(each, "order", at));
  const banking = mutants.filter(({ isBanking }) => isBanking);
  cases.order.push(...pairs("latecomer", banking, () => latecomer(dice, assignment)));
  return { cases, tally: [found.tally] };
}
