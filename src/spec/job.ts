// What a guest can be asked to do.
import type { Args } from "./parameters.ts";
import type { Scenario } from "./scenario/scenario.ts";

/** System call numbers. */
export interface Calls {
  set: number;
  get: number;
  /** Of the calls that return a computed value. By default they follow those two. */
  results?: number[];
  /** For a class that a task enters by sched_setscheduler, after the call that joins. */
  entry?: { policy: number; priority: number };
}

/** The numbers of a policy's calls, in their order. */
export function numbersOf(calls: Calls, results: readonly string[]): number[] {
  return [
    calls.set,
    calls.get,
    ...results.map((_, at) => calls.results?.[at] ?? Math.max(calls.set, calls.get) + 1 + at),
  ];
}

export function callsOf([set = 0, get = set + 1, ...results]: number[]): Calls {
  return { set, get, ...(results.length > 0 && { results }) };
}

/** From the numbers that are known, which include the setter's or the getter's. The others are taken to follow on. */
export function completeCalls([set, get, ...results]: (number | undefined)[]): Calls {
  const pair = [set ?? (get ?? 0) - 1, get ?? (set ?? 0) + 1];
  return callsOf([...pair, ...results.map((number, at) => number ?? Math.max(...pair) + 1 + at)]);
}

export interface ScenarioJob {
  kind: "scenario";
  name: string;
  scenario: Scenario;
  /** When the model has it end. */
  endMs: number;
  /** When the runner gives up on the tasks that are left. */
  limitMs: number;
  /** The stretches of CPU time to expect, which size the guest's buffers. */
  slices: number;
  /** For each task, as PlanTask has them. By default, its deadline and its runtime. */
  limits?: [timeMs: number, cpuMs: number][];
  mayLeave?: boolean;
  callAsOrdinary?: boolean;
  /** As PlanScenario has them. */
  backgroundFromMs?: number;
  survivors?: number;
  /** For each task, as PlanTask has it. */
  spentMs?: number[];
}

export interface ProgramJob {
  kind: "program";
  /** "probe/...", "stress/..." and "demo/..." have expectations in src/judge/expected-*.ts. */
  name: string;
  argv: string[];
  uid: number;
  limitMs: number;
  /** A user's program: how it ends is its own business. */
  own?: boolean;
  /** Of a probe: which lines it prints. A run that an earlier stf saved has none. */
  revision?: 2;
  /** Of a demo with several processes or an end to show: those processes, as the text of a scenario. */
  cast?: string;
  /** Only in a run that an earlier stf saved: the demo had nothing of a handout's, and printed no S. */
  derived?: boolean;
  /** It computes for real, so it needs a machine with slower instructions. */
  computes?: boolean;
  /** It waits for the disk. */
  paced?: boolean;
  quiet?: boolean;
  interactive?: boolean;
}

export interface InitCallJob {
  kind: "init-call";
  name: string;
  /** Arguments that the policy accepts. */
  args: Args;
}

/** One thing for the guest to do. */
export type Job = (ScenarioJob | ProgramJob | InitCallJob) & {
  /** In a saved run: how many numbered lines dmesg had. Their numbers cannot show a loss at either end. */
  logLines?: number;
  /** It runs in real time, so the host's hiccups are in every interval of its log. */
  untimed?: boolean;
};
