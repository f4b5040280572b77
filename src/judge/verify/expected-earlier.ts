// The probes and demos in a run that an earlier stf saved. Its jobs do not say all that they were to show.
import type { Policy } from "../../policy/policy.ts";
import { parseSamples, type Samples } from "../../policy/samples.ts";
import type { ProgramJob } from "../../spec/job.ts";
import { parseScenarios } from "../../spec/scenario/parse.ts";
import type { Scenario } from "../../spec/scenario/scenario.ts";
import { demosOf } from "../cases/demos.ts";
import { EINVAL, type Expectation, type Probes, probeExpectations } from "./expected-probes.ts";

/** A probe that was given no samples called with a deadline and a runtime of its own. These have the same effects. */
const BUILT_IN: Samples = { lasting: [9, 4000], brief: [1, 50], extreme: [], refused: [], others: [] };

const CASTS = new Map([
  [
    "order",
    "[{D: 20s, T: 900ms, name: C, steps: [sleep: 200ms]}, {D: 10s, T: 600ms, name: A, steps: [sleep: 300ms]}, {D: 5s, T: 300ms, name: B, steps: [sleep: 400ms]}]",
  ],
  ["deadline", "[{D: 2s, T: 1500ms, name: A}, {D: 1s, T: 900ms, name: B, start: 1200ms}]"],
  ["handout", "[{D: 30s, T: 10s, name: P0}, {D: 20s, T: 5s, name: P1, start: 5s}]"],
]);

export function earlierCast(policy: Policy, { derived }: ProgramJob, name: string): Scenario | undefined {
  if (!derived) return CASTS.has(name) ? parseScenarios(`tasks: ${CASTS.get(name)}`, name, policy)[0] : undefined;
  const demo = demosOf(policy, []).find((each) => each.name === name);
  return demo?.kind === "tasks" ? demo.cast : undefined;
}

export function earlierProbes(policy: Policy, argv: string[]): Probes {
  const samples = parseSamples(argv, policy);
  const probes = probeExpectations(policy, samples ?? BUILT_IN);
  const pick = (from: Probes, ...names: string[]): Expectation[] =>
    Object.values(from).flatMap((all) => all.filter(([line]) => names.includes(line)));
  const pointers = pick(probes, "get-null", "get-unmapped");
  if (samples) {
    const lasting = probeExpectations(policy, { ...samples, brief: samples.lasting });
    return {
      ...probes,
      arguments: [...(probes.arguments ?? []), ...pick(probes, "get-ordinary", "get-after-second"), ...pointers],
      members: pick(lasting, "child", "thread", "after-exec", "after-nice", "from-real-time", "after-setscheduler"),
    };
  }
  const attempts = (claim: string, result: number, ...lines: string[]): Expectation[] =>
    lines.map((line) => [line, "calls", `the call with ${line} ${claim}`, result]);
  const refused = ["zero-deadline", "negative-deadline", "zero-runtime", "negative-runtime", "runtime-over-deadline"];
  return {
    ...probes,
    calls: [
      ...attempts("gets EINVAL", EINVAL, ...refused, "huge-runtime-over-deadline"),
      ...attempts("is accepted", 0, "runtime-equals-deadline", "deadline-past-32-bits", "int-max"),
      ["get-ordinary", "calls", "an ordinary task gets zeros", 0, 0, 0],
      ["get-declared", "calls", "a task gets its values as declared", 0, 9, 4000],
      ["get-after-refusal", "calls", "a refused call changes nothing", 0, 9, 4000],
      ...pick({ calls: probes.calls ?? [] }, "unprivileged", "second-call"),
      ...pointers,
    ],
    family: [
      ["child-params", "membership", "a child has no parameters", 0, 0, 0],
      ["child-policy", "membership", "a child's policy is SCHED_OTHER", 0],
      ["thread-params", "membership", "a new thread has no parameters", 0, 0, 0],
      ["exec-params", "membership", "exec keeps the parameters", 0, 6, 700],
      ...pick(probes, "child-status"),
    ],
    changes: [
      ["left-params", "membership", "sched_setscheduler clears the parameters", 0, 0, 0],
      ...pick(probes, "setscheduler", "nice-setparam", "real-time-joins", "boost-contended", "boosted", "stopped"),
    ],
  };
}
