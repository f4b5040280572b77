// A kernel's tree is built as it is. Only one that the command line names alone is: a hand-in's Makefile is never run.
import { join } from "node:path";
import { filesBelow, isMisread, statOf } from "../../host/files.ts";
import { releaseOf } from "../../kernel/source/release.ts";

/** Whether this is a whole tree, without a bzImage of its own that is newer than its sources. */
export function needsBuilding(folder: string): boolean {
  if (!releaseOf(folder) || !statOf(join(folder, "init/main.c"))) return false;
  const built = statOf(join(folder, "arch/x86/boot/bzImage"))?.mtimeMs;
  const isNewer = (file: string): boolean => (statOf(join(folder, file))?.mtimeMs ?? 0) > (built ?? 0);
  const mayHoldSources = (path: string): boolean => path !== ".git" && !isMisread(path);
  return (
    !built || filesBelow(folder, mayHoldSources).some((file) => /\.([chS]|tbl)$|Makefile$/.test(file) && isNewer(file))
  );
}
