// The arguments with which a policy's calls are tried.
import { UserError } from "../../host/errors.ts";
import { fieldsRead } from "../../policy/mutate.ts";
import type { Policy } from "../../policy/policy.ts";
import { PolicyTask } from "../../policy/task.ts";
import { type Args, formatCArgs, scaleOf } from "../../spec/parameters.ts";
import { mayBeDue } from "../grade/due.ts";
import { WATCHED } from "../grade/ordinary.ts";
import { PROMPT, TOLERATED } from "../grade/scene.ts";
import { choose, FAULT, NOTHING, type Tally } from "./choose.ts";
import { type Assignment, answerTo, Drawer, everydayArgs, LONGEST_TIME, lasts } from "./draw.ts";
import { type Mutant, resultMutants, setterMutants } from "./mutants.ts";

export interface CallCases {
  /** For the round trip through the setter and the getter. */
  good: Args;
  /** With these a task lives through a scenario, whatever it gets of the CPU. */
  lasting: Args | undefined;
  /** And with these, if it gets half. */
  working: Args | undefined;
  accepted: Args[];
  refused: Args[];
  results: ResultCase[];
}

export interface ResultCase {
  call: string;
  args: Args;
  /** Before each question, the task sleeps and then spins. */
  pauses: [sleepMs: number, spinMs: number][];
}

const LARGEST_NUMBER = 2_000_000;

/** The call that joins, as C. */
export function setterCall({ calls, parameters }: Policy, args: Args): string {
  return `${calls.set}(${formatCArgs(parameters, args)})`;
}

/** The values of one argument at which the policy's answer may change. */
function edgeValues(policy: Policy, good: Args, at: number): number[] {
  const parameter = policy.parameters[at] as Policy["parameters"][number];
  const scale = scaleOf(parameter);
  const others = policy.parameters.map((other, place) => ((good[place] ?? 0) * scaleOf(other)) / scale);
  const edges = [0, ...(policy.ranges[at] ?? []), ...policy.constants, ...others].map(Math.round);
  return [...new Set(edges.flatMap((edge) => [edge - 1, edge + 0, edge + 1]))]
    .filter((value) => (parameter.type === "char" ? value > 0 && value < 128 : Math.abs(value) <= LARGEST_NUMBER))
    .sort((a, b) => a - b);
}

/** For each parameter, the nearest values on either side of `good` that are refused, and a negative one. */
export function refusedArgs(assignment: Pick<Assignment, "readings" | "open">, good: Args): Args[] {
  return good.flatMap((own, at) => {
    const refused = edgeValues(assignment.readings[0], good, at).filter(
      (value) => answerTo(assignment, good.with(at, value)) === false,
    );
    const chosen = [
      refused.findLast((value) => value < Math.min(own, 0)),
      refused.findLast((value) => value < own),
      refused.find((value) => value > own),
    ];
    return [...new Set(chosen)].flatMap((value) => (value === undefined ? [] : [good.with(at, value)]));
  });
}

/** The least and the most that a right kernel may answer, with its clocks as far off as they may be. */
export function answersOf(task: PolicyTask, call: string, used: number[], elapsed: number): [number, number] {
  const near = [-TOLERATED, -PROMPT, 0, PROMPT, TOLERATED].flatMap((off) =>
    used.flatMap((each) =>
      [-PROMPT, 0, PROMPT].map((more) => task.result(call, Math.max(0, each + more), elapsed + off)),
    ),
  );
  return [Math.min(...near), Math.max(...near)];
}

/** The task's CPU time and the time since its call, at each question. */
export function questionsOf({ pauses }: ResultCase): [used: number, elapsed: number][] {
  let [used, elapsed] = [0, 0];
  return pauses.map(([sleepMs, spinMs]) => {
    [used, elapsed] = [used + spinMs, elapsed + sleepMs + spinMs];
    return [used, elapsed];
  });
}

