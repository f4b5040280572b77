import type { InitCallJob, ProgramJob } from "../spec/job.ts";
import type { Findings } from "./checks.ts";
import { checkDemo } from "./expected-demos.ts";
import { checkExpectation, PROBES } from "./expected-probes.ts";
import { STRESS } from "./expected-stress.ts";
import type { GuestRecord } from "./guest-record.ts";
import { describeStatus } from "./seen.ts";
import type { Verdict } from "./verdict.ts";
import { judgeOwnProgram } from "./verify-own.ts";

/** Adds what is known of this program beyond the log's own checks. */
export function judgeProgram(
  verdict: Verdict,
  job: ProgramJob | InitCallJob,
  record: GuestRecord,
  findings: Findings,
): void {
  const [group, name = ""] = job.name.split(/[/ ]/);
  const { status = 0, cut, output } = record;
  if (job.kind === "program" && job.own) {
    judgeOwnProgram(verdict, job, record, findings);
    return;
  }
  if (cut || status !== 0) {
    verdict.checks.push("output");
    findings.add({
      check: "output",
      message: `${cut ? "it did not end in time" : `it ${describeStatus(status)}`}: ${output.at(-1) ?? "no output"}`,
    });
  }
  const table = group === "probe" ? PROBES : group === "stress" ? STRESS : {};
  for (const expectation of Object.hasOwn(table, name) ? (table[name] ?? []) : []) {
    const finding = checkExpectation(expectation, output);
    verdict.checks.push(expectation[1]);
    findings.met(expectation[1]);
    if (finding) findings.add(finding);
  }
  if (group === "demo") {
    const message = checkDemo(name, output, verdict.kernel);
    if (message) findings.add({ check: "output", message });
  }
  if (group !== "probe") {
    verdict.checks.push("output");
    findings.met("output");
  }
  verdict.checks = [...new Set(verdict.checks)];
}
