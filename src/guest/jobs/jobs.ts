import { UserError } from "../../host/errors.ts";
import { simulate } from "../../judge/model/model.ts";
import { endOf } from "../../judge/model/timeline.ts";
import { LEFT } from "../../policy/description.ts";
import type { Policy } from "../../policy/policy.ts";
import { formatSamples, probeSamples, probeTimes } from "../../policy/samples.ts";
import { PolicyTask } from "../../policy/task.ts";
import { type Calls, type Job, numbersOf, type ScenarioJob } from "../../spec/job.ts";
import { type Args, INT_MAX } from "../../spec/parameters.ts";
import { LIMITS, type Scenario } from "../../spec/scenario/scenario.ts";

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

/** The rules that no scenario can express. */
export function probeJobs(calls: Calls, policy: Policy): Job[] {
  const samples = probeSamples(policy);
  const { outspin, outsleep, rest, span } = probeTimes(policy, samples);
  const [set, get, ...results] = numbersOf(calls, policy.calls.results);
  const words = [set, get, formatSamples(samples), outspin, outsleep, rest, span, ...results].map(String);
  const probes = ["arguments", "calls", "family", "members", "changes", "times", "sharing"].map(
    (name): Job => ({
      kind: "program",
      name: `probe/${name}`,
      argv: ["/stf/probe", name, ...words],
      uid: 0,
      limitMs: 20_000,
      revision: 2,
    }),
  );
  return [{ kind: "init-call", name: "probe/init", args: samples.lasting }, ...probes];
}
