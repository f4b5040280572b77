import * as linux2638 from "../../patches/linux-2.6.38.1.ts";
import * as linux61 from "../../patches/linux-6.1.ts";
import { UserError } from "../host/errors.ts";
import { adoptAssignment3 } from "./assignment3.ts";
import type { Draft } from "./draft.ts";
import type { Edit } from "./edit.ts";
import { fixForHost } from "./host-fixes.ts";

export type Version = "2.6.38.1" | "6.1";

import type { Calls } from "../spec/job.ts";

export interface Kernel {
  version: Version;
  edits: Edit[];
  adapter: { template: string; path: string };
  /** The numbers in a tree that had no such calls before. */
  usualCalls: Calls;
  /** `hasParamsStruct`: the tree defines `struct d_params` itself. */
  addCalls(draft: Draft): { calls: Calls; hasParamsStruct: boolean };
  fixForHost(draft: Draft, gcc: number | undefined): string[];
}

export const KERNELS: Record<Version, Kernel> = {
  "2.6.38.1": {
    version: "2.6.38.1",
    edits: linux2638.edits,
    adapter: { template: "linux-2.6.38.1/sched_stf.c", path: "kernel/sched_stf.c" },
    usualCalls: linux2638.calls,
    addCalls: adoptAssignment3,
    fixForHost,
  },
  "6.1": {
    version: "6.1",
    edits: linux61.edits,
    adapter: { template: "linux-6.1/stf.c", path: "kernel/sched/stf.c" },
    usualCalls: linux61.calls,
    addCalls: () => ({ calls: linux61.calls, hasParamsStruct: false }),
    fixForHost: () => [],
  },
};

export function kernelNamed(name: string): Kernel {
  if (name === "2.6.38.1" || name === "6.1") return KERNELS[name];
  throw new UserError(`there is no patch for kernel "${name}"`, "Use --kernel 2.6.38.1 or --kernel 6.1.");
}

/** The kernel that a release such as "6.1.170-stf" belongs to. */
export function kernelOfRelease(release: string): Kernel | undefined {
  if (/^6\.1(?!\d)/.test(release)) return KERNELS["6.1"];
  return /^2\.6\.38(?!\d)/.test(release) ? KERNELS["2.6.38.1"] : undefined;
}
