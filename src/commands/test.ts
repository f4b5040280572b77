import { scenarioJob } from "../guest/jobs.ts";
import { loadPolicy } from "../policy/policy.ts";
import { loadScenarios } from "../spec/scenario-load.ts";
import type { Options } from "./options.ts";
import { present } from "./show-run.ts";
import { openTarget } from "./step-guest.ts";
import { type JudgedRun, runAndJudge, saveRun } from "./step-run.ts";
import { runSuite } from "./step-suite.ts";

export default async function test(files: string[], options: Options): Promise<boolean> {
  const trial = files.length > 0 ? await testFiles(files, options) : await runSuite(await openTarget(options), false);
  return present(trial, await saveRun(trial, options), options);
}

async function testFiles(files: string[], options: Options): Promise<JudgedRun> {
  // A bad scenario is refused before the kernel is built.
  const policy = await loadPolicy(options.policy ?? "stf", options.work);
  const jobs = loadScenarios(files).map((scenario) => scenarioJob(scenario, policy));
  return runAndJudge(await openTarget(options), jobs);
}
