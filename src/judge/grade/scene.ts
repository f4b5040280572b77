// What a scenario's tasks really got, step by step: in a guest, or in the model. Times are milliseconds.
import { ALIVE } from "../../policy/description.ts";
import type { Policy } from "../../policy/policy.ts";
import type { Scenario, ScenarioTask } from "../../spec/scenario/scenario.ts";
import { workOf } from "../cases/draw.ts";
import type { Run } from "../log/guest-record.ts";
import { simulate } from "../model/model.ts";
import { ORDINARY, slicesByTask } from "../model/timeline.ts";
import type { Evidence } from "./evidence.ts";
import { type Judgement, unmeasured } from "./judgement.ts";

/** A time may be this far off without a word. */
export const PROMPT = 250;
/** Up to this it gets a remark: a handout gives no quantum, and counts its deadlines in whole seconds. */
export const TOLERATED = 1000;
export const STEP = 50;

/** A scenario as the grader runs it. */
export interface Case {
  scenario: Scenario;
  /** Whoever is alive then is left unfinished. */
  limitMs: number;
  /** More time for a kernel in which the tasks get their CPU time later than in the model. */
  spareMs?: number;
  /** These are as ScenarioJob has them. */
  survivors?: number;
  backgroundFromMs?: number;
  spentMs?: number[];
}

export interface Life {
  plan: ScenarioTask;
  /** Infinity if it never got to call. */
  called: number;
  /** The CPU time that it had used by then. */
  spent: number;
  /** Its CPU time in each step. */
  got: Float64Array;
  sleeps: [from: number, to: number][];
  /** When its work was done, or else when it died. It may have to wait for more of the CPU to exit. */
  done: number;
  /** Infinity if it outlived the scenario. */
  end: number;
  /** It exited by itself, as far as can be told. */
  hasFinished?: boolean;
  /** Its wait status, and its CPU clock at its end. */
  status?: number | undefined;
  clock?: number | undefined;
}

export interface Scene {
  lives: Life[];
  /** What one ordinary spinner got in each step, on average. */
  ordinary: Float64Array;
  spinners: number;
}

export function jobsOf(cases: Case[]): string[] {
  return cases.map(({ scenario }) => scenario.name);
}

export function ms(time: number): string {
  return `${Math.round(time)} ms`;
}

export function sum(steps: Float64Array, fromMs = 0, toMs = Infinity): number {
  const part = steps.subarray(Math.ceil(fromMs / STEP), Math.min(steps.length, Math.floor(toMs / STEP)));
  return part.reduce((total, each) => total + each, 0);
}

export function isAsleep({ sleeps }: Life, fromMs: number, toMs = fromMs): boolean {
  return sleeps.some(([from, to]) => from <= toMs && to > fromMs);
}

/** The least and the most by which the one has been ahead of the other in CPU time, until then. */
function leadsOf({ got }: Life, { got: other }: Life, untilMs = Infinity): [least: number, most: number] {
  let [lead, least, most] = [0, 0, 0];
  for (let step = 0; step < got.length && step * STEP < untilMs; step++) {
    lead += (got[step] ?? 0) - (other[step] ?? 0);
    least = Math.min(least, lead);
    most = Math.max(most, lead);
  }
  return [least, most];
}

/** The widest gap between what a task has had by some moment in the one and in the other. */
export function distance(a: Scene, b: Scene): number {
  return Math.max(0, ...a.lives.flatMap((life, at) => leadsOf(life, b.lives[at] as Life).map(Math.abs)));
}

/** How far the two tasks' CPU times swing apart, while both are at work. */
export function swingOf({ lives: [a, b] }: Scene): number {
  const [least, most] = a && b ? leadsOf(a, b, Math.min(a.done, b.done)) : [0, 0];
  return most - least;
}

function inSteps(runs: Run[], limitMs: number, among = 1): Float64Array {
  const steps = new Float64Array(Math.ceil(limitMs / STEP));
  for (const run of runs) {
    const [from, to] = [run.from / 1000, Math.min(run.to / 1000, limitMs)];
    for (let at = Math.floor(from / STEP); at * STEP < to; at++)
      steps[at] = (steps[at] ?? 0) + (Math.min(to, (at + 1) * STEP) - Math.max(from, at * STEP)) / among;
  }
  return steps;
}

/** A spinner looks at the clock between strides, and misses the one in which it loses the CPU. spin.c has their lengths. */
function withLastStride(runs: Run[]): Run[] {
  return runs.map(({ from, to }) => ({ from, to: to + (to - from > 20_000 ? 5000 : 200) }));
}

