// Boots jobs and judges them. The verdict is read from the log as it is saved, so "stf verify" gives the same.

import { join, resolve } from "node:path";
import { type Guest, runJobs } from "../../guest/jobs/run-jobs.ts";
import { UserError } from "../../host/errors.ts";
import { sha256, writeWhole } from "../../host/files.ts";
import type { Progress } from "../../host/journal.ts";
import { plural } from "../../host/words.ts";
import type { CheckName } from "../../judge/checks.ts";
import { FORMAT, formatHeader } from "../../judge/log/saved-run.ts";
import { type JudgedLog, verifyLog } from "../../judge/verify/log.ts";
import type { Policy } from "../../policy/policy.ts";
import type { Job } from "../../spec/job.ts";

export interface JudgedRun extends JudgedLog {
  log: string;
}

/** `mustExercise`: the checks that must each meet a case, or the run fails. */
export async function runAndJudge(guest: Guest, jobs: Job[], mustExercise?: CheckName[]): Promise<JudgedRun> {
  return guest.work.journal.stage(`Boot, run and check ${plural(jobs.length, "job")}`, async (progress) =>
    judge(await recordRun(guest, jobs, progress, mustExercise), guest.policy),
  );
}

/** The text of run.log, not yet judged. */
export async function recordRun(
  guest: Guest,
  jobs: Job[],
  progress?: Progress,
  mustExercise?: CheckName[],
): Promise<string> {
  const { policy } = guest;
  const parts = await runJobs(guest, jobs, progress);
  const { release, sha256: bzImageSha256 } = guest.bzImage;
  const header = formatHeader({
    format: FORMAT,
    release,
    bzImageSha256,
    policy: { name: policy.name, source: policy.source },
    jobs: jobs.length,
    mustExercise,
    asIs: guest.asIs,
  });
  const log = [`${header}\n`, ...parts].join("");
  const builtWith = /stf: #\d+ t=\S+ cpu\d+ policy (\S+),/.exec(log)?.[1] ?? policy.name;
  if (builtWith !== policy.name && !guest.asIs)
    throw new UserError(
      `this kernel was built with the policy "${builtWith}", not "${policy.name}"`,
      "Name its policy with --policy.",
    );
  return log;
}

export async function judge(log: string, policy: Policy): Promise<JudgedRun> {
  const judged = await verifyLog(log.split("\n"), { file: "run.log", policyFor: async () => policy, timed: true });
  return { log, ...judged };
}

export interface Saved {
  log?: string;
  report: string;
  trace: string;
}

/** Equal runs share a folder, so running again does not fill the disk. */
export async function saveRun(
  run: JudgedLog & { log?: string },
  out: string | undefined,
  work: string,
): Promise<Saved> {
  const folder = out === undefined ? join(work, "runs", sha256(run.log ?? "").slice(0, 12)) : resolve(out);
  const { runSections, writeReport } = await import("../../present/page/report.ts");
  const title = run.header ? `Linux ${run.header.release}, policy ${run.policy.name}` : `policy ${run.policy.name}`;
  const report = (): Saved => writeReport(folder, title, runSections(run));
  if (run.log === undefined) return report();
  writeWhole(join(folder, "run.log"), run.log);
  return { log: join(folder, "run.log"), ...report() };
}
