// The wrong policies that follow from a policy's file. The rubric must tell each from the right one.
import { ALIVE, type Fields } from "../../policy/description.ts";
import { fieldsRead, mutationsOf, TIME_FAULTS, verdictWithout } from "../../policy/mutate.ts";
import type { Policy } from "../../policy/policy.ts";
import { argumentFields, PolicyTask } from "../../policy/task.ts";
import { STF_MAX_QUANTUM_MS } from "../../spec/abi.ts";
import { type Args, deadlineIndex, scaleOf } from "../../spec/parameters.ts";
import type { Scenario } from "../../spec/scenario/scenario.ts";
import { DOING, type Moment, STATES } from "../grade/due.ts";
import { PROMPT, TOLERATED } from "../grade/scene.ts";
import { wakeOf } from "./draw.ts";

export interface Mutant {
  /** Its fault, as a likely cause. */
  cause: string;
  policy: Policy;
}

export interface OrderMutant extends Mutant {
  /** For a fault that no score can say: the scenario which shows it under `policy`. */
  bend?(scenario: Scenario): Scenario;
  /** These two faults may show only when a task wakes, or only when one joins, so each gets a case for both. */
  isStubborn?: boolean;
  isBanking?: boolean;
}

export interface EndMutant extends Mutant {
  /** The clocks as it counts them. */
  used?(moment: Moment): number;
  elapsed?(moment: Moment): number;
  /** At some moments it overlooks an end, and goes by this policy. */
  lapse?: { at(moment: Moment): boolean; policy: Policy };
}

/** A task as a wrong kernel sees it. */
type View = [cause: string, seen: (task: Fields) => Fields];

const FAR = 2 ** 45;

const atTheCall = (task: Fields): Fields => ({ ...task, used: 0, elapsed: 0, remaining: task.runtime ?? 0 });

/** The one that is least far off, if by less than `limit`. A later one is less likely, and must be clearly nearer. */
export function nearestOf<M>(mutants: M[], limit: number, offBy: (mutant: M, limit: number) => number): M | undefined {
  let nearest: M | undefined;
  for (const mutant of mutants) {
    const own = offBy(mutant, limit);
    if (own < limit) [nearest, limit] = [mutant, own - PROMPT];
  }
  return nearest;
}

/** Faults in the clocks and arguments that the function at `root` reads. */
function viewsOf(policy: Policy, root: number | undefined): View[] {
  const { parameters } = policy;
  const deadline = parameters[deadlineIndex(parameters)]?.name ?? "";
  const sources: Record<string, string[]> = { remaining: ["runtime", "used"], absoluteDeadline: [deadline] };
  const read = fieldsRead(policy, root).flatMap((field) => sources[field] ?? field);
  const view = (cause: string, field: string, value: (task: Fields) => number): View[] => {
    const seen = (task: Fields): Fields => {
      const own = { ...task };
      own[field] = value(task);
      own.remaining = Math.max(Number(own.runtime ?? 0) - Number(own.used), 0);
      own.absoluteDeadline = Number(own.calledAt) + Number(own[deadline] ?? 0);
      return own;
    };
    return read.includes(field) ? [[cause, seen]] : [];
  };
  const times = [
    ["used", "the CPU time that a task has used"],
    ["elapsed", "the time since the call"],
    ...parameters.flatMap(({ name, unit }) => (unit ? [[name, `the ${name}`]] : [])),
  ] as [field: string, words: string][];
  return [
    view("wall time is charged as CPU time, also while a task sleeps or waits", "used", (task) => Number(task.elapsed)),
    view("CPU time is not added up, or is charged only since the last tick", "used", () => 0),
    view("CPU time is charged twice", "used", (task) => 2 * Number(task.used)),
    view("only half of the CPU time is charged", "used", (task) => Math.floor(Number(task.used) / 2)),
    view("the time since the call stands still while a task is off the CPU", "elapsed", (task) => Number(task.used)),
    ...times.flatMap(([field, words]) =>
      TIME_FAULTS.map(([fault, change]) => view(`${words} ${fault}`, field, (task) => change(Number(task[field])))),
    ),
  ].flat();
}

/** Those of `others` that have a meaning for this policy's tasks, each with the view in which it has. */
function borrowed({ parameters }: Policy, others: Policy[]): [Policy, View[1]][] {
  const has = (name: string): boolean => parameters.some((own) => own.name === name);
  const deadline = parameters[deadlineIndex(parameters)]?.name;
  return others.flatMap((other): [Policy, View[1]][] => {
    const lacked = other.parameters.map(({ name }) => name).filter((name) => !has(name));
    if (lacked.length === 0) return [[other, (task) => task]];
    // The last deadline stands in for one that is called just "deadline".
    return deadline && lacked.join() === "deadline"
      ? [[other, (task) => ({ ...task, deadline: task[deadline] ?? 0 })]]
      : [];
  });
}