function resultCases(dice: Drawer, assignment: Assignment, call: string): { cases: ResultCase[]; tally: Tally } {
  const [policy] = assignment.readings;
  return choose({
    mutants: resultMutants(policy, call),
    readings: [policy],
    patience: 400,
    cost: (each) => 2000 + (questionsOf(each).at(-1)?.[0] ?? 0),
    draw(): ResultCase | undefined {
      const args = dice.args(dice.oneOf([5000, 8000, 15_000, 40_000, LONGEST_TIME]));
      if (!args) return undefined;
      const spinMs = dice.oneOf([0, 0, 400, 1000]);
      const pauses = Array.from({ length: 7 }, (_, at): [number, number] => (at ? [1500 - spinMs, spinMs] : [0, 0]));
      const task = new PolicyTask(policy, args);
      const last = questionsOf({ call, args, pauses }).findIndex(([used, elapsed]) => mayBeDue(task, used, elapsed));
      return last === 0 ? undefined : { call, args, pauses: last < 0 ? pauses : pauses.slice(0, last) };
    },
    shows(each) {
      const task = new PolicyTask(policy, each.args);
      const asked = questionsOf(each).map(([used, elapsed]) => {
        return { used, elapsed, own: task.result(call, used, elapsed), range: answersOf(task, call, [used], elapsed) };
      });
      return (mutant) => {
        const wrong = new PolicyTask(mutant.policy, each.args);
        const shown = asked.map(({ used, elapsed, own, range: [least, most] }) => {
          const values = [0, 100].map((late) => wrong.result(call, used, elapsed + late));
          if (values.every((value) => value < least || value > most)) return FAULT;
          return values[0] === own ? NOTHING : FAULT / 2;
        });
        return Math.max(...shown);
      };
    },
  });
}

export function callCases(assignment: Assignment): { cases: CallCases; tally: Tally[] } {
  const [policy] = assignment.readings;
  const dice = new Drawer(assignment, 1);
  const everyday = everydayArgs(policy).filter((args) => answerTo(assignment, args));
  const lasting = [4 * WATCHED, 2 * WATCHED, WATCHED + TOLERATED].flatMap((forMs) =>
    everyday.filter((args) => lasts(assignment, args, forMs)),
  );
  // With values that differ and are not 0, a getter that swaps two of them or leaves one out shows.
  const [good] = [...lasting, ...everyday.filter((args) => lasts(assignment, args, 100))].sort(
    (a, b) => new Set([0, ...b]).size - new Set([0, ...a]).size,
  );
  if (!good)
    throw new UserError(
      `${policy.file}: no arguments were found that the policy accepts and with which a task lives`,
      "Check valid() and verdict().",
    );

  const setter = choose<Args, Mutant>({
    mutants: setterMutants(policy, assignment.others),
    readings: [policy],
    given: refusedArgs(assignment, good),
    patience: 4000,
    cost: (args) => (policy.accepts(args) && !lasts(assignment, args, 100) ? 2 : 1),
    draw() {
      let args = (dice.chance(0.2) && dice.args(LONGEST_TIME)) || dice.oneOf(everyday);
      for (let changes = dice.between(0, 2); changes > 0; changes--) {
        const at = dice.between(0, args.length - 1);
        args = args.with(at, dice.oneOf(edgeValues(policy, args, at)) ?? 0);
      }
      return args;
    },
    shows(args) {
      const answer = answerTo(assignment, args);
      return (mutant) => (answer === undefined || mutant.policy.accepts(args) === answer ? NOTHING : FAULT);
    },
  });
  // Each kernel has its own origin for the clock that all tasks share, so nobody can say what follows from that.
  const isKnown = (at: number): boolean =>
    !fieldsRead(policy, policy.formulas.results[at]).some((field) => ["calledAt", "absoluteDeadline"].includes(field));
  const results = policy.calls.results
    .filter((_, at) => isKnown(at))
    .map((call) => resultCases(dice, assignment, call));
  return {
    cases: {
      good,
      lasting: lasting[0],
      working: lasting[0] ?? everyday.find((args) => lasts(assignment, args, WATCHED, 0.5)),
      accepted: setter.cases.filter((args) => policy.accepts(args)),
      refused: setter.cases.filter((args) => !policy.accepts(args)),
      results: results.flatMap(({ cases }) => cases),
    },
    tally: [setter, ...results].map(({ tally }) => tally),
  };
}
