// One boot of a batch of jobs, under the first settings that suit the kernel. Those are remembered by its bzImage.
import { join } from "node:path";
import { UserError } from "../../host/errors.ts";
import { cacheKey, fileIdentity, readCache, writeWhole } from "../../host/files.ts";
import { which } from "../../host/process.ts";
import type { Workspace } from "../../host/workspace.ts";
import type { BzImage } from "../../kernel/bzimage.ts";
import type { Boot } from "./args.ts";
import { type Booted, bootGuest, type Patience } from "./qemu.ts";
import { adapted, LEAST_MARGINS, type Margins, type Setup, type SetupStep, STEPS, withPace } from "./setups.ts";

/** The part of a Guest that its settings depend on. */
interface Bootable {
  bzImage: BzImage;
  work: Workspace;
  commandLine?: string[];
  timeout?: number | undefined;
}

export interface Attempt {
  boot: Boot;
  initramfs: Buffer;
  patience: Patience;
  margins: Margins;
  tell(text: string): void;
}

const RETRY_SECONDS = 60;
const WORDS: Record<SetupStep, string> = {
  fast: "stf's fast machine settings",
  plain: "a plain PC in virtual time",
  course: "the course's own QEMU command line, in real time: choices and kills are checked, and times are not",
};

/** The guest tries its clock in the boot that runs the jobs, so a kernel that needs no other settings boots once. */
export async function bootJobs(guest: Bootable, attempt: Attempt): Promise<Booted> {
  const { boot, initramfs, patience, tell } = attempt;
  const { work, bzImage } = guest;
  // The other settings keep time on one CPU only, and a user at gdb wants one boot.
  if (boot.shift === undefined || boot.cpus > 1 || boot.gdb)
    return bootGuest(boot, withPace(initramfs, boot.shift), patience, work);

  const qemu = which("qemu-system-i386");
  const identity = [
    bzImage.sha256,
    JSON.stringify(bzImage.kernel.machine),
    `${guest.commandLine} ${Boolean(boot.image)}`,
  ];
  const key = cacheKey(qemu ? fileIdentity(qemu) : "", ...identity);
  const memo = join(work.folder, "machines", `${key}.json`);
  const known = readCache<{ step: SetupStep; why: string }>(memo);
  const from = Math.max(0, STEPS.indexOf(known?.step ?? "fast"));
  if (known && from > 0)
    tell(`Using ${WORDS[known.step]}. In an earlier run, ${known.why}. To try again, delete ${memo}`);

  let first: Booted | UserError | undefined;
  let why = "";
  for (const step of STEPS.slice(from)) {
    if (first) tell(`Falling back to ${WORDS[step]}. That is because ${why}.`);
    const booted = await bootAtFittingSpeed(guest, first ? asRetry(guest, attempt) : attempt, step, key).catch(
      (error: unknown) => {
        if (error instanceof UserError && error.message.startsWith("could not start QEMU")) return error;
        throw error;
      },
    );
    if (!(booted instanceof UserError) && hasBegun(booted)) {
      if (first) writeWhole(memo, JSON.stringify({ step, why }));
      return booted;
    }
    if (!(booted instanceof UserError) && !mayBeTheMachine(booted)) return booted;
    first ??= booted;
    const cause = booted instanceof UserError ? "QEMU did not start" : booted.stop?.cause.replace("'s runner", "");
    why = `with ${WORDS[step]} ${cause}`;
  }
  if (first instanceof UserError || !first) throw first;
  return first;
}

/** A kernel that is silent for reasons of its own is not waited for at full length again. */
function asRetry({ timeout }: Bootable, attempt: Attempt): Attempt {
  const { patience } = attempt;
  return timeout ? attempt : { ...attempt, patience: { ...patience, boot: Math.min(patience.boot, RETRY_SECONDS) } };
}

async function bootAtFittingSpeed(guest: Bootable, attempt: Attempt, step: SetupStep, key: string): Promise<Booted> {
  const { boot, initramfs, patience, margins, tell } = attempt;
  const bootUnder = (setup: Setup, waits: Patience): Promise<Booted> =>
    bootGuest(adapted(boot, setup), withPace(initramfs, setup.shift, setup), waits, guest.work);
  if (step === "course") {
    // In real time a job takes as long as it lasts, and its pulses come as slowly.
    const stall = patience.stall && { boot: patience.stall.boot };
    return bootUnder({ step, shift: undefined }, { ...patience, job: guest.timeout ?? 10 * patience.job, stall });
  }
  const memo = join(
    guest.work.folder,
    "machines",
    `${cacheKey(key, step, JSON.stringify([boot.shift, margins]))}.json`,
  );
  const known = readCache<number>(memo);
  for (let shift = Number.isInteger(known) ? Number(known) : Number(boot.shift); ; ) {
    const booted = await bootUnder({ step, shift, margins: shift > 0 ? margins : LEAST_MARGINS }, patience);
    const [, what, took, most] = /^guest: error (waking|dying) takes (\d+) ns, over (\d+)/m.exec(booted.record) ?? [];
    if (!what || shift === 0 || hasBegun(booted)) {
      if (hasBegun(booted) && shift !== (known ?? boot.shift)) writeWhole(memo, JSON.stringify(shift));
      return booted;
    }
    const instructions = Math.round(Number(took) / 2 ** shift / 100) * 100;
    shift = Math.max(0, shift - Math.ceil(Math.log2(Number(took) / Number(most))));
    tell(
      `A task's ${what} costs this kernel about ${instructions} instructions, so an instruction now takes ${2 ** shift} ns.`,
    );
  }
}

function hasBegun({ record, stop }: Booted): boolean {
  return !stop || /^guest: begin$/m.test(record);
}

/** A kernel that wants a 64-bit CPU has said why, and so has one that panics, unless over its timer. */
function mayBeTheMachine({ record, stop }: Booted): boolean {
  const { cause = "", consoleTail = [] } = stop ?? {};
  const said = [cause, ...consoleTail].join();
  if (/requires an x86-64 CPU/.test(said)) return false;
  if (/Kernel panic/.test(said)) return /timer doesn't work/.test(cause);
  const gaveUp = /^guest: error (.*)/m.exec(record)?.[1];
  return gaveUp === undefined || /^(its clock|its timers|waking takes|cannot mount the disk)/.test(gaveUp);
}
