// The scenarios that show a policy's ends. In each, task A spins or sleeps until one of them comes, and B may keep it
// waiting. No ordinary task spins, unless the end is to become one of them.
import { LEFT } from "../../policy/description.ts";
import { codeOf, verdictWithout } from "../../policy/mutate.ts";
import type { Policy } from "../../policy/policy.ts";
import { PolicyTask } from "../../policy/task.ts";
import type { ScenarioTask } from "../../spec/scenario/scenario.ts";
import { dueOf, momentsOf, STATES, type State } from "../grade/due.ts";
import { isOutranked } from "../grade/excess.ts";
import { CROWD, LEAST_SHARE } from "../grade/ordinary.ts";
import { type Case, type Life, modelScene, PROMPT, STEP, sum, TOLERATED } from "../grade/scene.ts";
import { choose, FAULT, NOTHING, type Tally } from "./choose.ts";
import { type Assignment, Drawer, LONGEST_TIME, lasts, named, scenarioOf, worker, workOf } from "./draw.ts";
import { type EndMutant, endBy, endMutants } from "./mutants.ts";

export interface EndCase extends Case {
  /** The end that comes to A, and what A does then. */
  end: string;
  state: State;
  /** A's times are so long that the end must not come. */
  isSpared?: boolean;
  /** It comes to B as well. */
  isTwice?: boolean;
  /** The CPU time that the scenario takes in a right kernel. */
  costMs: number;
}

const HORIZON = 30_000;
/** An end comes at least this long after the call, and a kernel that lacks it lets the task go on for as long. */
const CLEAR = 2200;
const SETTLE = 200;
const SPARE = 4000;

/** Of readings that have the same ends, one is enough. */
export function endReadings({ readings }: Assignment): Policy[] {
  const code = (policy: Policy): string =>
    policy.formulas.verdict === undefined ? "" : codeOf(policy, policy.formulas.verdict);
  return readings.filter((policy, index) => readings.findIndex((other) => code(other) === code(policy)) === index);
}

export function endMutantsOf(assignment: Assignment): EndMutant[] {
  return endReadings(assignment).flatMap((reading) => endMutants(reading, assignment.others));
}

function livesOf(each: Case, policy: Policy): Life[] {
  return modelScene({ ...each, scenario: { ...each.scenario, quantumMs: 100 } }, policy).lives;
}

/** `isHeld`: B is to keep A waiting until its end. */
type Sketch = Case & { isHeld: boolean };

function sketch(dice: Drawer, assignment: Assignment): Sketch | undefined {
  const [policy] = assignment.readings;
  const longest = dice.oneOf([5000, 5000, 8000, 8000, 15_000, 30_000]);
  // A short time beside a very long one, as a runtime may be beside a deadline.
  const huge = dice.chance(0.1) ? dice.args(LONGEST_TIME) : undefined;
  const usual = dice.args(longest);
  const mixed = usual?.map((value, at) => (huge && dice.chance(0.5) ? (huge[at] ?? value) : value));
  const args = mixed && assignment.readings.every((each) => each.accepts(mixed)) ? mixed : usual;
  if (!args) return undefined;
  const spentMs = dice.chance(0.2) ? 1500 : 0;
  const startMs = dice.chance(0.2) || spentMs ? 2500 : 0;
  const spinMs = dice.chance(0.6) ? dice.time(600, 3000) : 0;
  const first = spinMs ? [SETTLE, spinMs] : [];
  // How long it could sleep on before its end came.
  const leftMs = Math.min(HORIZON, new PolicyTask(policy, args).timeLimit(spinMs)) - (spinMs && SETTLE + spinMs);
  const rival = dice.chance(0.7) && dice.args(dice.oneOf([1, 1.5, 2]) * longest);
  const near = Math.max(SETTLE, leftMs - dice.time(1300, 2500));
  // B keeps it waiting until its end, or for a while first.
  const rivalMs = dice.chance(0.6) ? HORIZON : dice.time(1500, 3000);
  const isHeld = Boolean(rival) && rivalMs === HORIZON;
  const sleepMs = rival ? (isHeld ? near : SETTLE) : dice.oneOf([SETTLE, near, dice.time(1000, 6000), HORIZON]);
  const tasks = [worker(0, startMs, args, [...first, sleepMs])];
  if (rival) {
    const wakeMs = startMs + (spinMs && SETTLE + spinMs) + sleepMs - STEP;
    const callMs = dice.oneOf([startMs + STEP, wakeMs - STEP]);
    tasks.push(worker(1, callMs, rival, [wakeMs - callMs, rivalMs]));
  }
  return { scenario: scenarioOf(policy, tasks), limitMs: HORIZON, spentMs: [spentMs], isHeld };
}

