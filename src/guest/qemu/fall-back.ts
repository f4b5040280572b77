// Finding machine settings under which a kernel boots and keeps time, and remembering them by its bzImage.
import { join } from "node:path";
import { UserError } from "../../host/errors.ts";
import { cacheKey, fileIdentity, readCache, writeWhole } from "../../host/files.ts";
import { which } from "../../host/process.ts";
import type { Booted } from "./qemu.ts";

/** From the fastest to the course's own. The last runs in real time. */
export const STEPS = ["fast", "plain", "course"] as const;
export type Step = (typeof STEPS)[number];

/** How many ns the kernel may take to wake a task, and to bury a killed one. */
export interface Margins {
  waking: number;
  dying?: number;
}

export interface Setup {
  step: Step;
  /** A guest instruction takes 2^shift ns. Absent: the guest runs in real time. */
  shift: number | undefined;
  /** Absent: the guest does not try its clock. */
  margins?: Margins;
}

export interface Search {
  /** All that the result depends on, beside QEMU and the clock's speed. */
  identity: string[];
  /** The clock's speed to begin with. */
  shift: number;
  margins: Margins;
  work: string;
  tell(text: string): void;
  /** `isRetry`: the guest has failed to start under other settings. */
  boot(setup: Setup, isRetry: boolean): Promise<Booted>;
}

/** An instruction takes at least 1 ns. A timer that is then later than the rules allow is a wrong one. */
export const LEAST_MARGINS: Margins = { waking: 1_000_000 };

const WORDS: Record<Step, string> = {
  fast: "stf's fast machine settings",
  plain: "a plain PC in virtual time",
  course: "the course's own QEMU command line, in real time: choices and kills are checked, and times are not",
};

/** The guest tries its clock in the boot that runs the jobs, so a kernel that needs no other settings boots once. */
export async function bootWithFallBack(search: Search): Promise<Booted & { setup: Setup }> {
  const qemu = which("qemu-system-i386");
  const key = cacheKey(qemu ? fileIdentity(qemu) : "", ...search.identity);
  const memo = join(search.work, "machines", `${key}.json`);
  const known = readCache<{ step: Step; why: string }>(memo);
  const from = Math.max(0, STEPS.indexOf(known?.step ?? "fast"));
  if (known && from > 0)
    search.tell(`Using ${WORDS[known.step]}. In an earlier run, ${known.why}. To try again, delete ${memo}`);

  let first: (Booted & { setup: Setup }) | UserError | undefined;
  let why = "";
  for (const step of STEPS.slice(from)) {
    if (first) search.tell(`Falling back to ${WORDS[step]}. That is because ${why}.`);
    const booted = await bootAtFittingSpeed(search, step, key, Boolean(first)).catch((error: unknown) => {
      if (error instanceof UserError && error.message.startsWith("could not start QEMU")) return error;
      throw error;
    });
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

async function bootAtFittingSpeed(
  search: Search,
  step: Step,
  key: string,
  isRetry: boolean,
): Promise<Booted & { setup: Setup }> {
  if (step === "course") {
    const setup = { step, shift: undefined };
    return { ...(await search.boot(setup, isRetry)), setup };
  }
  const memo = join(
    search.work,
    "machines",
    `${cacheKey(key, step, JSON.stringify([search.shift, search.margins]))}.json`,
  );
  const known = readCache<number>(memo);
  for (let shift = Number.isInteger(known) ? Number(known) : search.shift; ; ) {
    const setup = { step, shift, margins: shift > 0 ? search.margins : LEAST_MARGINS };
    const booted = await search.boot(setup, isRetry);
    const [, what, took, most] = /^guest: error (waking|dying) takes (\d+) ns, over (\d+)/m.exec(booted.record) ?? [];
    if (!what || shift === 0 || hasBegun(booted)) {
      if (hasBegun(booted) && shift !== (known ?? search.shift)) writeWhole(memo, JSON.stringify(shift));
      return { ...booted, setup };
    }
    const instructions = Math.round(Number(took) / 2 ** shift / 100) * 100;
    shift = Math.max(0, shift - Math.ceil(Math.log2(Number(took) / Number(most))));
    search.tell(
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
