import { existsSync } from "node:fs";
import { DEBIAN_TARBALL } from "../kernel/select.ts";
import { which } from "./process.ts";

interface Tool {
  /** The Debian package that has it. */
  from: string;
  needed: string;
  /** Places to look, if it is not a command of its own name. */
  files?: string[];
}

export const TOOLS = {
  gcc: { from: "gcc", needed: "to build" },
  ld: { from: "binutils", needed: "to build" },
  make: { from: "make", needed: "to build" },
  "libc headers": { from: "libc6-dev", needed: "to build", files: ["/usr/include/stdio.h"] },
  flock: { from: "util-linux", needed: "to build" },
  perl: { from: "perl", needed: "to build" },
  gzip: { from: "gzip", needed: "to build" },
  flex: { from: "flex", needed: "to build 6.1" },
  bison: { from: "bison", needed: "to build 6.1" },
  bc: { from: "bc", needed: "to build 6.1" },
  "linux-source-6.1": { from: "linux-source-6.1", needed: "to build 6.1", files: [DEBIAN_TARBALL] },
  xz: { from: "xz-utils", needed: "to unpack .xz" },
  bzip2: { from: "bzip2", needed: "to unpack .bz2" },
  "qemu-system-i386": { from: "qemu-system-x86", needed: "to boot" },
  "qemu-img": { from: "qemu-utils", needed: "for a qcow2 image" },
  git: { from: "git", needed: "for the patch series" },
  "32-bit libc": { from: "gcc-multilib", needed: "for the demos and stf run", files: ["/usr/include/asm/errno.h"] },
  mke2fs: { from: "e2fsprogs", needed: "for stf's own tests", files: ["/usr/sbin/mke2fs", "/sbin/mke2fs"] },
  patch: { from: "patch", needed: "for stf's own tests" },
  chromium: { from: "chromium", needed: "for stf's own tests" },
} satisfies Record<string, Tool>;

export type ToolName = keyof typeof TOOLS;

export const TOOL_NAMES = Object.keys(TOOLS) as ToolName[];

export function toolsNeeded(...purposes: string[]): ToolName[] {
  return TOOL_NAMES.filter((name) => purposes.includes(TOOLS[name].needed));
}

export function locate(name: ToolName): string | undefined {
  const { files }: Tool = TOOLS[name];
  if (
    name === "32-bit libc" &&
    !["/usr/lib32/libc.a", "/usr/lib/libc.a", "/usr/lib/i386-linux-gnu/libc.a"].some(existsSync)
  )
    return undefined;
  return files ? files.find(existsSync) : which(name);
}

export function installCommand(missing: ToolName[]): string {
  const sudo = process.getuid?.() === 0 ? "" : "sudo ";
  return `${sudo}apt-get update && ${sudo}apt-get install --no-install-recommends ${packagesFor(missing).join(" ")}`;
}

export function packagesFor(missing: ToolName[]): string[] {
  return [...new Set(missing.map((name) => TOOLS[name].from))];
}
