import { scenarioJob } from "../guest/jobs/jobs.ts";
import { UserError } from "../host/errors.ts";
import { loadPolicy } from "../policy/policy.ts";
import { loadScenarios } from "../spec/scenario/load.ts";
import { mostCpus } from "../spec/scenario/scenario.ts";
import type { Invocation } from "./invocation.ts";
import { openGuest } from "./steps/guest.ts";
import { type JudgedRun, runAndJudge } from "./steps/run.ts";
import { showRun } from "./steps/show-run.ts";
import { runSuite } from "./steps/suite.ts";

type Testing = Invocation<{ cpus?: number }>;

export default async function test(invocation: Testing): Promise<boolean> {
  if (!invocation.flags.watch) return testOnce(invocation);
  if (invocation.flags.gdb)
    throw new UserError(
      "--watch cannot be used with --gdb, which waits for you at each boot",
      "Leave out one of them.",
    );
  return (await import("./steps/watch.ts")).watch(invocation, testOnce);
}

async function testOnce(invocation: Testing): Promise<boolean> {
  const { args, flags, work } = invocation;
  // The suite's probes and demos are written for one CPU.
  const isSuite = args.length === 0 && !flags.asIs && (flags.cpus ?? 1) === 1;
  const run = isSuite ? await runSuite(await openGuest(flags, work), false) : await testFiles(invocation);
  return showRun(run, flags, work);
}

async function testFiles({ args, flags, work }: Testing): Promise<JudgedRun> {
  // A bad scenario is refused before the kernel is built.
  const policy = await loadPolicy(flags.policy ?? "stf", work.folder);
  const scenarios = loadScenarios(args, policy, flags.cpus);
  const jobs = scenarios.map((scenario) => ({ ...scenarioJob(scenario, policy), callAsOrdinary: flags.asIs }));
  const guest = await openGuest({ ...flags, cpus: mostCpus(scenarios) }, work);
  return runAndJudge({ ...guest, pulses: flags.asIs }, jobs);
}
