// Judges a whole log: a run that stf saved, or a bare dmesg.

import { UserError } from "../../host/errors.ts";
import type { Policy } from "../../policy/policy.ts";
import { isRecordLine } from "../log/guest-record.ts";
import { type KernelLine, parseKernelLine } from "../log/kernel-line.ts";
import {
  hasMargin,
  JOB_PREFIX,
  parseHeader,
  parseJob,
  RUN_PREFIX,
  type RunHeader,
  withoutMargin,
} from "../log/saved-run.ts";
import { cleanLine } from "../log/terminal.ts";
import type { Verdict } from "../verdict.ts";
import { AsIsVerifier } from "./as-is.ts";
import { unexercised } from "./coverage.ts";
import { JobVerifier } from "./job.ts";

export interface LogSource {
  /** The log's name, for errors and for the verdict on a bare dmesg. */
  file: string;
  /** Finds the policy that the log names. A saved run also has its source. */
  policyFor(name: string, source: string | undefined): Promise<Policy>;
  /** False for a log that was taken in real time, where the host's hiccups are in every interval. */
  timed: boolean;
}

export interface JudgedLog {
  header: RunHeader | undefined;
  policy: Policy;
  verdicts: Verdict[];
}

const HEADLESS = "the run's first line is missing";
const REAL_TIME = "if this log was taken in an ordinary QEMU, whose times are not exact, give --real-time";

export async function verifyLog(lines: Iterable<string>, { file, policyFor, timed }: LogSource): Promise<JudgedLog> {
  const verdicts: Verdict[] = [];
  let header: RunHeader | undefined;
  let policy: Policy | undefined;
  /** `first`: the line that began a bare dmesg. */
  let current: { name: string; verifier: JobVerifier | AsIsVerifier; first?: KernelLine } | undefined;
  /** What is missing of the run itself, beside the lines of its jobs. */
  let missing: string | undefined;
  let [number, jobs, firstOfRun, margin] = [0, 0, 0, false];
  let allTimed = timed;
  const finishJob = (): void => {
    const verdict = current?.verifier.finish(current.name);
    if (verdict && !current?.first) verdicts.push(verdict);
    // Without its job's line, a saved run's dmesg would pass with no second witness.
    else if (verdict && current?.first && !missing) verdicts.push(withDmesgNotes(verdict, current.first, timed));
    current = undefined;
  };
  const finishRun = (): void => {
    finishJob();
    if (header && jobs < header.jobs) missing ??= `only ${jobs} of the run's ${header.jobs} jobs are here`;
    const checks = missing ? [] : unexercised(header?.mustExercise ?? [], verdicts.slice(firstOfRun), allTimed);
    if (policy && checks.length > 0) {
      const blank = new JobVerifier(undefined, policy, true).finish("suite");
      const cause = `not exercised by any job: ${checks.join(", ")}`;
      verdicts.push({ ...blank, kind: "program", status: "failed", cause, checks });
    }
    [jobs, firstOfRun, allTimed] = [0, verdicts.length, timed];
  };

  for (const raw of lines) {
    let line = cleanLine(raw);
    number++;
    if (!header) margin ||= hasMargin(line);
    if (margin) line = withoutMargin(line);
    if (line.startsWith(RUN_PREFIX)) {
      finishRun();
      header = parseHeader(line, `${file}:${number}`);
      policy = await policyFor(header.policy.name, header.policy.source);
    } else if (line.startsWith(JOB_PREFIX)) {
      finishJob();
      const job = parseJob(line, policy);
      if (job?.untimed) allTimed = false;
      if (!job) missing ??= `line ${number}, which describes a job, is cut or damaged`;
      if (++jobs > (header?.jobs ?? 0)) missing ??= HEADLESS;
      // The header alone holds the policy, and under another one a right kernel would fail.
      if (job && header && policy)
        current = {
          name: job.name,
          verifier: header.asIs ? new AsIsVerifier(job, policy) : new JobVerifier(job, policy, timed),
        };
    } else if (!header && isRecordLine(line)) {
      missing ??= HEADLESS;
    } else if (current) {
      current.verifier.read(line, number);
    } else if (!header && !missing) {
      const first = parseKernelLine(line);
      if (!first) continue;
      policy = await policyFor(first.type === "settings" ? first.policy : "stf", undefined);
      current = { name: file, verifier: new JobVerifier(undefined, policy, timed), first };
      current.verifier.read(line, number);
    }
  }
  finishRun();
  if (missing) {
    policy ??= await policyFor("stf", undefined);
    const blank = new JobVerifier(undefined, policy, timed).finish(file);
    verdicts.push({ ...blank, status: "incomplete", cause: missing, checks: [] });
  }
  if (policy && verdicts.length > 0) return { header, policy, verdicts };
  throw new UserError(
    `${file}:1: ${number === 0 ? "the file is empty" : 'no line holds "stf: #", so this is no log of the policy'}`,
    'Give the run.log of an "stf test", or the output of dmesg after a task has joined.',
  );
}

function withDmesgNotes(verdict: Verdict, first: KernelLine, timed: boolean): Verdict {
  const notes = [...verdict.notes];
  if (first.type === "settings" && first.number > 1)
    notes.push(`the log begins at line #${first.number}, as after "dmesg -c"; tasks that ended earlier are not judged`);
  if (verdict.status === "failed" && timed) notes.push(REAL_TIME);
  return { ...verdict, notes };
}
