import { scenarioJob } from "../guest/jobs.ts";
import type { Workspace } from "../host/workspace.ts";
import { loadPolicy } from "../policy/policy.ts";
import { loadScenarios } from "../spec/scenario-load.ts";
import type { Invocation } from "./invocation.ts";
import { type GuestRequest, guestRequest, showRequest } from "./requests.ts";
import { showRun } from "./show-run.ts";
import { openGuest } from "./step-guest.ts";
import { type JudgedRun, runAndJudge, saveRun } from "./step-run.ts";
import { runSuite } from "./step-suite.ts";

export default async function test({ args, flags, work }: Invocation): Promise<boolean> {
  const request = guestRequest(flags);
  const run =
    args.length > 0 || flags.asIs
      ? await testFiles(args, request, work)
      : await runSuite(await openGuest(request, work), false);
  return showRun(run, await saveRun(run, flags.out, work.folder), showRequest(flags), work.journal);
}

async function testFiles(files: string[], request: GuestRequest, work: Workspace): Promise<JudgedRun> {
  // A bad scenario is refused before the kernel is built.
  const policy = await loadPolicy(request.build.policy, work.folder);
  const jobs = loadScenarios(files, policy).map((scenario) => ({
    ...scenarioJob(scenario, policy),
    callAsOrdinary: request.build.asIs && true,
  }));
  return runAndJudge({ ...(await openGuest(request, work)), pulses: Boolean(request.build.asIs) }, jobs);
}