export function guestScene({ job, record }: Evidence): Scene {
  if (job.kind !== "scenario") throw new Error(`"${job.name}" is no scenario`);
  const { tasks, background } = job.scenario;
  const deaths = [...record.tasks.values()].flatMap(({ death }) => (death ? death.at / 1000 : []));
  const isOverEarly = job.survivors && deaths.length >= tasks.length - job.survivors;
  const overMs = isOverEarly ? Math.min(job.limitMs, Math.max(...deaths) + PROMPT) : job.limitMs;
  const lives = tasks.map((plan, index): Life => {
    const { calledAt = Infinity, death, runs, sleeps = [] } = record.task(index);
    const [got, end] = [inSteps(withLastStride(runs), overMs), (death?.at ?? Infinity) / 1000];
    const hasFinished = death?.status === 0 && plan.steps.at(-1)?.kind === "exit" && sum(got) > workOf(plan) / 2;
    return {
      plan,
      called: calledAt / 1000,
      spent: job.spentMs?.[index] ?? 0,
      got,
      sleeps: sleeps.map(({ from, to }) => [from / 1000, to / 1000]),
      done: hasFinished ? (runs.at(-1)?.to ?? 0) / 1000 : end,
      end,
      hasFinished,
      status: death?.status,
    };
  });
  const ordinary = inSteps(withLastStride(record.background), overMs, background);
  // A kernel's own CPU clock may be wrong, so it is believed only for time in which nobody saw itself run.
  for (const [index, life] of lives.entries()) {
    const unseen = ordinary.map((time, step) => {
      const [from, to] = [step * STEP, (step + 1) * STEP];
      const seen = lives.reduce((total, { got }) => total + (got[step] ?? 0), time * background);
      return from < life.called || to > life.end || isAsleep(life, from, to) ? 0 : Math.max(0, STEP - seen);
    });
    const { death } = record.task(index);
    life.clock = death && Math.min(death.cpu / 1000, sum(life.got) + sum(unseen));
  }
  return { lives, ordinary, spinners: background };
}

/** Why the record cannot show what its scenario is about, if it cannot. */
export function unfit({ job, record }: Evidence): Judgement | undefined {
  const tasks = job.kind === "scenario" ? job.scenario.tasks.map(({ name }, at) => ({ name, ...record.task(at) })) : [];
  const refused = tasks.find(({ returned }) => returned);
  const why =
    (record.overflow && "the tasks took more turns than the guest's record holds") ||
    (refused && `${refused.name}'s call gave ${refused.returned}`) ||
    (tasks[0] && tasks[0].calledAt === undefined && `${tasks[0].name} never got the CPU to make its call`);
  return why ? unmeasured(`in "${job.name}", ${why}`) : undefined;
}

/** The model's run, in which no task is refused or ended. Until an end is due, it is that of a kernel with any ends. */
export function modelScene({ scenario, limitMs, spentMs }: Case, policy: Policy): Scene {
  const ends = { names: [], budgeted: false, watched: false, timeLimit: -1 };
  const endless: Policy = { ...policy, accepts: () => true, verdict: () => ALIVE, ends };
  const timeline = simulate({ durationMs: limitMs, ...scenario }, endless);
  const lanes = slicesByTask(timeline);
  const lives = timeline.tasks.map(({ start, end, outcome }, index): Life => {
    const [plan, runs] = [scenario.tasks[index] as ScenarioTask, lanes[index] ?? []];
    const over = outcome === "unfinished" ? Infinity : end / 1000;
    const [called, got, sleeps] = [start / 1000, inSteps(runs, limitMs), sleepsOf(plan, runs)];
    return { plan, called, spent: spentMs?.[index] ?? 0, got, sleeps, done: over, end: over };
  });
  const ordinary = timeline.slices.filter(({ task }) => task === ORDINARY);
  return { lives, ordinary: inSteps(ordinary, limitMs, scenario.background), spinners: scenario.background };
}

/** Each begins when the spins before it are done. */
function sleepsOf({ startMs, steps }: ScenarioTask, runs: Run[]): Life["sleeps"] {
  let spun = 0;
  return steps.flatMap((step): Life["sleeps"] => {
    if (step.kind === "spin") spun += step.ms * 1000;
    if (step.kind !== "sleep") return [];
    let left = spun;
    const last = runs.find(({ from, to }) => {
      left -= to - from;
      return left <= 0;
    });
    const from = spun === 0 ? startMs : last ? (last.to + left) / 1000 : Infinity;
    return [[from, from + step.ms]];
  });
}
