// The whole test suite, and the record that a bzImage has passed it.
import { join } from "node:path";
import { formatJob } from "../log/saved-run.ts";
import { isStf } from "../policy/policy.ts";
import { type Job, probeJobs, scenarioJob } from "../run/job.ts";
import { demoPrograms, type Programs } from "../run/user-programs.ts";
import { loadScenarios } from "../scenario/load.ts";
import { locate } from "../setup/tools.ts";
import { UserError } from "../support/errors.ts";
import { cacheKey, fileIdentity, readIfPresent, remove, writeWhole } from "../support/files.ts";
import { note } from "../support/progress.ts";
import { allPassed } from "../verify/verdict.ts";
import type { Target } from "./target.ts";
import { judge, runTrial, type Trial } from "./trial.ts";

/** The built-in scenarios, the probes and the demos. With `reuse`, an earlier pass of this very kernel stands. */
export async function runSuite(target: Target, reuse: boolean): Promise<Trial> {
  const { session, policy } = target;
  const demos = await suiteDemos(target);
  const jobs: Job[] = [
    ...loadScenarios([]).map((scenario) => scenarioJob(scenario, policy)),
    ...probeJobs(session.calls),
    ...demos.jobs,
  ];
  const programs = [...demos.files.values()].filter((file) => Buffer.isBuffer(file));
  const key = cacheKey(
    session.bzImage.sha256,
    policy.source,
    session.image ? fileIdentity(session.image.path) : "",
    ...jobs.map(formatJob),
    ...programs,
  );
  const path = join(session.work, "passes", `${key}.log`);

  const stored = readIfPresent(path)?.toString();
  const earlier = reuse && stored ? await judge(target, stored).catch(() => undefined) : undefined;
  if (earlier && allPassed(earlier.verdicts)) return earlier;
  const trial = await runTrial({ policy, session: { ...session, files: demos.files } }, jobs);
  // The first pass is kept: with a disk, runs differ by microseconds, and the hand-in must not.
  if (!allPassed(trial.verdicts)) remove(path);
  else if (reuse || !stored) writeWhole(path, trial.log);
  return trial;
}

async function suiteDemos({ session, policy }: Target): Promise<Programs> {
  const none = { files: new Map(), jobs: [] };
  if (!isStf(policy)) {
    note("  The demos are left out: what they expect is the order of the stf policy.");
    return none;
  }
  try {
    return await demoPrograms(session.calls, session.image !== undefined, session.work);
  } catch (error) {
    // A student without root can still test the kernel.
    if (!(error instanceof UserError) || locate("32-bit libc")) throw error;
    note(
      `  The demos are left out: ${error.message}. ${error.fix}\n  Or give --image, whose own compiler can build them.`,
    );
    return none;
  }
}
