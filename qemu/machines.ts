import type { Version } from "../src/source/kernels.ts";

export interface Machine {
  memoryMiB: number;
  /** A guest instruction takes 2^shift ns. The less, the less the kernel's own work bends a schedule. */
  shift: number;
  /** Whether QEMU's own small firmware can start it, when there is one CPU and no disk. */
  quickFirmware: boolean;
  commandLine: string[];
  /** Added under virtual time, in which the TSC is known to run at exactly 1 GHz. */
  virtualTime: string[];
}

export const MACHINES: Record<Version, Machine> = {
  "6.1": {
    memoryMiB: 64,
    shift: 0,
    quickFirmware: true,
    commandLine: ["no_timer_check", "tsc=reliable", "lapic"],
    virtualTime: ["tsc_early_khz=1000000"],
  },
  // The course's config boots a whole PC and must time the TSC itself, which slower instructions shorten.
  "2.6.38.1": {
    memoryMiB: 256,
    shift: 2,
    quickFirmware: false,
    commandLine: ["no_timer_check", "tsc=reliable"],
    virtualTime: [],
  },
};

/** Programs spin with real arithmetic, which the host must really do. */
export const PROGRAM_SHIFT = 4;
