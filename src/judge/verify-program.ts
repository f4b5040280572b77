import type { Policy } from "../policy/policy.ts";
import { parseSamples } from "../policy/samples.ts";
import type { Job, ScenarioJob } from "../spec/job.ts";
import type { Findings } from "./checks.ts";
import { checkDemo } from "./expected-demos.ts";
import { earlierProbes } from "./expected-earlier.ts";
import { checkExpectation, type Probes, probeExpectations } from "./expected-probes.ts";
import { stressExpectations } from "./expected-stress.ts";
import { describeStatus, type GuestRecord } from "./guest-record.ts";
import type { Verdict } from "./verdict.ts";
import { judgeOwnProgram } from "./verify-own.ts";

/** Adds what is known of this program beyond the log's own checks. */
export function judgeProgram(
  verdict: Verdict,
  job: Exclude<Job, ScenarioJob>,
  record: GuestRecord,
  findings: Findings,
  policy: Policy,
): void {
  const [group, name = ""] = job.name.split(/[/ ]/);
  const { status = 0, cut, output } = record;
  if (job.kind === "program" && job.own) {
    judgeOwnProgram(verdict, job, record, findings, policy);
    return;
  }
  if (cut || status !== 0) {
    verdict.checks.push("output");
    findings.add({
      check: "output",
      message: `${cut ? "it did not end in time" : `it ${describeStatus(status)}`}: ${output.at(-1) ?? "no output"}`,
    });
  }
  const argv = job.kind === "program" && Array.isArray(job.argv) ? job.argv : [];
  const probes = (): Probes => {
    if (job.kind !== "program" || !job.revision) return earlierProbes(policy, argv);
    const samples = parseSamples(argv, policy);
    return samples ? probeExpectations(policy, samples) : {};
  };
  const table = group === "probe" ? probes() : group === "stress" ? stressExpectations(policy, argv) : {};
  const expectations = Object.hasOwn(table, name) ? table[name] : undefined;
  // All that is asked of the disk's build is that it ends well.
  if (!expectations && group !== "demo" && job.name !== "disk/build") {
    verdict.checks.push("output");
    findings.add({ check: "output", message: `stf does not know what ${job.name} should print` });
  }
  for (const expectation of expectations ?? []) {
    // A probe's ranges are all times, which show nothing in real time.
    const [line, check, claim, ...wanted] = expectation;
    const judged = job.untimed && group === "probe" ? wanted.filter((want) => typeof want === "number") : wanted;
    if (judged.length === 0 && wanted.length > 0) {
      verdict.notes.push(`in real time it is not checked that ${claim}`);
      continue;
    }
    const finding = checkExpectation([line, check, claim, ...judged], output);
    verdict.checks.push(expectation[1]);
    findings.met(expectation[1]);
    if (finding) findings.add(finding);
  }
  if (group === "demo" && job.kind === "program") {
    const message = checkDemo(name, { policy, job, output, told: verdict.kernel, timed: !job.untimed });
    if (message) findings.add({ check: "output", message });
  }
  if (group !== "probe") {
    verdict.checks.push("output");
    findings.met("output");
  }
  verdict.checks = [...new Set(verdict.checks)];
}
