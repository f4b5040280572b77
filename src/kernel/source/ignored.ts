import { existsSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { readIfPresent } from "../../host/files.ts";

/** Whether a build made this file: a .gitignore on its way names it, or it is a copy of a "_shipped" one. */
export function isMadeByBuild(root: string, path: string): boolean {
  if (existsSync(join(root, `${path}_shipped`))) return true;
  for (let folder = dirname(path); ; folder = dirname(folder)) {
    const patterns =
      readIfPresent(join(root, folder, ".gitignore"))
        ?.toString()
        .split(/\s*\n/) ?? [];
    if (patterns.some((pattern) => matches(pattern, relative(folder, path)))) return true;
    if (folder === ".") return false;
  }
}

/** The kernel's patterns for generated sources are plain names, with at most a "*". */
function matches(pattern: string, path: string): boolean {
  if (!/^[\w./*-]+$/.test(pattern)) return false;
  const source = pattern.replace(/^\//, "").replaceAll(".", "\\.").replaceAll("*", "[^/]*");
  return new RegExp(`^${source}$`).test(pattern.includes("/") ? path : basename(path));
}
