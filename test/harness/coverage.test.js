// The suite's demand for cases must raise no false alarm on a right kernel, whatever its policy.
import { join } from "node:path";
import { expect, test } from "vitest";
import { scenarioJob } from "../../src/guest/jobs/jobs.ts";
import { suiteChecks, unexercised } from "../../src/judge/verify/coverage.ts";
import { loadScenarios } from "../../src/spec/scenario/load.ts";
import { tempFolder } from "../support/cli.js";
import { buildHarness, complaints, patchedKernel } from "./harness.js";

const own = tempFolder({
  "always-tied.ts": "export const score = (t) => 0;",
  "longest-first.ts": "export const score = (t) => 0 - t.runtime;",
});

test.each(["stf", "llf", "edf", "lrt", "always-tied.ts", "longest-first.ts"])(
  "under %s, the built-in scenarios leave only the probes' own checks to the probes",
  async (name) => {
    const kernel = await patchedKernel(name.endsWith(".ts") ? join(own, name) : name);
    const jobs = loadScenarios([]).map((scenario) => scenarioJob(scenario, kernel.policy));
    const { verdicts } = await (await buildHarness(kernel, "course")).runScenarios(loadScenarios([]));
    expect(complaints(...verdicts)).toEqual([]);
    expect(unexercised(suiteChecks(kernel.policy, jobs), verdicts, true)).toEqual(["membership", "ordinary"]);
  },
);
