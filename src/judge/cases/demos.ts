// The demos that follow from a policy's file. A seed fixes them, so they are the same each time.
import { ALIVE, LEFT } from "../../policy/description.ts";
import type { HandoutDemo } from "../../policy/handout.ts";
import type { Policy } from "../../policy/policy.ts";
import { ranked, samplesOf } from "../../policy/samples.ts";
import { PolicyTask } from "../../policy/task.ts";
import { Dice } from "../../spec/dice.ts";
import type { Args } from "../../spec/parameters.ts";
import type { Scenario } from "../../spec/scenario/scenario.ts";
import { simulate } from "../model/model.ts";
import type { Timeline } from "../model/timeline.ts";
import { refusedArgs, setterCall } from "./calls.ts";
import { everydayArgs, scenarioOf, worker } from "./draw.ts";

/** A process that joins, sleeps if it is to, spins, and exits. Times are milliseconds. */
interface Actor {
  args: Args;
  startMs: number;
  sleepMs: number;
  workMs: number;
}

/** `kind` names its template in templates/demos/. */
export type Demo = { name: string; shows: string } & (
  | { kind: "params" | "takeover" | "starvation" | "errors"; args: Args }
  | ({ kind: "tasks" } & HandoutDemo)
);

/** The first process joins here, when all are forked. */
const START = 100;
const WORK = 600;
/** params spins twice for this long: for the longer time if a computed value needs it to change. */
const [SHORT_SPIN, SPIN] = [500, 800];
/** starvation's process spins for this long. */
export const GREEDY = 1500;
const CASTS = 60;
/** An end is shown only if it comes within this time. */
const LONGEST = 12_000;
/** takeover and starvation need a task that lives for this long. */
const LASTING = 2000;
/** A demo's forks and its printing take time. That must move no result by more than this, in microseconds. */
const STEADY = 40_000;

/** A demo for which no arguments are found is left out, and so is one whose point a handout's demos make. */
export function demosOf(policy: Policy, handout: HandoutDemo[]): Demo[] {
  const samples = samplesOf(policy);
  const pool = [...everydayArgs(policy), samples.lasting, samples.brief, ...samples.others].filter((args) =>
    policy.accepts(args),
  );
  // A computed value should change while the demo runs. With arguments that differ, a getter that swaps two shows.
  const merit = (args: Args): number => {
    const task = new PolicyTask(policy, args);
    const changing = policy.calls.results.filter(
      (call) => task.result(call, SPIN, SPIN) !== task.result(call, 2 * SPIN, 2 * SPIN),
    );
    return 10 * changing.length + new Set(args).size;
  };
  const lasting = ranked(pool, merit).find((args) => canSpin(policy, args));
  const args = lasting ?? samples.lasting;
  // errors ends with arguments that are only just accepted.
  const edges = (args: Args): number =>
    args.flatMap((own, at) => [own - 1, own + 1].filter((next) => !policy.accepts(args.with(at, next)))).length;
  const tight = ranked(pool, edges).find((args) => canSpin(policy, args, 100)) ?? args;
  const score = showsScore(policy) ? ", and how S follows R" : "";
  const gives = policy.calls.results.length > 0 ? ", and what the other calls give" : "";
  const shown = handout.flatMap(({ cast }) => simulate(cast, policy).tasks.map(({ outcome }) => outcome));
  const demos: (Demo | undefined)[] = [
    { kind: "params", name: "params", shows: `the parameters${score}${gives}`, args },
    lasting && { kind: "takeover", name: "takeover", shows: "the policy takes a process over from CFS", args },
    handout.some(({ name }) => name === "order") ? undefined : orderDemo(policy, pool),
    ...handout.map((demo): Demo => ({ kind: "tasks", ...demo })),
    ...policy.ends.names.filter((end) => !shown.includes(end)).map((end) => endDemo(policy, pool, end)),
    lasting && { kind: "starvation", name: "starvation", shows: "ordinary processes still run", args },
    { kind: "errors", name: "errors", shows: "what the system calls refuse", args: tight },
  ];
  return demos.filter((demo) => demo !== undefined);
}

/** Whether a demo can work S out for itself: it is a time, and a sum of the arguments and the CPU time. */
export function showsScore({ order }: Policy): boolean {
  return order.inSeconds && order.sum !== undefined && !/elapsed|calledAt|absoluteDeadline/.test(order.sum);
}

/** For how long params spins in each round. */
export function spinOf(policy: Policy, args: Args, isLong = policy.calls.results.length > 0): number {
  const spin = isLong ? SPIN : SHORT_SPIN;
  return canSpin(policy, args, 2.5 * spin) ? spin : 10;
}

/** What errors tries, as C, before it joins with `good`. */
export function refusedCalls(policy: Policy, good: Args): string[] {
  const { get, results } = policy.calls;
  const setters = refusedArgs({ readings: [policy], open: [] }, good).map((bad) => setterCall(policy, bad));
  return [...setters, `${get}(NULL)`, `${get}(0x1000)`, ...results.map((name) => `${name}()`)];
}

