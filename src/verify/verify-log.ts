// Judges a whole log: a run that stf saved, or a bare dmesg.
import { parseKernelLine, withoutColour } from "../log/kernel-line.ts";
import {
  JOB_PREFIX,
  parseHeader,
  parseJob,
  parseStop,
  RUN_PREFIX,
  type RunHeader,
  STOP_PREFIX,
} from "../log/saved-run.ts";
import type { Policy } from "../policy/policy.ts";
import { UserError } from "../support/errors.ts";
import { Examiner } from "./examiner.ts";
import type { Verdict } from "./verdict.ts";

export interface Reading {
  /** The log's name, for errors and for the verdict on a bare dmesg. */
  file: string;
  /** Finds the policy that the log names. A saved run also has its source. */
  policyFor(name: string, source: string | undefined): Promise<Policy>;
  /** False for a log that was taken in real time, where the host's hiccups are in every interval. */
  timed: boolean;
}

export interface Judged {
  header: RunHeader | undefined;
  policy: Policy;
  verdicts: Verdict[];
}

export async function verifyLog(lines: Iterable<string>, { file, policyFor, timed }: Reading): Promise<Judged> {
  const verdicts: Verdict[] = [];
  let header: RunHeader | undefined;
  let policy: Policy | undefined;
  let current: { name: string; examiner: Examiner } | undefined;
  let [number, headless, promised] = [0, false, 0];
  const finish = (): void => {
    if (current) verdicts.push(current.examiner.finish(current.name));
    current = undefined;
  };

  for (const raw of lines) {
    const line = withoutColour(raw);
    number++;
    if (line.startsWith(RUN_PREFIX)) {
      finish();
      header = parseHeader(line, `${file}:${number}`);
      promised += header.jobs;
      policy = await policyFor(header.policy.name, header.policy.source);
    } else if (line.startsWith(JOB_PREFIX)) {
      finish();
      const job = parseJob(line, `${file}:${number}`);
      headless ||= !header;
      policy ??= await policyFor("stf", undefined);
      current = { name: job.name, examiner: new Examiner(job, policy, timed) };
    } else if (line.startsWith(STOP_PREFIX)) {
      if (current) current.examiner.stop = parseStop(line, `${file}:${number}`);
    } else if (current) {
      current.examiner.read(line, number);
    } else {
      const first = header ? undefined : parseKernelLine(line);
      if (!first) continue;
      policy = await policyFor(first.type === "settings" ? first.policy : "stf", undefined);
      current = { name: file, examiner: new Examiner(undefined, policy, timed) };
      current.examiner.read(line, number);
    }
  }
  finish();
  if (!policy) {
    const cause = number === 0 ? "the file is empty" : 'no line starts with "stf: #", so this is no log of the policy';
    throw new UserError(
      `${file}:1: ${cause}`,
      'Give the run.log of an "stf test", or the output of dmesg after a task has joined.',
    );
  }
  if (headless || verdicts.length < promised) {
    const cause = headless
      ? "the run's first line is missing"
      : `only ${verdicts.length} of the run's ${promised} jobs are here`;
    verdicts.push({ ...new Examiner(undefined, policy, timed).finish(file), status: "incomplete", cause, checks: [] });
  }
  return { header, policy, verdicts };
}
