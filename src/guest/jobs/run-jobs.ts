// Runs jobs on a kernel: many to a boot, on as many cores as help, booting again after a crash.

import { statOf } from "../../host/files.ts";
import { ensureTools } from "../../host/install.ts";
import type { Progress } from "../../host/journal.ts";
import type { Workspace } from "../../host/workspace.ts";
import { isTrouble } from "../../judge/log/kernel-line.ts";
import { formatJob, formatStop } from "../../judge/log/saved-run.ts";
import type { BzImage } from "../../kernel/bzimage.ts";
import type { AbiHeaders } from "../../policy/compile/abi.ts";
import type { Policy } from "../../policy/policy.ts";
import type { Calls, Job, ScenarioJob } from "../../spec/job.ts";
import { guestProgram } from "../programs/freestanding.ts";
import type { Boot } from "../qemu/args.ts";
import { bootJobs } from "../qemu/boot-jobs.ts";
import { type GuestFiles, packInitramfs } from "../qemu/initramfs.ts";
import { coresFor } from "../qemu/own-core.ts";
import type { Patience } from "../qemu/qemu.ts";
import { MARGINS } from "../qemu/setups.ts";
import { encodePlan, maxRuns } from "./plan.ts";

/** A kernel, and the machine that it is booted in. */
export interface Guest extends Pick<Boot, "image" | "gdb" | "core"> {
  bzImage: BzImage;
  /** The policy that the kernel is to have. */
  policy: Policy;
  /** It has a scheduler of its own, whose printk lines get their times. */
  asIs?: boolean;
  calls: Calls;
  abi: AbiHeaders;
  work: Workspace;
  /** For programs. A scenario says how many it has. */
  cpus?: number | undefined;
  realTime?: boolean;
  /** Seconds of silence after which the guest counts as hung. By default that follows from the jobs. */
  timeout?: number | undefined;
  /** No job computes for long without a pulse, so a short silence is a hang. `timeout` overrules this. */
  pulses?: boolean;
  /** Slower instructions than the machine's own. */
  shift?: number;
  /** How many boots may share the jobs. */
  sideBySide?: number;
  files?: GuestFiles;
  memoryMiB?: number;
  /** More words for the kernel's command line. */
  commandLine?: string[];
}

/** About what a boot costs the host, in the guest milliseconds of a scenario that cost the same. */
const BOOT_COST = 15_000;
/** Not the number of cores: how the jobs are split shows in their pids, and must not depend on the host. */
const SIDE_BY_SIDE = 2;
const MAX_JOBS_IN_BOOT = 100;
/** Programs spin with real arithmetic, which the host must really do. */
const PROGRAM_SHIFT = 4;
/** A sound guest is never silent for more than about a thirtieth of this. */
const STALL_SECONDS = 1;
/** For a kernel that has hung once. That fault is known, so a false alarm could no longer fail it. */
const STALL_AGAIN_SECONDS = 0.25;
/** A bzImage of this size may use its machine's `bootSeconds` of CPU time to boot, and a smaller one its part of them. */
const LARGE_KERNEL_BYTES = 10 << 20;