function canSpin(policy: Policy, args: Args, ms = LASTING): boolean {
  const task = new PolicyTask(policy, args);
  return [0, 0.1, 0.25, 0.5, 0.75, 1].every((part) =>
    [0, 200].every((waited) => task.verdict(part * ms, part * ms + waited) === ALIVE),
  );
}

/** The best has tasks that all do their work, and end in an order that neither a queue nor a stack would give. */
function orderDemo(policy: Policy, pool: Args[]): Demo | undefined {
  const dice = new Dice(1);
  const { shareBy } = policy.order;
  const casts = Array.from({ length: CASTS }, () =>
    [0, 1, 2].map((at): Actor => ({ args: dice.oneOf(pool), startMs: START + 200 * at, sleepMs: 0, workMs: WORK })),
  );
  const merit = (actors: Actor[]): number => {
    const { tasks } = modelOf(policy, actors);
    const order = ranked(tasks, ({ end }) => -end).reduce((names, { name }) => names + name, "");
    return (
      8 * tasks.filter(({ outcome }) => outcome === "exited").length +
      4 * Number(shareBy >= 0 && new Set(actors.map(({ args }) => args[shareBy])).size === 2) +
      2 * Number(order !== "ABC") +
      Number(order !== "CBA")
    );
  };
  const best = ranked(casts, merit).find((actors) => isSteady(policy, actors));
  const shows = `several spinning processes ${shareBy >= 0 ? "share the CPU by group" : "run in the policy's order"}`;
  return best && { kind: "tasks", name: "order", shows, cast: castOf(policy, best) };
}

/** The soonest, by a task that spins, or else by one that sleeps. */
function endDemo(policy: Policy, pool: Args[], end: string): Demo | undefined {
  const casts = [true, false].flatMap((spins) =>
    pool
      .flatMap((args) => {
        const task = new PolicyTask(policy, args);
        let ms = 0;
        while (ms < LONGEST && task.verdict(spins ? ms : 0, ms) === ALIVE) ms += 100;
        return ms >= 300 && task.verdict(spins ? ms : 0, ms) === end ? [{ args, ms }] : [];
      })
      .sort((a, b) => a.ms - b.ms)
      .slice(0, 10)
      .map(({ args, ms }): Actor[] => [
        { args, startMs: START, sleepMs: spins ? 0 : ms + 500, workMs: spins ? ms + 500 : 100 },
      ]),
  );
  const actors = casts.find((cast) => modelOf(policy, cast).tasks[0]?.outcome === end && isSteady(policy, cast));
  const who = actors?.[0]?.sleepMs ? "a sleeping process" : "a spinning process";
  const shows = `${who} ${end === LEFT ? "becomes an ordinary one" : `is killed as ${end}`}`;
  return actors && { kind: "tasks", name: `end-${end}`, shows, cast: castOf(policy, actors) };
}

function castOf(policy: Policy, actors: Actor[]): Scenario {
  const tasks = actors.map(({ startMs, args, sleepMs, workMs }, at) => worker(at, startMs, args, [sleepMs, workMs]));
  return { ...scenarioOf(policy, tasks), name: "demo" };
}

function modelOf(policy: Policy, actors: Actor[], originMs = 0): Timeline {
  return simulate(castOf(policy, actors), policy, { originMs });
}

/** When each task first has the CPU. */
export function firstRuns({ tasks, slices }: Timeline): (number | undefined)[] {
  return tasks.map((_, at) => slices.find(({ task, from, to }) => task === at && to > from)?.from);
}

function isSteady(policy: Policy, actors: Actor[]): boolean {
  const facts = (model: Timeline): number[] => [
    ...model.tasks.flatMap(({ end, cpu }) => [end, cpu]),
    ...firstRuns(model).map((at) => at ?? -1e9),
  ];
  const ideal = modelOf(policy, actors);
  const changes: ((actor: Actor, at: number) => Partial<Actor>)[] = [
    ...actors.flatMap((_, one) =>
      [-8, 8].map((by) => (actor: Actor, at: number) => ({ startMs: actor.startMs + (at === one ? by : 0) })),
    ),
    ({ workMs }) => ({ workMs: workMs + 8 }),
    ({ workMs }) => ({ workMs: workMs - 8 }),
    ({ sleepMs }) => ({ sleepMs: sleepMs + 5 }),
  ];
  return changes.every((change, trial) => {
    const changed = actors.map((actor, at) => ({ ...actor, ...change(actor, at) }));
    const model = modelOf(policy, changed, 1234 * trial);
    const moved = facts(model);
    return (
      model.tasks.every(({ outcome }, at) => outcome === ideal.tasks[at]?.outcome) &&
      facts(ideal).every((fact, at) => Math.abs(fact - (moved[at] ?? 0)) <= STEADY)
    );
  });
}
