// All that is particular to one kernel. Each file in patches/ exports one of these, as plain data.
import type { ToolName } from "../host/tools.ts";
import type { Calls } from "../spec/job.ts";
import type { Edit } from "./patch/edit.ts";

export interface Kernel {
  /** Its name for --kernel. */
  version: string;
  /** How its releases' numbers begin. */
  series: string;
  /** Said before each build. A failure then also leaves a bug report. */
  caveat?: string;
  /** Only the kernel that the course asks for has this. */
  course?: Course;
  /** Programs that are linked with today's glibc abort or fail on it, so stf links musl. */
  predatesGlibc?: boolean;
  source: Origins;
  compiler: Compiler;
  /** Fragments in qemu/config/, without ".config". A kernel without `debug` cannot be stressed, and one without `smp` gets
   * nothing of templates/core/global/. */
  configs: { fast: string[]; disk: string[]; debug?: string[]; smp?: string[]; smpDisk?: string[] };
  build: Build;
  machine: GuestMachine;
  /** The adapter's file in templates/, and its place in the kernel's tree. A `shared` one goes beside the core. */
  adapter: { template: string; path: string; shared?: string };
  /** The numbers in a tree that had no such calls before. */
  calls: Calls;
  /** With this, a student's own calls are looked for and keep their numbers. Without it, `edits` add the calls. */
  callTable?: CallTable;
  edits: Edit[];
  /** What several CPUs need to boot in virtual time. They are made in the `smp` builds, and are no part of the patch. */
  smpEdits?: Edit[];
  hostFixes: HostFix[];
}

/** "fast" boots an initramfs; "disk" also mounts an image; "smp" ones use several CPUs; "debug" also checks itself. */
export type Profile = keyof Kernel["configs"];

export interface Course {
  /** The account whose home holds the course's files, and the folder in it. */
  user: string;
  folder: string;
  /** The names of its compiler's folder and of its disk image. */
  toolchain: string;
  image: string;
  /** The command that hands a folder in. */
  turnin: string;
}

export interface Origins {
  /** Debian's package, which puts NAME.tar.xz in /usr/src, and the systems that have it, as "debian 12". */
  debian?: { name: string; systems: string[] };
  /** Its folder below kernel.org's pub/, and the release to get from there. By default that is the newest. */
  kernelOrg: { folder: string; release?: string };
  /** Patterns of the files that `configs` never need. Those are not unpacked, unless a build then misses one. */
  unused?: string[];
}

export interface Compiler {
  /** The major versions of gcc that build it. --any-compiler tries others. */
  oldest: number;
  newest?: number;
  /** What to do about any other. */
  advice: string;
  /** Flags for gcc from a major version on. They go into CC itself, since the boot code's Makefiles set their own. */
  flags?: { since: number; flags: string }[];
  /** HOSTCC, if the build's own tools are compiled by a gcc after `newest`. */
  laterHostCc?: string;
  /** What --download gets: a path below kernel.org's pub/, and its SHA-256 for a mirror that lists none. */
  download?: { name: string; path: string; sha256: string };
}

export interface Build {
  /** What it needs beside gcc, make and perl. */
  tools: ToolName[];
  /** Whether the objects go into the copy of the tree itself, and not into a folder beside it. */
  inTree: boolean;
  /** The objects that the patch touches. They are compiled first, so that a fault shows in seconds. */
  first: string[];
  /** Known to be safe with `configs`, and not used with a .config of the user's. */
  shortCuts?: {
    makeArgs: string[];
    /** A folder in templates/. Its build.mk is read by each make, and its relink.mk serves when only the core has changed. */
    makefiles?: string;
  };
}

export interface GuestMachine {
  memoryMiB: number;
  /** A guest instruction takes 2^shift ns, or less if the kernel's own work is then found to bend a schedule. */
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
  /** Added to those with several CPUs. They spare the boot its waits and measurements. */
  severalCpus?: string[];
}

/** A system call table of `.long` lines, with a header that numbers them. */
export interface CallTable {
  table: string;
  numbers: string;
  /** The last call of a clean tree. Students' entries are counted from it, whatever their comments say. */
  last: { name: string; number: number };
  /** Where a student's own start on the scheduler would be. */
  schedulerFiles: string[];
}

/** A change that the tree may need to build with today's tools. It is made only when its symptom shows. */
export interface HostFix {
  /** "$1" stands for the symptom's first group. */
  file: string;
  why: string;
  /** A pattern of the tool's complaint. */
  symptom: string;
  /** Patterns in the file, each with what replaces it. A file that is not there counts as empty. */
  replace: [pattern: string, replacement: string][];
  /** A command that reads the file on its standard input, and shows the symptom without a build. */
  probe?: string[];
}
