import { UserError } from "../host/errors.ts";
import { simulate } from "../judge/model.ts";
import { endOf } from "../judge/timeline.ts";
import { LEFT } from "../policy/description.ts";
import type { Policy } from "../policy/policy.ts";
import { formatSamples, samplesOf } from "../policy/samples.ts";
import { PolicyTask } from "../policy/task.ts";
import { type Calls, type Job, type ProgramJob, resultNumber, type ScenarioJob } from "../spec/job.ts";
import { type Args, INT_MAX } from "../spec/parameters.ts";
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
  const lastDeadline = model.tasks.reduce(
    (last, { start, deadlineMs = 0 }) => Math.max(last, start / 1000 + deadlineMs),
    endMs,
  );
  return {
    kind: "scenario",
    name: scenario.name,
    scenario,
    endMs,
    limitMs: Math.min(Math.min(lastDeadline, endMs + 60_000) + 2000, scenario.durationMs ?? Infinity),
    slices: model.slices.length,
    limits: scenario.tasks.map(({ args }) => limitsOf(policy, args)),
    ...(policy.ends.names.includes(LEFT) && { mayLeave: true }),
  };
}

function limitsOf(policy: Policy, args: Args): [timeMs: number, cpuMs: number] {
  if (!policy.accepts(args)) return [INT_MAX, INT_MAX];
  const task = new PolicyTask(policy, args);
  const cpuMs = Math.min(task.cpuLimit(), INT_MAX);
  const isFixed = task.timeLimit() === task.timeLimit(Math.max(0, cpuMs - 1));
  return [isFixed ? Math.min(task.timeLimit(), INT_MAX) : INT_MAX, cpuMs];
}

export function probeJob(name: string, calls: Calls, more: string[] = []): ProgramJob {
  return {
    kind: "program",
    name: `probe/${name}`,
    argv: ["/stf/probe", name, String(calls.set), String(calls.get), ...more],
    uid: 0,
    limitMs: 20_000,
  };
}

/** The rules that no scenario can express. */
export function probeJobs(calls: Calls, policy: Policy): Job[] {
  const init = { kind: "init-call", name: "probe/init" } as const;
  const known = ["calls", "family", "changes", "sharing"].map((name) => probeJob(name, calls));
  if (policy.order.inSeconds && policy.calls.results.length === 0) return [init, ...known];

  const samples = samplesOf(policy);
  const watchMs = Math.floor(Math.min(new PolicyTask(policy, samples.brief).timeLimit(), 6000));
  const numbers = policy.calls.results.map((_, at) => resultNumber(calls, at));
  const any = (name: string): Job =>
    probeJob(name, calls, [formatSamples(samples), ...[watchMs, ...numbers].map(String)]);
  if (policy.order.inSeconds) return [init, ...known, any("times")];
  return [{ ...init, args: samples.lasting }, ...["arguments", "members", "times", "sharing"].map(any)];
}