/** The text of each job's part of run.log, in the jobs' order. */
export async function runJobs(guest: Guest, jobs: Job[], progress?: Progress): Promise<string[]> {
  await ensureTools(["qemu-system-i386"], guest.work);
  const texts = new Map<Job, string>();
  const counts = [...new Set(jobs.map((job) => cpusOf(guest, job)))];
  const batches = counts.flatMap((cpus) =>
    splitIntoBoots(
      jobs.filter((job) => cpusOf(guest, job) === cpus),
      guest.sideBySide ?? SIDE_BY_SIDE,
    ),
  );
  const told = new Set<string>();
  const tell = (text: string): void => {
    if (!told.has(text)) guest.work.journal.note(`  ${text}`);
    told.add(text);
  };
  let hasHung = false;
  const work = async (core = guest.core): Promise<void> => {
    for (let batch = batches.shift(); batch; batch = batches.shift()) {
      while (batch.length > 0) {
        const { done, untimed, hung } = await runBatch({ ...guest, core }, batch, tell, hasHung);
        hasHung ||= hung;
        for (const [index, job] of batch.splice(0, done.length).entries()) {
          const logLines = done[index]?.match(/^(?!guest: ).*stf: #\d/gm)?.length ?? 0;
          texts.set(job, `${formatJob({ ...job, logLines, ...(untimed ? { untimed } : {}) })}\n${done[index]}`);
        }
        progress?.(texts.size, jobs.length);
      }
    }
  };
  await Promise.all(coresFor(Math.min(guest.gdb ? 1 : guest.work.cores, batches.length)).map((core) => work(core)));
  return jobs.map((job) => texts.get(job) ?? "");
}

/** Programs that compute stay together and in order, since one may build the next. */
function splitIntoBoots(jobs: Job[], sideBySide: number): Job[][] {
  const computing = jobs.filter(computes);
  const rest = jobs.filter((job) => !computes(job));
  const total = rest.reduce((sum, job) => sum + costOf(job), 0);
  const helpful = Math.min(sideBySide, Math.ceil(total / (2 * BOOT_COST)));
  const boots = Array.from({ length: Math.max(helpful, Math.ceil(rest.length / MAX_JOBS_IN_BOOT)) }, () => ({
    cost: 0,
    jobs: [] as Job[],
  }));
  for (const job of rest.toSorted((a, b) => costOf(b) - costOf(a))) {
    const lightest = boots.reduce((a, b) => (b.cost < a.cost ? b : a));
    lightest.cost += costOf(job);
    lightest.jobs.push(job);
  }
  return [computing, ...boots.map((boot) => boot.jobs)].filter((batch) => batch.length > 0);
}

function computes(job: Job): boolean {
  return job.kind === "program" && job.computes === true;
}

function cpusOf(guest: Guest, job: Job | undefined): number {
  return (job?.kind === "scenario" ? job.scenario.cpus : guest.cpus) ?? 1;
}

function costOf(job: Job): number {
  return job.kind === "scenario" ? job.endMs + 30 * job.slices + 100 * job.scenario.tasks.length + 1 : 3000;
}

/** The records of the first jobs: all of them, or those up to the one in which the guest stopped. */
async function runBatch(
  guest: Guest,
  jobs: Job[],
  tell: (text: string) => void,
  hasHung: boolean,
): Promise<{ done: string[]; untimed: boolean; hung: boolean }> {
  const pace = (job: Job): number => (guest.realTime || computes(job) ? 1 : 0.1);
  const longest = Math.max(...jobs.map((job) => (job.kind === "program" ? job.limitMs * pace(job) : costOf(job) / 4)));
  const { boot, initramfs } = await prepareBoot(guest, jobs);
  const patience = {
    boot: guest.timeout ?? boot.machine.bootSeconds,
    job: guest.timeout ?? Math.ceil(45 + longest / 1000),
    stall: guest.pulses && !guest.timeout ? stallOf(boot, hasHung) : undefined,
  };
  const margins = MARGINS[jobs.some(computes) ? "program" : guest.shift === undefined ? "scenario" : "coarse"];
  const { record, stop, untimed } = await bootJobs(guest, { boot, initramfs, patience, margins, tell });
  const [preamble = "", ...parts] = record.replace(/guest: done\n$/, "").split(/^(?=guest: begin$)/m);
  const stopLine = stop ? `\n${formatStop(stop)}\n` : "";
  const hung = stop?.status === "timed-out";
  // If it never got to the first job, it would fare no better with the others.
  if (parts.length === 0) return { done: jobs.map(() => stopLine), untimed, hung };
  // A warning during the boot belongs to the verdict.
  const troubles = preamble
    .split("\n")
    .filter(isTrouble)
    .map((line) => `${line}\n`);
  parts[0] = troubles.join("") + parts[0];
  parts[parts.length - 1] += stopLine;
  return { done: parts, untimed, hung };
}

/** Several CPUs take far longer to boot. */
function stallOf({ bzImage, machine, cpus }: Boot, hasHung: boolean): Patience["stall"] {
  const part = cpus > 1 ? 1 : Math.min(1, (statOf(bzImage)?.size ?? Infinity) / LARGE_KERNEL_BYTES);
  return { boot: part * machine.bootSeconds, job: hasHung ? STALL_AGAIN_SECONDS : STALL_SECONDS };
}

export async function prepareBoot(guest: Guest, jobs: Job[]): Promise<{ boot: Boot; initramfs: Buffer }> {
  const { bzImage, abi, work, image } = guest;
  const cpus = cpusOf(guest, jobs[0]);
  // In virtual time the CPUs take turns only where a program gives way, as the runner's own tasks do.
  const realTime = guest.realTime || (cpus > 1 && jobs.some(computes));
  const { machine } = bzImage.kernel;
  const files: GuestFiles = new Map(guest.files);
  files.set("init", await guestProgram("runner", abi, work));
  files.set("plan", encodePlan(jobs, guest.calls, image !== undefined));
  if (jobs.some((job) => job.name.startsWith("probe/"))) files.set("stf/probe", await guestProgram("probe", abi, work));
  const initramfs = packInitramfs(files);

  const scenarios = jobs.filter((job) => job.kind === "scenario");
  const lines = Math.max(0, ...scenarios.map((job) => mostLines(job, guest.policy)));
  // How much a program logs is not known. Each choice on several CPUs has a line for each.
  const unknownKiB = realTime && cpus > 1 ? 32_768 : 8192;
  const leastKiB = jobs.some(computes) || realTime || guest.asIs ? unknownKiB : 512;
  // A recent kernel adds three bytes of index for each byte of log.
  const logKiB = 2 ** Math.ceil(Math.log2(Math.max(lines / 5, leastKiB)));
  const tasksMiB = Math.max(
    0,
    ...scenarios.map((job) => (job.scenario.tasks.length + job.scenario.background) / 7 + maxRuns(job) / 80_000),
  );
  const wantedMiB =
    (guest.memoryMiB ?? 0) +
    machine.memoryMiB +
    logKiB / 200 +
    tasksMiB +
    initramfs.length / 400_000 +
    (image || jobs.some(computes) ? 96 : 0);
  const shift = realTime ? undefined : jobs.some(computes) ? PROGRAM_SHIFT : (guest.shift ?? machine.shift);
  const words = [...(guest.commandLine ?? []), ...(guest.asIs ? ["printk.time=1"] : [])];
  const boot: Boot = {
    bzImage: bzImage.path,
    machine: { ...machine, commandLine: [...machine.commandLine, ...words] },
    image,
    cpus,
    // i386 without HIGHMEM can use no more.
    memoryMiB: Math.min(880, Math.ceil(wantedMiB)),
    logKiB,
    symbols: bzImage.symbols,
    gdb: guest.gdb,
    core: guest.core,
    shift,
  };
  return { boot, initramfs };
}

/** Of dmesg. Each choice on several CPUs has a line for each, and where tasks take turns, each quantum is a choice. */
function mostLines({ slices, scenario, endMs }: ScenarioJob, { order }: Policy): number {
  const { cpus = 1, tasks, quantumMs } = scenario;
  if (cpus === 1) return 3 * slices + 10 * tasks.length;
  const quanta = order.turns || order.shareBy >= 0 ? (cpus * endMs) / quantumMs : 0;
  return (3 + cpus) * (slices + 4 * tasks.length) + cpus * quanta;
}
