// A shell and its tools, for a guest that has no disk.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { cachedFolder, cacheKey, statOf } from "../../host/files.ts";
import { guestPackages } from "../../host/guest-packages.ts";
import { readShipped, shipped } from "../../host/package.ts";
import { failure } from "../../host/process.ts";
import type { Workspace } from "../../host/workspace.ts";
import type { Kernel } from "../../kernel/description.ts";
import type { GuestFiles } from "../qemu/initramfs.ts";
import { libcFor, linkProgram, muslPackages } from "./libc.ts";

const SOURCE = "templates/user/tools.c";
export const TOOL_NAMES = ["cat", "dmesg", "grep", "head", "ls", "ps", "sleep", "tail", "uname", "wc"];

/** Debian's BusyBox has glibc in it. A kernel too old for that gets the mksh that has musl, and stf's own tools. */
export async function shellTools(kernel: Pick<Kernel, "predatesGlibc">, work: Workspace): Promise<GuestFiles> {
  const linksTo = (link: string): [string, { link: string }][] => TOOL_NAMES.map((name) => [`bin/${name}`, { link }]);
  if (!kernel.predatesGlibc) {
    const root = await guestPackages(["busybox-static"], work);
    const path = join(root, statOf(join(root, "bin/busybox")) ? "bin/busybox" : "usr/bin/busybox");
    return new Map<string, Buffer | { link: string }>([
      ["stf/busybox", readFileSync(path)],
      ["bin/sh", { link: "/stf/busybox" }],
      ...linksTo("/stf/busybox"),
    ]);
  }
  const libc = await libcFor(kernel, work);
  const key = cacheKey(readShipped(SOURCE), ...libc.before);
  const folder = await cachedFolder(join(work.folder, "guest", `tools-${key}`), async (cwd) => {
    const { ok, output } = await linkProgram(libc, ["-o", "tools", shipped(SOURCE)], cwd);
    if (!ok) throw failure("build the shell's tools", output, 'Run "stf doctor" to check the tools.');
  });
  return new Map<string, Buffer | { link: string }>([
    ["bin/sh", readFileSync(join(await muslPackages(work), "usr/lib/i386-linux-musl/bin/mksh"))],
    ["bin/tools", readFileSync(join(folder, "tools"))],
    ...linksTo("tools"),
  ]);
}
