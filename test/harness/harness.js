// Patches the harness's small kernel with the real plan, compiles it, and runs programs on it.

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { execa } from "execa";
import { compiledPolicy } from "../../src/commands/steps/build.ts";
import { scenarioJob } from "../../src/guest/jobs/jobs.ts";
import { encodePlan } from "../../src/guest/jobs/plan.ts";
import { JobVerifier } from "../../src/judge/verify/job.ts";
import { assertApplies, planPatch } from "../../src/kernel/patch/plan.ts";
import { killsAtDeadline } from "../../src/policy/description.ts";
import { samplesOf } from "../../src/policy/samples.ts";
import { tempFolder, WORK } from "../support/cli.js";
import { NUMBERS, readTree, smallTree, TABLE } from "../support/small-tree.js";
import { OLD } from "../support/workspace.js";

const HERE = fileURLToPath(new URL(".", import.meta.url));
const KERNEL = OLD;

export const ADAPTER = KERNEL.adapter.path;

/** The options that change what the adapter, the core or the harness does. */
export const CONFIGS = {
  course: ["SMP", "PREEMPT", "HIGH_RES_TIMERS", "SYSCTL"],
  "one CPU": ["PREEMPT", "HIGH_RES_TIMERS", "SYSCTL"],
  "SMP without preemption": ["SMP", "HIGH_RES_TIMERS", "SYSCTL"],
  plain: ["SYSCTL"],
  bare: [],
};

/** The harness's kernel after the patch, as path: text. */
export async function patchedKernel(name = "stf") {
  const { policy, generated } = await compiledPolicy(name, WORK);
  const { [TABLE]: table, [NUMBERS]: numbers } = smallTree();
  const tree = { ...readTree(join(HERE, "linux")), [TABLE]: table, [NUMBERS]: numbers };
  const plan = planPatch(tempFolder(tree), { kernel: KERNEL, generated, student: {} });
  assertApplies(plan, KERNEL);
  // The plan's structs, without the part of the header that the kernel has too.
  const guest = generated.abi.guest
    .split("\n\n")
    .filter((part) => /^(struct plan_|enum (job|step)_kind|#define LEFT_)/.test(part));
  for (const [file, { after }] of plan.changes) tree[file] = after;
  return { policy, tree: { ...tree, "include/plan.h": `${guest.join("\n")}\n` } };
}

export function kernelFlags(config) {
  const options = CONFIGS[config].map((option) => `-DCONFIG_${option}`);
  return ["-std=gnu89", "-Wall", "-Werror", "-nostdinc", "-Iinclude", "-fno-strict-aliasing", ...options];
}

const CHECKS = ["-fsanitize=signed-integer-overflow,shift,bounds", "-fsanitize-undefined-trap-on-error"];
const supports = new Map();

/** Builds the harness for this host. `tree` may have a fault planted in its C files. */
export async function buildHarness({ tree, policy }, config) {
  const cwd = tempFolder(tree);
  if (!supports.has(config)) supports.set(config, buildSupport(config));
  // The programs know the calls by Shortest Task First's names.
  const { set, get } = policy.calls;
  const names = Object.entries({ join: set, set_task_params: set, get_task_params: get })
    .filter(([known, own]) => known !== own)
    .map(([known, own]) => `-Wl,--defsym=sys_${known}=sys_${own}`);
  const files = ["kernel/sched.c", "kernel/exit.c", ...(await supports.get(config)), ...names];
  await execa("gcc", [...kernelFlags(config), ...CHECKS, ...files, "-o", "harness"], { cwd });
  return new Harness(join(cwd, "harness"), policy, CONFIGS[config].includes("HIGH_RES_TIMERS"));
}

/** The machine and the programs, which no policy or fault changes. As one unit they compile much sooner. */
async function buildSupport(config) {
  const cwd = tempFolder((await patchedKernel()).tree);
  const host = join(HERE, "machine/host.c");
  const sources = ["machine", "programs"]
    .flatMap((folder) => readdirSync(join(HERE, folder)).map((name) => join(HERE, folder, name)))
    .filter((file) => file.endsWith(".c") && file !== host);
  const input = sources.map((file) => `#include "${file}"\n`).join("");
  await Promise.all([
    execa("gcc", ["-std=gnu89", "-Wall", "-Werror", "-c", host], { cwd }),
    execa("gcc", [...kernelFlags(config), ...CHECKS, "-c", "-xc", "-", "-o", "support.o"], { cwd, input }),
  ]);
  return [join(cwd, "host.o"), join(cwd, "support.o")];
}

class Harness {
  constructor(file, policy, highResolution) {
    Object.assign(this, { file, policy, highResolution });
  }

  /** Runs one of programs/, and judges its log as a bare dmesg. */
  async run(program, { cpus = 1, seed = 1, timed = this.highResolution } = {}) {
    const samples = killsAtDeadline(this.policy) ? [] : samplesOf(this.policy).others;
    const input = Int32Array.of(samples.length, ...samples.flatMap((args) => [...args, 0, 0, 0].slice(0, 4)));
    const { log, fault } = await this.start([program, cpus, seed], Buffer.from(input.buffer));
    return { log, fault, verdict: this.judge(program, undefined, log, timed) };
  }

  /** Runs scenarios one after another, and judges each by both witnesses and the model. */
  async runScenarios(scenarios, { cpus = 1 } = {}) {
    const jobs = scenarios.map((scenario) => scenarioJob(scenario, this.policy));
    const { log, fault } = await this.start(["scenarios", cpus, 1], encodePlan(jobs, { set: 0, get: 0 }, false));
    const parts = log.split(/^(?=guest: begin$)/m);
    return { fault, verdicts: jobs.map((job, at) => this.judge(job.name, job, parts[at] ?? "", this.highResolution)) };
  }

  async start(args, input = "") {
    const { stdout, failed, shortMessage } = await execa(this.file, args.map(String), { input, reject: false });
    return { log: stdout, fault: failed ? (/^BUG: .*/m.exec(stdout)?.[0] ?? shortMessage) : undefined };
  }

  judge(name, job, log, timed) {
    const verifier = new JobVerifier(job, this.policy, timed);
    for (const [at, line] of log.split("\n").entries()) verifier.read(line, at + 1);
    return verifier.finish(name);
  }
}

/** What is wrong with the verdicts, in few enough words to read in a failed test. */
export function complaints(...verdicts) {
  return verdicts
    .filter(({ status }) => status !== "passed")
    .map(({ name, cause, findings: [first] }) => `${name}: ${first ? `line ${first.line}: ${first.message}` : cause}`);
}
