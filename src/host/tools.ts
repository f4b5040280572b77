// The programs that stf needs, and the package that has each.
import { existsSync } from "node:fs";
import { which } from "./process.ts";
import { MANAGERS, type Manager, type System } from "./system.ts";

export interface Tool {
  name: string;
  needed: string;
  /** Its package in Debian and Ubuntu, and in another system if that has another name for it. */
  from: { apt: string } & Partial<Record<Manager, string>>;
  /** Places to look, if it is not a command of its own name. */
  files?: string[];
}

export const FOR_TESTS = "for stf's own tests";

const TOOLS = {
  gcc: { needed: "to build", from: { apt: "gcc" } },
  ld: { needed: "to build", from: { apt: "binutils" } },
  make: { needed: "to build", from: { apt: "make" } },
  "libc headers": {
    needed: "to build",
    from: { apt: "libc6-dev", dnf: "glibc-devel", pacman: "glibc" },
    files: ["/usr/include/stdio.h"],
  },
  flock: { needed: "to build", from: { apt: "util-linux" } },
  perl: { needed: "to build", from: { apt: "perl" } },
  gzip: { needed: "to build", from: { apt: "gzip" } },
  cmp: { needed: "to build", from: { apt: "diffutils" } },
  flex: { needed: "to build a recent kernel", from: { apt: "flex" } },
  bison: { needed: "to build a recent kernel", from: { apt: "bison" } },
  bc: { needed: "to build a recent kernel", from: { apt: "bc" } },
  xz: { needed: "to unpack .xz", from: { apt: "xz-utils", dnf: "xz", pacman: "xz" } },
  bzip2: { needed: "to unpack .bz2", from: { apt: "bzip2" } },
  zstd: { needed: "to unpack .zst", from: { apt: "zstd" } },
  "qemu-system-i386": { needed: "to boot", from: { apt: "qemu-system-x86", dnf: "qemu-system-x86-core" } },
  "qemu-img": { needed: FOR_TESTS, from: { apt: "qemu-utils", dnf: "qemu-img", pacman: "qemu-img" } },
  gdb: { needed: "for --gdb, and for the stack of a hung kernel", from: { apt: "gdb" } },
  git: { needed: "for the patch series", from: { apt: "git" } },
  "32-bit libc": {
    needed: "for the demos and stf run on a recent kernel",
    from: { apt: "gcc-multilib" },
    files: ["/usr/lib32/libc.a"],
  },
  mke2fs: { needed: FOR_TESTS, from: { apt: "e2fsprogs" }, files: ["/usr/sbin/mke2fs", "/sbin/mke2fs"] },
  patch: { needed: FOR_TESTS, from: { apt: "patch" } },
  chromium: { needed: FOR_TESTS, from: { apt: "chromium" } },
} satisfies Record<string, Omit<Tool, "name">>;

export type ToolName = keyof typeof TOOLS;

export const TOOL_NAMES = Object.keys(TOOLS) as ToolName[];

export function toolOf(tool: ToolName | Tool): Tool {
  return typeof tool === "string" ? { name: tool, ...TOOLS[tool] } : tool;
}

export function toolsNeeded(...purposes: string[]): ToolName[] {
  return TOOL_NAMES.filter((name) => purposes.includes(TOOLS[name].needed));
}

export function locate(tool: ToolName | Tool): string | undefined {
  const { name, files } = toolOf(tool);
  return files ? files.find(existsSync) : which(name);
}

export function packagesFor(tools: Tool[], { manager = "apt" }: System): string[] {
  return [...new Set(tools.map(({ from }) => from[manager] ?? from.apt))];
}

/** The command that installs these tools, for the user to paste. Undefined if the system is unknown. */
export function installCommand(tools: Tool[], system: System): string | undefined {
  if (!system.manager) return undefined;
  const { update, install } = MANAGERS[system.manager];
  const sudo = process.getuid?.() === 0 ? "" : "sudo ";
  return [...(update ? [update] : []), [...install, ...packagesFor(tools, system)]]
    .map((words) => sudo + words.join(" "))
    .join(" && ");
}