/** The likelier ones come first. */
export function orderMutants(policy: Policy, others: Policy[]): OrderMutant[] {
  const { order, parameters, score } = policy;
  const changed = (cause: string, change: Partial<Policy["order"]>, own = score): OrderMutant => ({
    cause,
    policy: { ...policy, score: own, order: { ...order, moves: true, ...change } },
  });
  const ranked = (cause: string, rank: Policy["score"], turns = false): OrderMutant =>
    changed(cause, { scored: true, first: "least", turns, shareBy: -1 }, rank);
  const rank = (task: Fields): number => (order.first === "least" ? score(task) : -score(task));
  const numberOf = (value: unknown): number => (typeof value === "string" ? value.charCodeAt(0) : Number(value));
  const opposite = order.first === "least" ? "greatest" : "least";
  const stubborn = ranked("the running task is never asked to give way, as with resched_task()", (task) =>
    Number(task.used) > 0 ? -FAR : rank(task),
  );

  const scored: OrderMutant[] = [
    changed(`the task with the ${opposite} score is picked`, { first: opposite }),
    changed("the score is worked out once, at the call", {}, (task) => score(atTheCall(task))),
    {
      ...changed("the choice is made again only when a task joins, wakes, sleeps or ends", {}),
      bend: (scenario) => ({ ...scenario, quantumMs: STF_MAX_QUANTUM_MS }),
    },
    ...(order.turns ? [changed("equal tasks do not take turns", { turns: false })] : []),
  ];
  // Each task's clock runs as many times as fast as its group has tasks, awake or not, and is never brought level.
  const byClock = (cause: string, untilLateWake: boolean): OrderMutant => ({
    ...ranked(cause, (task) => Number(task.used) * numberOf(task[parameters[0]?.name ?? ""])),
    bend({ tasks, ...scenario }) {
      const sizeOf = (own: Args): number =>
        order.shareBy < 0 ? 1 : tasks.filter(({ args }) => args[order.shareBy] === own[order.shareBy]).length;
      const counted = tasks.map((task) => ({ ...task, args: task.args.with(0, sizeOf(task.args)) }));
      const wakes = tasks.map(wakeOf);
      const late = wakes.find((at) => at > Math.min(...wakes) + TOLERATED) ?? 1;
      return { ...scenario, tasks: counted, ...(untilLateWake && { durationMs: late }) };
    },
  });
  const grouped = [
    byClock("a group's share is divided among its sleeping tasks too", true),
    changed("within a group, the first candidate is picked", { scored: true }, (task) => Number(task.calledAt)),
    changed("within a group, the last candidate is picked", { scored: true }, (task) => -Number(task.calledAt)),
  ];
  return [
    ranked("all tasks take turns as equals", () => 0, true),
    ranked("the first candidate is picked, or the task that called first", (task) => Number(task.calledAt)),
    ranked("the last candidate is picked, or the task that called last", (task) => -Number(task.calledAt)),
    { ...stubborn, isStubborn: true },
    ...(order.scored
      ? scored
      : [
          { ...byClock("a task that sleeps or joins late banks credit", false), isBanking: true },
          ...(order.shareBy < 0 ? [] : grouped),
        ]),
    ...borrowed(policy, others).map(([other, seen]) =>
      changed(`the order is that of the policy ${other.name}`, other.order, (task) => other.score(seen(task))),
    ),
    ...parameters.flatMap(({ name }, shareBy) => [
      ranked(`the task with the least ${name} is picked`, (task) => numberOf(task[name])),
      ranked(`the task with the greatest ${name} is picked`, (task) => -numberOf(task[name])),
      ...(order.shareBy >= 0 && shareBy !== order.shareBy ? [changed(`the shares go by ${name}`, { shareBy })] : []),
    ]),
    ...viewsOf(policy, policy.formulas.score).map(([cause, seen]) =>
      changed(`in the score, ${cause}`, {}, (task) => score(seen(task))),
    ),
    ...mutationsOf<number>(policy, policy.formulas.score).map(({ fault, run }) =>
      changed(`in the score, ${fault}`, {}, run),
    ),
  ];
}

/** As with a time stamp that is not renewed at the pick: the task's sleep counts, and this part of its waiting. */
function onceRunning(part: number): (moment: Moment) => number {
  return ({ state, used, elapsed, waited }) => (state === "running" ? elapsed - (1 - part) * waited : used);
}

