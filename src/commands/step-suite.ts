// The whole test suite, and the record that a bzImage has passed it.
import { join } from "node:path";
import { probeJobs, scenarioJob } from "../guest/jobs.ts";
import { demoPrograms, type Programs } from "../guest/user-programs.ts";
import { UserError } from "../host/errors.ts";
import { cacheKey, fileIdentity, readIfPresent, remove, writeWhole } from "../host/files.ts";
import { note } from "../host/progress.ts";
import { locate } from "../host/tools.ts";
import { formatJob } from "../judge/saved-run.ts";
import { allPassed } from "../judge/verdict.ts";
import { isStf } from "../policy/policy.ts";
import type { Job } from "../spec/job.ts";
import { loadScenarios } from "../spec/scenario-load.ts";
import type { Target } from "./step-guest.ts";
import { type JudgedRun, judge, runAndJudge } from "./step-run.ts";

/** The built-in scenarios, the probes and the demos. With `reuse`, an earlier pass of this very kernel stands. */
export async function runSuite(target: Target, reuse: boolean): Promise<JudgedRun> {
  const { guest, policy } = target;
  const demos = await suiteDemos(target);
  const jobs: Job[] = [
    ...loadScenarios([]).map((scenario) => scenarioJob(scenario, policy)),
    ...probeJobs(guest.calls),
    ...demos.jobs,
  ];
  const programs = [...demos.files.values()].filter((file) => Buffer.isBuffer(file));
  const key = cacheKey(
    guest.bzImage.sha256,
    policy.source,
    guest.image ? fileIdentity(guest.image.path) : "",
    ...jobs.map(formatJob),
    ...programs,
  );
  const path = join(guest.work, "passes", `${key}.log`);

  const stored = readIfPresent(path)?.toString();
  const earlier = reuse && stored ? await judge(target, stored).catch(() => undefined) : undefined;
  if (earlier && allPassed(earlier.verdicts)) return earlier;
  const trial = await runAndJudge({ policy, guest: { ...guest, files: demos.files } }, jobs);
  // The first pass is kept: with a disk, runs differ by microseconds, and the hand-in must not.
  if (!allPassed(trial.verdicts)) remove(path);
  else if (reuse || !stored) writeWhole(path, trial.log);
  return trial;
}

async function suiteDemos({ guest, policy }: Target): Promise<Programs> {
  const none = { files: new Map(), jobs: [] };
  if (!isStf(policy)) {
    note("  The demos are left out: what they expect is the order of the stf policy.");
    return none;
  }
  try {
    return await demoPrograms(guest.calls, guest.image !== undefined, guest.work);
  } catch (error) {
    // A student without root can still test the kernel.
    if (!(error instanceof UserError) || locate("32-bit libc")) throw error;
    note(
      `  The demos are left out: ${error.message}. ${error.fix}\n  Or give --image, whose own compiler can build them.`,
    );
    return none;
  }
}
