import type { Version } from "../src/kernel/kernels.ts";

export interface Machine {
  memoryMiB: number;
  /** A guest instruction takes 2^shift ns. The less, the less the kernel's own work bends a schedule. */
  shift: number;
  /**
   * Whether one CPU in virtual time can do without a local APIC, whose timer Linux measures for 100 ms of guest
   * time and seconds of the host's, and without a disk can start from QEMU's own small firmware.
   */
  bare: boolean;
  /** How long a boot may take the host before it counts as hung. */
  bootSeconds: number;
  commandLine: string[];
  /** Added under virtual time, in which the TSC is known to run at exactly 1 GHz. */
  virtualTime: string[];
}

export const MACHINES: Record<Version, Machine> = {
  "6.1": {
    memoryMiB: 64,
    shift: 0,
    bare: true,
    bootSeconds: 90,
    // The small config knows no CPU vendor, and says so as an error.
    commandLine: ["no_timer_check", "tsc=reliable", "loglevel=3"],
    virtualTime: ["tsc_early_khz=1000000"],
  },
  // The course's config boots a whole PC and must time the TSC itself, which slower instructions shorten.
  "2.6.38.1": {
    memoryMiB: 256,
    shift: 2,
    bare: false,
    bootSeconds: 300,
    commandLine: ["no_timer_check", "tsc=reliable"],
    virtualTime: [],
  },
};

/** Programs spin with real arithmetic, which the host must really do. */
export const PROGRAM_SHIFT = 4;
