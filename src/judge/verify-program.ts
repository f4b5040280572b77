import type { InitCallJob, ProgramJob } from "../spec/job.ts";
import type { Findings } from "./checks.ts";
import { checkDemo } from "./expected-demos.ts";
import { checkExpectation, PROBES } from "./expected-probes.ts";
import { STRESS } from "./expected-stress.ts";
import type { GuestRecord } from "./guest-record.ts";
import { SIGKILL } from "./seen.ts";
import type { Verdict } from "./verdict.ts";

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
    verdict.notes.push(
      cut
        ? `the program was stopped at its time limit of ${job.limitMs / 1000} s`
        : `the program ${describeStatus(status)}`,
    );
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
    if (finding) findings.add(finding);
  }
  if (group === "demo") {
    const message = checkDemo(name, output, verdict.kernel);
    if (message) findings.add({ check: "output", message });
  }
  if (group !== "probe") verdict.checks.push("output");
  verdict.checks = [...new Set(verdict.checks)];
}

function describeStatus(status: number): string {
  const signal = status & 0x7f;
  if (signal === 0) return `exited with status ${status >> 8}`;
  return signal === SIGKILL ? "was killed by SIGKILL" : `was ended by signal ${signal}`;
}
