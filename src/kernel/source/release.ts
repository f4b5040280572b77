import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { readIfPresent } from "../../host/files.ts";

/** Even a part of a tree has one of these. */
const LANDMARKS = ["kernel/sched.c", "kernel/sched", "kernel/Makefile", "include/linux", "arch/x86"];

/** The release that a tree's top Makefile names: its VERSION, PATCHLEVEL, SUBLEVEL and EXTRAVERSION. */
export function releaseOf(root: string): string | undefined {
  const head = readIfPresent(join(root, "Makefile"))?.toString("latin1", 0, 1000) ?? "";
  const [version, patch, sub, extra] = ["VERSION", "PATCHLEVEL", "SUBLEVEL", "EXTRAVERSION"].map((name) => {
    return new RegExp(`^${name}[ \\t]*=[ \\t]*(\\S*)`, "m").exec(head)?.[1];
  });
  return version && patch ? `${version}.${patch}.${sub ?? 0}${extra ?? ""}` : undefined;
}

/** The folder itself, or the one kernel tree that it wraps. A hand-in has test programs and their Makefile beside it. */
export function rootIn(folder: string): string {
  if (isTree(folder)) return folder;
  const trees = readdirSync(folder).filter((name) => isTree(join(folder, name)));
  return trees.length === 1 ? join(folder, trees[0] ?? "") : folder;
}

function isTree(folder: string): boolean {
  return Boolean(releaseOf(folder)) || LANDMARKS.some((name) => existsSync(join(folder, name)));
}
