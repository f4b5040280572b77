// What `import ... from "stf"` gives: the steps of "stf test", one by one. docs/library.md has an example.
import { scenarioJob } from "../guest/jobs/jobs.ts";
import { Journal } from "../host/journal.ts";
import { openWorkspace, type Workspace } from "../host/workspace.ts";
import { simulate as runModel } from "../judge/model/model.ts";
import type { Timeline } from "../judge/model/timeline.ts";
import { allPassed, type Verdict } from "../judge/verdict.ts";
import { verifyLog } from "../judge/verify/log.ts";
import { loadPolicy, type Policy, policyOfLog } from "../policy/policy.ts";
import type { Calls } from "../spec/job.ts";
import { loadScenarios as load } from "../spec/scenario/load.ts";
import { mostCpus, type Scenario } from "../spec/scenario/scenario.ts";
import { openGuest } from "./steps/guest.ts";
import { recordRun } from "./steps/run.ts";

export { UserError } from "../host/errors.ts";
export type { Scenario, Timeline, Verdict };

/** Each means what the flag of the same name means. No settings file is read. */
export interface Options {
  policy?: string;
  work?: string;
  /** Where progress is told, such as process.stderr. By default nothing is printed. */
  progress?: NodeJS.WriteStream;
}

export interface BuildOptions extends Options {
  kernel?: string;
  source?: string;
  config?: string;
  toolchain?: string;
  image?: string;
  /** With more than 1, the kernel can run scenarios that ask for several CPUs. */
  cpus?: number;
}

export interface BuiltKernel {
  bzImage: string;
  /** As `uname -r` gives it. */
  release: string;
  calls: Calls;
  /** What it was built with. run() boots it with the same policy, disk and work folder. */
  options: BuildOptions;
}

/** Reads scenario files, folders of them, or built-in scenarios by name. A task's keys are the policy's parameters. */
export async function loadScenarios(names: string[], options: Options = {}): Promise<Scenario[]> {
  return load(names, await policyOf(options));
}

/** Runs the reference model. Its times are microseconds. */
export async function simulate(scenario: Scenario, options: Options = {}): Promise<Timeline> {
  return runModel(scenario, await policyOf(options));
}

/** Patches and builds a kernel, or finds the one that an earlier call built. */
export async function build(options: BuildOptions = {}): Promise<BuiltKernel> {
  const { bzImage, calls, image } = await openGuest(options, workspaceOf(options));
  return { bzImage: bzImage.path, release: bzImage.release, calls, options: { ...options, image: image?.path } };
}

/** Boots the kernel and runs the scenarios in it. Returns the text of a run.log. */
export async function run({ bzImage, calls, options }: BuiltKernel, scenarios: Scenario[]): Promise<string> {
  const guest = await openGuest(
    { ...options, bzimage: bzImage, calls, cpus: mostCpus(scenarios) },
    workspaceOf(options),
  );
  const jobs = scenarios.map((scenario) => scenarioJob(scenario, guest.policy));
  return recordRun(guest, jobs);
}

/** Judges the text of a run.log or of a dmesg. Without `policy`, by the policy that the log names. */
export async function verify(log: string, options: Options = {}): Promise<{ ok: boolean; verdicts: Verdict[] }> {
  const policyFor = (name: string, source: string | undefined): Promise<Policy> =>
    options.policy ? policyOf(options) : policyOfLog({ name, source, file: "the log" }, workspaceOf(options).folder);
  const { verdicts } = await verifyLog(log.split(/\r*\n/), { file: "the log", policyFor, timed: true });
  return { ok: allPassed(verdicts), verdicts };
}

function workspaceOf({ work, progress }: Options): Workspace {
  return openWorkspace({ folder: work, journal: new Journal(progress) });
}

function policyOf(options: Options): Promise<Policy> {
  return loadPolicy(options.policy ?? "stf", workspaceOf(options).folder);
}
