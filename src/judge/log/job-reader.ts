// One job's part of a log: the guest's record, the host's word on why it stopped, and the kernel's complaints.
import type { Policy } from "../../policy/policy.ts";
import type { Job } from "../../spec/job.ts";
import { Findings } from "../checks.ts";
import type { Timeline } from "../model/timeline.ts";
import type { Verdict } from "../verdict.ts";
import { GUEST_PREFIX, GuestRecord } from "./guest-record.ts";
import { isTrouble } from "./kernel-line.ts";
import { parseStop, STOP_PREFIX, type Stop } from "./saved-run.ts";

/** What the judges of one job share: they read the record, and add to the findings and the verdict. */
export interface Judging {
  policy: Policy;
  record: GuestRecord;
  findings: Findings;
  verdict: Verdict;
}

export class JobReader {
  readonly record = new GuestRecord();
  readonly findings = new Findings();
  /** Why the job did not get to its end. */
  stop: Stop | undefined;

  read(text: string, number: number): void {
    if (text.startsWith(GUEST_PREFIX)) this.record.read(text.slice(GUEST_PREFIX.length));
    else if (text.startsWith(STOP_PREFIX)) this.stop = parseStop(text, `line ${number}`);
    else this.readKernel(text, number);
  }

  protected readKernel(text: string, number: number): void {
    if (isTrouble(text)) this.findings.add({ check: "health", line: number, message: text.trim() });
  }

  /** A verdict that only knows of the kernel's health so far. Without a job, the lines were a bare dmesg. */
  protected begin(name: string, job: Job | undefined, kernel: Timeline): Verdict {
    const { zero, output } = this.record;
    const kind = job ? (job.kind === "scenario" ? "scenario" : "program") : "log";
    this.findings.judge("health");
    const empty = { findings: [], notes: [], closeCalls: [], dmesg: [] };
    return {
      name,
      kind,
      status: "passed",
      checks: [],
      cases: this.findings.cases,
      kernel,
      zero,
      output,
      ...empty,
    };
  }

  /** Gives the verdict its findings and its status. `missing`: why it could not be judged in full. */
  protected conclude(judged: Verdict, missing: string | undefined): Verdict {
    const { stop, record } = this;
    const verdict = { ...judged, checks: [...this.findings.made], findings: this.findings.list() };
    if (stop) return { ...verdict, ...stop };
    if (record.error) return { ...verdict, status: "crashed", cause: `the guest's runner gave up: ${record.error}` };
    if (verdict.findings.length === 0)
      return missing ? { ...verdict, status: "incomplete", cause: missing, checks: [] } : verdict;
    if (missing) verdict.notes.push(`incomplete too: ${missing}`);
    return { ...verdict, status: "failed" };
  }
}
