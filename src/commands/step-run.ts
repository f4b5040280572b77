// Boots jobs and judges them. The verdict is read from the log as it is saved, so "stf verify" gives the same.
import { join, resolve } from "node:path";
import { runJobs } from "../guest/run-jobs.ts";
import { UserError } from "../host/errors.ts";
import { sha256, writeWhole } from "../host/files.ts";
import { type Progress, stage } from "../host/progress.ts";
import { plural } from "../host/words.ts";
import { FORMAT, formatHeader } from "../judge/saved-run.ts";
import { type Judged, verifyLog } from "../judge/verify-log.ts";
import type { Job } from "../spec/job.ts";
import type { Options } from "./options.ts";
import type { Target } from "./step-guest.ts";

export interface JudgedRun extends Judged {
  log: string;
}

export async function runAndJudge(target: Target, jobs: Job[]): Promise<JudgedRun> {
  return stage(`Boot, run and check ${plural(jobs.length, "job")}`, (progress) =>
    runAndJudgeQuietly(target, jobs, progress),
  );
}

/** The same, as a part of some larger stage. */
export async function runAndJudgeQuietly(target: Target, jobs: Job[], progress?: Progress): Promise<JudgedRun> {
  return judge(target, await recordRun(target, jobs, progress));
}

/** The text of run.log, not yet judged. */
export async function recordRun({ guest, policy }: Target, jobs: Job[], progress?: Progress): Promise<string> {
  const parts = await runJobs(guest, jobs, progress);
  const { release, sha256: bzImageSha256 } = guest.bzImage;
  const header = formatHeader({
    format: FORMAT,
    release,
    bzImageSha256,
    policy: { name: policy.name, source: policy.source },
    jobs: jobs.length,
  });
  const log = [`${header}\n`, ...parts].join("");
  const builtWith = /stf: #\d+ t=\S+ cpu\d+ policy (\S+),/.exec(log)?.[1] ?? policy.name;
  if (builtWith !== policy.name)
    throw new UserError(
      `this kernel was built with the policy "${builtWith}", not "${policy.name}"`,
      "Name its policy with --policy.",
    );
  return log;
}

export async function judge({ policy }: Target, log: string): Promise<JudgedRun> {
  return {
    log,
    ...(await verifyLog(log.split("\n"), { file: "run.log", policyFor: async () => policy, timed: true })),
  };
}

export interface Saved {
  log?: string;
  report: string;
  trace: string;
}

/** Equal runs share a folder, so running again does not fill the disk. */
export async function saveRun(trial: Judged & { log?: string }, { out, work }: Options): Promise<Saved> {
  const folder = out === undefined ? join(work, "runs", sha256(trial.log ?? "").slice(0, 12)) : resolve(out);
  const { runSections, writeReport } = await import("../present/report.ts");
  const title = trial.header
    ? `Linux ${trial.header.release}, policy ${trial.policy.name}`
    : `policy ${trial.policy.name}`;
  if (trial.log !== undefined) writeWhole(join(folder, "run.log"), trial.log);
  return {
    ...(trial.log === undefined ? {} : { log: join(folder, "run.log") }),
    ...writeReport(folder, title, runSections(trial)),
  };
}
