// Flags become typed requests here. Nothing below a command's own file sees a flag.

import type { CompilerRequest } from "../kernel/build/toolchain.ts";
import type { Student } from "../kernel/patch/student.ts";
import type { SourceRequest } from "../kernel/source/select.ts";
import type { Calls } from "../spec/job.ts";
import type { Flags } from "./flags.ts";

/** Which kernel to build. */
export interface BuildRequest {
  source: SourceRequest;
  compiler: CompilerRequest;
  config?: string;
  /** A built-in policy's name, or a file. */
  policy: string;
  student: Student;
  /** Build the source with none of stf's scheduler. `calls` overrules the numbers in its table. */
  asIs?: { calls: Calls | undefined };
}

/** Which kernel to boot, and on what. */
export interface GuestRequest {
  build: BuildRequest;
  /** A kernel to boot in place of building one, and its numbers if they are not the usual ones. */
  bzImage?: string;
  calls?: Calls;
  /** A disk image, or "none" for not even the course's. */
  image?: string;
  timeout?: number;
  gdb?: boolean;
  /** The most CPUs that a job will use. */
  cpus?: number;
}

/** How to show a run's verdicts. */
export interface ShowRequest {
  /** A command that goes on printing documents puts each on one line. */
  format: "text" | "json" | "json-line" | "ktap";
  verbose: boolean;
  /** The folder for its report. */
  out: string | undefined;
}

export function buildRequest(flags: Flags): BuildRequest {
  const { kernel, source, course, download, mirror, toolchain, anyCompiler, config, policy = "stf", name, id } = flags;
  return {
    source: { kernel, source, course, download, mirror },
    compiler: { toolchain, anyCompiler, download, mirror },
    config,
    policy,
    student: { name, id },
    asIs: flags.asIs ? { calls: flags.calls } : undefined,
  };
}

export function guestRequest(flags: Flags): GuestRequest {
  const { bzimage: bzImage, calls, image, timeout, gdb } = flags;
  return { build: buildRequest(flags), bzImage, calls, image, timeout, gdb };
}

export function showRequest({ json, ktap, watch, out, verbose = false }: Flags & { watch?: boolean }): ShowRequest {
  return { format: json ? (watch ? "json-line" : "json") : ktap ? "ktap" : "text", verbose, out };
}
