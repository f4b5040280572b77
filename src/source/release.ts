import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { readIfPresent } from "../support/files.ts";

/** The release that a tree's top Makefile names, such as "2.6.38.1" or "6.1.170". */
export function releaseOf(root: string): string | undefined {
  const head = readIfPresent(join(root, "Makefile"))?.toString("latin1", 0, 1000) ?? "";
  const [version, patch, sub, extra] = ["VERSION", "PATCHLEVEL", "SUBLEVEL", "EXTRAVERSION"].map((name) => {
    return new RegExp(`^${name}[ \\t]*=[ \\t]*(\\S*)`, "m").exec(head)?.[1];
  });
  return version && patch ? `${version}.${patch}.${sub ?? 0}${extra ?? ""}` : undefined;
}

/** The folder itself, or the one kernel tree that it wraps. */
export function rootIn(folder: string): string {
  if (["Makefile", "kernel", "include", "arch"].some((name) => existsSync(join(folder, name)))) return folder;
  const trees = readdirSync(folder).filter((name) =>
    ["Makefile", "kernel"].some((part) => existsSync(join(folder, name, part))),
  );
  return trees.length === 1 ? join(folder, trees[0] ?? "") : folder;
}
