// The machine settings that a kernel may be booted under, and what the guest asks of its clock under each.
import type { Boot } from "./args.ts";
import { withFile } from "./initramfs.ts";

/** From the fastest to the course's own. The last runs in real time. */
export const STEPS = ["fast", "plain", "course"] as const;
export type SetupStep = (typeof STEPS)[number];

/** How many ns the kernel may take to wake a task, and to bury a killed one. */
export interface Margins {
  waking: number;
  dying?: number;
}

export interface Setup {
  step: SetupStep;
  /** A guest instruction takes 2^shift ns. Absent: the guest runs in real time. */
  shift: number | undefined;
  /** Absent: the guest does not try its clock. */
  margins?: Margins;
}

/** An instruction takes at least 1 ns. A timer that is then later than the rules allow is a wrong one. */
export const LEAST_MARGINS: Margins = { waking: 1_000_000 };

/**
 * A scenario's steps end 60 us before their quantum does. Its killed tasks must be dead in 1 ms, which fails once the
 * trial's simpler death takes 400 us. Half of each is allowed. A program's log has only the rules' 1 ms to keep.
 */
export const MARGINS = {
  scenario: { waking: 30_000, dying: 200_000 },
  program: { waking: 150_000 },
  coarse: LEAST_MARGINS,
} satisfies Record<string, Margins>;

export function adapted(boot: Boot, { step, shift }: Setup): Boot {
  if (step === "fast") return { ...boot, shift };
  // A kernel that is configured for a bare machine has no second clock, and keeps time only by trusting the first.
  const mayTrust = step === "plain" && boot.machine.bare;
  const commandLine = boot.machine.commandLine.filter((word) => mayTrust || !/^(no_timer_check|tsc=)/.test(word));
  const machine = { ...boot.machine, bare: false, commandLine, virtualTime: ["nohz=off"] };
  return { ...boot, machine, shift, asCourse: step === "course" };
}

/** The runner's main.c and clock.c read these files. */
export function withPace(initramfs: Buffer, shift: number | undefined, { step, margins }: Partial<Setup> = {}): Buffer {
  if (shift === undefined) return withFile(initramfs, "real-time", Buffer.alloc(0));
  if (!margins) return initramfs;
  const pace = Int32Array.of(shift, margins.waking, margins.dying ?? 0, Number(step === "fast"));
  return withFile(initramfs, "pace", Buffer.from(pace.buffer));
}
