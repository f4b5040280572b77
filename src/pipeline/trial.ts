// Boots jobs and judges them. The verdict is read from the log as it is saved, so "stf verify" gives the same.
import { join, resolve } from "node:path";
import { FORMAT, formatHeader } from "../log/saved-run.ts";
import type { Job } from "../run/job.ts";
import { runJobs } from "../run/session.ts";
import { UserError } from "../support/errors.ts";
import { sha256, writeWhole } from "../support/files.ts";
import { type Progress, stage } from "../support/progress.ts";
import { plural } from "../support/words.ts";
import { type Judged, verifyLog } from "../verify/verify-log.ts";
import type { Options } from "./options.ts";
import type { Target } from "./target.ts";

export interface Trial extends Judged {
  log: string;
}

export async function runTrial(target: Target, jobs: Job[]): Promise<Trial> {
  return stage(`Boot, run and check ${plural(jobs.length, "job")}`, (progress) => bootTrial(target, jobs, progress));
}

/** The same, as a part of some larger stage. */
export async function bootTrial(target: Target, jobs: Job[], progress?: Progress): Promise<Trial> {
  return judge(target, await recordRun(target, jobs, progress));
}

/** The text of run.log, not yet judged. */
export async function recordRun({ session, policy }: Target, jobs: Job[], progress?: Progress): Promise<string> {
  const parts = await runJobs(session, jobs, progress);
  const { release, sha256: bzImageSha256 } = session.bzImage;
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

export async function judge({ policy }: Target, log: string): Promise<Trial> {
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
export async function saveTrial(trial: Judged & { log?: string }, { out, work }: Options): Promise<Saved> {
  const folder = out === undefined ? join(work, "runs", sha256(trial.log ?? "").slice(0, 12)) : resolve(out);
  const { runSections, writeReport } = await import("../report/write.ts");
  const title = trial.header
    ? `Linux ${trial.header.release}, policy ${trial.policy.name}`
    : `policy ${trial.policy.name}`;
  if (trial.log !== undefined) writeWhole(join(folder, "run.log"), trial.log);
  return {
    ...(trial.log === undefined ? {} : { log: join(folder, "run.log") }),
    ...writeReport(folder, title, runSections(trial)),
  };
}
