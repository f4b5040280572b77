// The demos that follow from a policy's file. A seed fixes them, so the guest's sources and the judge agree.
import { seeded } from "../host/random.ts";
import { ALIVE, LEFT } from "../policy/description.ts";
import type { Policy } from "../policy/policy.ts";
import { samplesOf } from "../policy/samples.ts";
import { PolicyTask } from "../policy/task.ts";
import { Dice } from "../spec/dice.ts";
import { type Args, formatCArgs } from "../spec/parameters.ts";
import type { ScenarioTask } from "../spec/scenario.ts";
import { everydayArgs, refusedArgs, scenarioOf, worker } from "./grade-draw.ts";
import { simulate } from "./model.ts";
import type { Timeline } from "./timeline.ts";

/** A process that joins, sleeps if it is to, spins, and exits. Times are milliseconds. */
export interface Actor {
  args: Args;
  startMs: number;
  sleepMs: number;
  workMs: number;
}

/** `kind` names its template in templates/demos/. */
export type Demo = { name: string; shows: string } & (
  | { kind: "params"; args: Args; spinMs: number }
  | { kind: "errors"; args: Args; refused: string[] }
  | { kind: "takeover" | "starvation"; args: Args }
  | { kind: "tasks"; actors: Actor[]; model: Timeline }
);

/** The first process joins here, when all are forked. */
const START = 100;
const WORK = 600;
/** params spins twice for this long. */
const SPIN = 800;
const CASTS = 60;
/** An end is shown only if it comes within this time. */
const LONGEST = 12_000;
/** takeover and starvation need a task that lives for this long. */
const LASTING = 2000;
/** A demo's forks and its printing take time. That must move no result by more than this, in microseconds. */
const STEADY = 40_000;

/** A demo for which no arguments are found is left out. */
export function demosOf(policy: Policy): Demo[] {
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
  const [lasting] = pool.filter((args) => lasts(policy, args)).sort((a, b) => merit(b) - merit(a));
  const args = lasting ?? samples.lasting;
  const { set, get, results } = policy.calls;
  const refused = [
    ...refusedArgs(policy, args).map((bad) => `${set}(${formatCArgs(policy.parameters, bad)})`),
    ...[`${get}(NULL)`, `${get}(0x1000)`, ...results.map((name) => `${name}()`)],
  ];
  const gives = results.length > 0 ? ", and what the other calls give" : "";
  const demos: (Demo | undefined)[] = [
    { kind: "params", name: "params", shows: `the parameters${gives}`, args, spinMs: lasting ? SPIN : 10 },
    lasting && { kind: "takeover", name: "takeover", shows: "the policy takes a process over from CFS", args },
    orderDemo(policy, pool),
    ...policy.ends.names.map((end) => endDemo(policy, pool, end)),
    lasting && { kind: "starvation", name: "starvation", shows: "ordinary processes still run", args },
    { kind: "errors", name: "errors", shows: "what the system calls refuse", args, refused },
  ];
  return demos.filter((demo) => demo !== undefined);
}

function lasts(policy: Policy, args: Args): boolean {
  const task = new PolicyTask(policy, args);
  return [0, 0.1, 0.25, 0.5, 0.75, 1].every((part) =>
    [0, 200].every((waited) => task.verdict(part * LASTING, part * LASTING + waited) === ALIVE),
  );
}

/** The best has tasks that all do their work, and end in an order that neither a queue nor a stack would give. */
function orderDemo(policy: Policy, pool: Args[]): Demo | undefined {
  const dice = new Dice(seeded(1));
  const { shareBy } = policy.order;
  const casts = Array.from({ length: CASTS }, () => {
    const actors = [0, 1, 2].map(
      (at): Actor => ({ args: dice.oneOf(pool), startMs: START + 200 * at, sleepMs: 0, workMs: WORK }),
    );
    const { tasks } = modelOf(policy, actors);
    const order = endOrder(tasks).join("");
    const merit =
      8 * tasks.filter(({ outcome }) => outcome === "exited").length +
      4 * Number(shareBy >= 0 && new Set(actors.map(({ args }) => args[shareBy])).size === 2) +
      2 * Number(order !== "ABC") +
      Number(order !== "CBA");
    return { actors, merit };
  });
  const best = casts.sort((a, b) => b.merit - a.merit).find(({ actors }) => isSteady(policy, actors));
  const shows = `several spinning processes ${shareBy >= 0 ? "share the CPU by group" : "run in the policy's order"}`;
  return best && { kind: "tasks", name: "order", shows, actors: best.actors, model: modelOf(policy, best.actors) };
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
  return actors && { kind: "tasks", name: `end-${end}`, shows, actors, model: modelOf(policy, actors) };
}

function endOrder(tasks: Timeline["tasks"]): string[] {
  return tasks.toSorted((a, b) => a.end - b.end).map(({ name }) => name);
}

function modelOf(policy: Policy, actors: Actor[], originMs = 0): Timeline {
  const tasks = actors.map(
    ({ startMs, args, sleepMs, workMs }, at): ScenarioTask => worker(at, startMs, args, sleepMs, workMs),
  );
  return simulate(scenarioOf(policy, "demo", tasks), policy, { originMs });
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