/** Undefined unless the sketch shows one end clearly. `lacking` has, for each end, the policy without it. */
function caseOf(
  assignment: Assignment,
  lacking: Map<string, Policy>,
  { isHeld, ...each }: Sketch,
): EndCase | undefined {
  const [policy] = assignment.readings;
  const [a, b] = livesOf(each, policy) as [Life, Life?];
  const moments = momentsOf(a);
  const { moment, name, latest } = dueOf(policy, a, moments);
  if (!moment || !name || moment.elapsed < CLEAR - TOLERATED || latest + CLEAR > HORIZON) return undefined;
  const { at, state } = moment;
  const limitMs = latest + CLEAR - TOLERATED;
  // A kernel that is as early as it may be must find the task in the same state.
  const isSteady = moments.every(
    (other) => other.at < at - TOLERATED - PROMPT || other.at > limitMs || other.state === state,
  );
  const isRivalEnded = b && (dueOf(policy, b).moment?.at ?? Infinity) < Math.min(b.done, limitMs);
  if (!isSteady || isRivalEnded || (isHeld && state !== "waiting")) return undefined;
  const waitsFor = (reading: Policy): boolean => b !== undefined && isOutranked(reading, a, b, at - TOLERATED, limitMs);
  if (state === "waiting" && !assignment.readings.every(waitsFor)) return undefined;
  if ((dueOf(lacking.get(name) ?? policy, a, moments).moment?.at ?? Infinity) <= limitMs) return undefined;
  const costMs = a.spent + sum(a.got, 0, at) + (b ? sum(b.got, 0, at) : 0) + at / 10;
  const shown = { end: name, state, costMs };
  if (name !== LEFT)
    return { ...each, limitMs, spareMs: state === "running" ? SPARE : 0, survivors: Number(isHeld), ...shown };
  // A foreign kernel may have no policy number, so only its share of the CPU shows that a task has left.
  if (b || workOf(a.plan) > 0 || state !== "running") return undefined;
  const scenario = { ...each.scenario, background: CROWD };
  const slowLimitMs = Math.ceil(limitMs + moment.used / LEAST_SHARE);
  return { ...each, scenario, limitMs: slowLimitMs, backgroundFromMs: a.plan.startMs + STEP, ...shown };
}

function spared(dice: Drawer, assignment: Assignment, { end, state }: EndCase): EndCase | undefined {
  const args = dice.args(LONGEST_TIME);
  if (!args || end === LEFT || !lasts(assignment, args, 2 * CLEAR)) return undefined;
  const scenario = scenarioOf(assignment.readings[0], [worker(0, 0, args, [SETTLE, 2 * CLEAR])]);
  return { scenario, limitMs: CLEAR, end, state, isSpared: true, costMs: CLEAR };
}

/** A lone task is followed by its like, for a kernel that can end only one. They never want the CPU together. */
function twice(each: EndCase): EndCase {
  const { scenario, limitMs, end, state, costMs } = each;
  const [a, rival] = scenario.tasks as [ScenarioTask, ScenarioTask?];
  if (rival || end === LEFT) return each;
  const later = state === "asleep" && workOf(a) === 0 ? CLEAR : limitMs;
  const tasks = [a, { ...a, name: "B", startMs: a.startMs + later }];
  return { ...each, scenario: { ...scenario, tasks }, limitMs: limitMs + later, isTwice: true, costMs: 2 * costMs };
}

export function endCases(assignment: Assignment): { cases: EndCase[]; tally: Tally[] } {
  const [policy] = assignment.readings;
  if (policy.ends.names.length === 0) return { cases: [], tally: [] };
  const dice = new Drawer(assignment, 3);
  const lacking = new Map(policy.ends.names.map((end) => [end, { ...policy, verdict: verdictWithout(policy, end) }]));
  const sketches = Array.from({ length: 4000 }, () => sketch(dice, assignment));
  const drawn = sketches.flatMap((each) => (each && caseOf(assignment, lacking, each)) ?? []);
  const readings = endReadings(assignment);
  const kinds = policy.ends.names
    .flatMap((end) => STATES.map((state) => drawn.filter((each) => each.end === end && each.state === state)))
    .filter((all) => all.length > 0);
  // Each end has its plainest case in each state, whatever the mutants need.
  const plainness = ({ costMs, scenario }: EndCase): number => costMs + 5000 * scenario.tasks.length;
  const given = kinds.map((all) => twice(all.reduce((a, b) => (plainness(b) < plainness(a) ? b : a))));
  const { cases, tally } = choose<EndCase, EndMutant>({
    mutants: endMutantsOf(assignment),
    readings,
    given,
    draw() {
      if (given[0] && dice.chance(0.1)) return spared(dice, assignment, given[0]);
      const kind = dice.oneOf(kinds) ?? [];
      const rivalled = kind.filter(({ scenario }) => scenario.tasks.length > 1);
      return dice.oneOf(rivalled.length > 0 && dice.chance(0.5) ? rivalled : kind);
    },
    patience: 800,
    cost: ({ costMs }) => 2000 + costMs,
    shows(each) {
      const [a] = livesOf(each, policy) as [Life];
      const moments = momentsOf(a);
      const dues = new Map(readings.map((reading) => [reading, dueOf(reading, a, moments)]));
      return (mutant, reading) => {
        const { moment, earliest = 0, latest = Infinity } = dues.get(reading) ?? {};
        const { at } = endBy(mutant, a.plan.args, moments);
        if (at < earliest - PROMPT || at > latest + 2 * PROMPT) return FAULT;
        return Math.abs(at - (moment?.at ?? Infinity)) > STEP ? FAULT / 2 : NOTHING;
      };
    },
  });
  const isKin = (a: EndCase, b: EndCase): boolean => a.end === b.end && a.state === b.state;
  const placeOf = (each: EndCase): number => cases.filter((other) => isKin(other, each)).indexOf(each);
  return { cases: cases.map((each) => named(each, `${each.end}-${each.state}`, placeOf(each))), tally: [tally] };
}
