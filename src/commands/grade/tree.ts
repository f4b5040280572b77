// A kernel's tree is built as it is. Only one that the command line names alone is: a hand-in's Makefile is never run.
import { join } from "node:path";
import { filesBelow, isMisread, statOf } from "../../host/files.ts";
import type { Workspace } from "../../host/workspace.ts";
import { releaseOf } from "../../kernel/source/release.ts";
import type { Calls } from "../../spec/job.ts";
import { NO_IMAGE } from "../../spec/settings.ts";
import type { Flags } from "../flags.ts";
import { buildRequest } from "../requests.ts";
import { chooseKernel } from "../steps/build.ts";
import { buildGuest } from "../steps/guest.ts";
import type { HandIn } from "./hand-ins.ts";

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

export async function builtTree(
  source: string,
  flags: Flags,
  work: Workspace,
): Promise<{ handIn: HandIn; calls: Calls }> {
  const chosen = await chooseKernel(buildRequest({ ...flags, source, kernel: undefined, asIs: true }), work);
  const { guest } = await buildGuest(chosen, { image: NO_IMAGE }, work);
  return { handIn: { file: source, name: source, owner: source, kernel: guest.bzImage.path }, calls: guest.calls };
}

/** The flags that it takes to build the same again. */
export function treeFlags({ config, course, toolchain, anyCompiler }: Flags): string[] {
  const paths = Object.entries({ config, course, toolchain }).flatMap(([name, path]) =>
    path ? [`--${name}`, path] : [],
  );
  return anyCompiler ? [...paths, "--any-compiler"] : paths;
}
