import type { Cases, CheckName, Finding } from "./checks.ts";
import type { Claims } from "./claims.ts";
import type { Stop } from "./log/saved-run.ts";
import type { Timeline } from "./model/timeline.ts";

export type Status = "passed" | "failed" | "incomplete" | Stop["status"];

export interface LogLine {
  number: number;
  text: string;
  /** When a kernel that is run as it is printed it, on the job's clock. */
  at?: number;
}

/** The judgement on one job. Times are microseconds from the job's start. */
export interface Verdict {
  name: string;
  kind: "scenario" | "program" | "log";
  /** The kernel was run as it is, and `dmesg` is in its own words. */
  asIs?: boolean;
  status: Status;
  /** Why there is no full judgement, or why a suite fails whose jobs all passed. */
  cause?: string;
  consoleTail?: string[];
  where?: Stop["where"];
  /** The checks that were made. One passed if it met a case and has no finding. */
  checks: CheckName[];
  /** What they claim under the job's policy. */
  claims?: Claims;
  cases: Cases;
  /** The first of each check; the first of all is the divergence. */
  findings: Finding[];
  notes: string[];
  /** What happened in the guest. */
  kernel: Timeline;
  model?: Timeline;
  closeCalls: string[];
  /** What the log's clock read at the job's start. */
  zero: number;
  /** The policy's lines: all of them, or the first thousands and those around the divergence. */
  dmesg: LogLine[];
  /** A program's output. */
  output: string[];
}

export function allPassed(verdicts: Verdict[]): boolean {
  return verdicts.length > 0 && verdicts.every((verdict) => verdict.status === "passed");
}
