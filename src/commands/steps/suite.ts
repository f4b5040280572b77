// The whole test suite, and the record that a bzImage has passed it.
import { join } from "node:path";
import { probeJobs, scenarioJob } from "../../guest/jobs/jobs.ts";
import type { Guest } from "../../guest/jobs/run-jobs.ts";
import { NoLibcError } from "../../guest/programs/libc.ts";
import { demoPrograms, type Programs } from "../../guest/programs/user-programs.ts";
import { cacheKey, fileIdentity, readIfPresent, remove, writeWhole } from "../../host/files.ts";
import { formatJob } from "../../judge/log/saved-run.ts";
import { allPassed } from "../../judge/verdict.ts";
import { suiteChecks } from "../../judge/verify/coverage.ts";
import type { Job } from "../../spec/job.ts";
import { loadScenarios } from "../../spec/scenario/load.ts";
import { type JudgedRun, judge, runAndJudge } from "./run.ts";

/** The built-in scenarios, the probes and the demos. With `reuse`, an earlier pass of this very kernel stands. */
export async function runSuite(guest: Guest, reuse: boolean): Promise<JudgedRun> {
  const { policy } = guest;
  const demos = await suiteDemos(guest);
  const jobs: Job[] = [
    ...loadScenarios([], policy).map((scenario) => scenarioJob(scenario, policy)),
    ...probeJobs(guest.calls, policy),
    ...demos.jobs,
  ];
  const mustExercise = suiteChecks(policy, jobs);
  const programs = [...demos.files.values()].filter((file) => Buffer.isBuffer(file));
  const key = cacheKey(
    guest.bzImage.sha256,
    policy.source,
    guest.image ? fileIdentity(guest.image.path) : "",
    mustExercise.join(),
    ...jobs.map(formatJob),
    ...programs,
  );
  const path = join(guest.work.folder, "passes", `${key}.log`);

  const stored = readIfPresent(path)?.toString();
  const earlier = reuse && stored ? await judge(stored, policy).catch(() => undefined) : undefined;
  if (earlier && allPassed(earlier.verdicts)) return earlier;
  const run = await runAndJudge({ ...guest, files: demos.files }, jobs, mustExercise);
  // The first pass is kept: with a disk, runs differ by microseconds, and the hand-in must not.
  if (!allPassed(run.verdicts)) remove(path);
  else if (reuse || !stored) writeWhole(path, run.log);
  return run;
}

async function suiteDemos(guest: Guest): Promise<Programs> {
  try {
    return await demoPrograms(guest);
  } catch (error) {
    // A student without root or apt can still test the kernel.
    if (!(error instanceof NoLibcError)) throw error;
    guest.work.journal.note(`  The demos are left out: ${error.message}. ${error.fix}`);
    return { files: new Map(), jobs: [] };
  }
}
