import { UserError } from "../host/errors.ts";
import { simulate } from "../judge/model.ts";
import { endOf } from "../judge/timeline.ts";
import type { Policy } from "../policy/policy.ts";
import type { Calls, Job, ProgramJob, ScenarioJob } from "../spec/job.ts";
import { LIMITS, type Scenario } from "../spec/scenario.ts";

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
