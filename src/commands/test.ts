import { scenarioJob } from "../guest/jobs/jobs.ts";
import { UserError } from "../host/errors.ts";
import type { Workspace } from "../host/workspace.ts";
import { loadPolicy } from "../policy/policy.ts";
import { loadScenarios } from "../spec/scenario/load.ts";
import { mostCpus } from "../spec/scenario/scenario.ts";
import type { Invocation } from "./invocation.ts";
import { type GuestRequest, guestRequest, showRequest } from "./requests.ts";
import { openGuest } from "./steps/guest.ts";
import { type JudgedRun, runAndJudge } from "./steps/run.ts";
import { showRun } from "./steps/show-run.ts";
import { runSuite } from "./steps/suite.ts";

type Testing = Invocation<{ cpus?: number; watch?: boolean }>;

export default async function test(invocation: Testing): Promise<boolean> {
  if (!invocation.flags.watch) return testOnce(invocation);
  if (invocation.flags.gdb)
    throw new UserError(
      "--watch cannot be used with --gdb, which waits for you at each boot",
      "Leave out one of them.",
    );
  return (await import("./steps/watch.ts")).watch(invocation, testOnce);
}

async function testOnce({ args, flags, work }: Testing): Promise<boolean> {
  const request = guestRequest(flags);
  // The suite's probes and demos are written for one CPU.
  const run =
    args.length > 0 || flags.asIs || (flags.cpus ?? 1) > 1
      ? await testFiles(args, flags.cpus, request, work)
      : await runSuite(await openGuest(request, work), false);
  return showRun(run, showRequest(flags), work);
}

async function testFiles(
  files: string[],
  cpus: number | undefined,
  request: GuestRequest,
  work: Workspace,
): Promise<JudgedRun> {
  // A bad scenario is refused before the kernel is built.
  const policy = await loadPolicy(request.build.policy, work.folder);
  const scenarios = loadScenarios(files, policy, cpus);
  const jobs = scenarios.map((scenario) => ({
    ...scenarioJob(scenario, policy),
    callAsOrdinary: request.build.asIs && true,
  }));
  const guest = await openGuest({ ...request, cpus: mostCpus(scenarios) }, work);
  return runAndJudge({ ...guest, pulses: Boolean(request.build.asIs) }, jobs);
}
