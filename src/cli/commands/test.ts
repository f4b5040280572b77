import type { Options } from "../../pipeline/options.ts";
import { runSuite } from "../../pipeline/suite.ts";
import { openTarget } from "../../pipeline/target.ts";
import { runTrial, saveTrial, type Trial } from "../../pipeline/trial.ts";
import { loadPolicy } from "../../policy/policy.ts";
import { scenarioJob } from "../../run/job.ts";
import { loadScenarios } from "../../scenario/load.ts";
import { present } from "../present.ts";

export default async function test(files: string[], options: Options): Promise<boolean> {
  const trial = files.length > 0 ? await testFiles(files, options) : await runSuite(await openTarget(options), false);
  return present(trial, await saveTrial(trial, options), options);
}

async function testFiles(files: string[], options: Options): Promise<Trial> {
  // A bad scenario is refused before the kernel is built.
  const policy = await loadPolicy(options.policy ?? "stf", options.work);
  const jobs = loadScenarios(files).map((scenario) => scenarioJob(scenario, policy));
  return runTrial(await openTarget(options), jobs);
}