export function endMutants(policy: Policy, others: Policy[]): EndMutant[] {
  const { verdict, ends } = policy;
  if (ends.names.length === 0) return [];
  // Without a budget, a task's CPU time does not stop at its runtime.
  const changed = (cause: string, own = verdict): EndMutant => ({
    cause,
    policy: { ...policy, verdict: own, ends: { ...ends, budgeted: false, timeLimit: -1 } },
  });
  const overlooked = (name: string): EndMutant[] => {
    const without = changed("", verdictWithout(policy, name)).policy;
    const when = (words: string, at: (moment: Moment) => boolean): EndMutant => ({
      ...changed(words),
      lapse: { at, policy: without },
    });
    return [
      when(`nothing checks for "${name}", or mixed units put it far off`, () => true),
      ...STATES.map((missed) =>
        when(
          `"${name}" is not checked while the task ${DOING[missed]}${missed === "waiting" ? ", or a killed task does not get the CPU that it needs to die" : ""}`,
          ({ state }) => state === missed,
        ),
      ),
      when(`"${name}" is checked only for the running task`, ({ state }) => state !== "running"),
      when(`"${name}" is checked only when the task is queued`, ({ hasJustWoken }) => !hasJustWoken),
      when(`a task that has run is spared "${name}"`, ({ used }) => used > PROMPT),
      when(`a task that has not run is spared "${name}"`, ({ used }) => used <= PROMPT),
    ];
  };
  return [
    ...ends.names.flatMap(overlooked),
    ...viewsOf(policy, policy.formulas.verdict).map(([cause, seen]) => changed(cause, (task) => verdict(seen(task)))),
    { ...changed("waiting is charged as CPU time"), used: ({ used, waited }) => used + waited },
    { ...changed("sleep is charged as CPU time"), used: ({ elapsed, waited }) => elapsed - waited },
    { ...changed("wall time is charged as CPU time when a task runs again"), used: onceRunning(1) },
    { ...changed("sleep is charged as CPU time when a task runs again"), used: onceRunning(0) },
    { ...changed("CPU time from before the call counts"), used: ({ used, spent }) => used + spent },
    { ...changed("CPU time is counted only since the task last got the CPU"), used: ({ stretch }) => stretch },
    { ...changed("time is counted from the task's birth, not from its call"), elapsed: ({ at }) => at },
    { ...changed("the time since the call stands still in sleep"), elapsed: ({ used, waited }) => used + waited },
    ...borrowed(policy, others).map(([other, seen]) =>
      changed(`the ends are those of the policy ${other.name}`, (task) => other.verdict(seen(task))),
    ),
    ...mutationsOf<string>(policy, policy.formulas.verdict).map(({ fault, run }) =>
      changed(`in the ends, ${fault}`, run),
    ),
  ];
}

/** When it ends a task with these arguments, and by which name. */
export function endBy(mutant: EndMutant, args: Args, moments: Moment[]): { at: number; name: string } {
  const [{ at = 0, elapsed = 0 } = {}] = moments;
  const taskOf = (policy: Policy): PolicyTask => new PolicyTask(policy, args, Math.round(at - elapsed));
  const [usual, lapsed] = [taskOf(mutant.policy), taskOf(mutant.lapse?.policy ?? mutant.policy)];
  for (const moment of moments) {
    const task = mutant.lapse?.at(moment) ? lapsed : usual;
    const name = task.verdict(mutant.used?.(moment) ?? moment.used, mutant.elapsed?.(moment) ?? moment.elapsed);
    if (name !== ALIVE) return { at: moment.at, name };
  }
  return { at: Infinity, name: ALIVE };
}

export function setterMutants(policy: Policy, others: Policy[]): Mutant[] {
  const changed = (cause: string, valid: (task: Fields) => boolean): Mutant => ({
    cause,
    policy: { ...policy, accepts: (args) => valid(argumentFields(policy.parameters, args)) },
  });
  const asArgs = ({ parameters }: Policy, task: Fields): Args =>
    parameters.map((each) =>
      each.type === "char" ? String(task[each.name]).charCodeAt(0) : Number(task[each.name]) / scaleOf(each),
    );
  return [
    ...mutationsOf<boolean>(policy, policy.formulas.valid).map(({ fault, run }) =>
      changed(`in the setter, ${fault}`, run),
    ),
    ...borrowed(policy, others).map(([other, seen]) =>
      changed(`the setter is that of the policy ${other.name}`, (task) => other.accepts(asArgs(other, seen(task)))),
    ),
  ];
}

export function resultMutants(policy: Policy, call: string): Mutant[] {
  const own = policy.results[call] as (task: Fields) => number;
  const changed = (cause: string, result: typeof own): Mutant => ({
    cause: `in ${call}, ${cause}`,
    policy: { ...policy, results: { [call]: result } },
  });
  const root = policy.formulas.results[policy.calls.results.indexOf(call)];
  return [
    changed("the value is worked out once, at the call", (task) => own(atTheCall(task))),
    ...(policy.order.scored ? [changed("the value is the score", policy.score)] : []),
    ...viewsOf(policy, root).map(([cause, seen]) => changed(cause, (task) => own(seen(task)))),
    ...mutationsOf<number>(policy, root).map(({ fault, run }) => changed(fault, run)),
  ];
}
