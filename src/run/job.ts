import { simulate } from "../model/simulate.ts";
import { endOf } from "../model/timeline.ts";
import type { Policy } from "../policy/policy.ts";
import { LIMITS, type Scenario } from "../scenario/scenario.ts";
import type { Calls } from "../source/kernels.ts";
import { UserError } from "../support/errors.ts";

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
  callAsOrdinary?: boolean;
}

export interface ProgramJob {
  kind: "program";
  /** "probe/...", "stress/..." and "demo/..." have expectations in src/verify. */
  name: string;
  argv: string[];
  uid: number;
  limitMs: number;
  /** A user's program: how it ends is its own business. */
  own?: boolean;
  /** It computes for real, so it needs a machine with slower instructions. */
  computes?: boolean;
  /** It waits for the disk. */
  paced?: boolean;
  /** It runs in real time, so the host's hiccups are in every interval of its log. */
  untimed?: boolean;
  quiet?: boolean;
  interactive?: boolean;
}

export interface InitCallJob {
  kind: "init-call";
  name: string;
}

/** One thing for the guest to do. */
export type Job = (ScenarioJob | ProgramJob | InitCallJob) & {
  /** In a saved run: how many numbered lines dmesg had. Their numbers cannot show a loss at either end. */
  logLines?: number;
};

export const NOBODY = 65534;

export function scenarioJob(scenario: Scenario, policy: Policy): ScenarioJob {
  const model = simulate(scenario, policy);
  const endMs = Math.ceil(endOf(model) / 1000);
  if (endMs > LIMITS.bootedMs || model.slices.length > LIMITS.bootedSlices) {
    const excess =
      endMs > LIMITS.bootedMs ? `lasts ${Math.round(endMs / 1000)} s` : `switches tasks ${model.slices.length} times`;
    const limits = `${LIMITS.bootedMs / 1000} s and ${LIMITS.bootedSlices} switches`;
    throw new UserError(
      `scenario "${scenario.name}" ${excess}; the limits for a boot are ${limits}`,
      'Shorten it, or use "stf simulate".',
    );
  }
  // Long enough to see every deadline that a wrong kernel might run into, within reason.
  const lastDeadline = scenario.tasks.reduce(
    (last, task) => Math.max(last, task.startMs + task.deadlineS * 1000),
    endMs,
  );
  return {
    kind: "scenario",
    name: scenario.name,
    scenario,
    endMs,
    limitMs: Math.min(lastDeadline, endMs + 60_000) + 2000,
    slices: model.slices.length,
  };
}

export function probeJob(name: string, calls: Calls): ProgramJob {
  return {
    kind: "program",
    name: `probe/${name}`,
    argv: ["/stf/probe", name, String(calls.set), String(calls.get)],
    uid: 0,
    limitMs: 20_000,
  };
}

/** The rules that no scenario can express. */
export function probeJobs(calls: Calls): Job[] {
  return [
    { kind: "init-call", name: "probe/init" },
    ...["calls", "family", "changes", "sharing"].map((name) => probeJob(name, calls)),
  ];
}
