// A student's whole tree, as --as-is takes it: Debian's 6.1 with one solution laid over it.
// A solution is named by its folder, from here.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { chooseKernel } from "../../src/commands/steps/build.ts";
import { readCache, readIfPresent, remove, writeIfChanged, writeWhole } from "../../src/host/files.ts";
import { withLock } from "../../src/host/lock.ts";
import { buildKernel } from "../../src/kernel/build/build.ts";
import { kernelNamed } from "../../src/kernel/kernels.ts";
import { bytesOf, Draft } from "../../src/kernel/patch/draft.ts";
import { provideSource } from "../../src/kernel/source/provide.ts";
import { openTree } from "../../src/kernel/source/tree.ts";
import { DEBIAN_TARBALL, workspace } from "../support/workspace.js";
import { FAULTS, VARIANTS } from "./faults.js";

const HERE = fileURLToPath(new URL(".", import.meta.url));
const KERNEL = kernelNamed("6.1");

/** Always the same folder, in which only the files that differ are written, so that its build stays incremental. */
export async function studentTree(solution, faultName) {
  const work = workspace();
  const source = await provideSource({ kernel: KERNEL, source: DEBIAN_TARBALL }, [], work);
  const clean = await openTree(source, KERNEL.source.unused, work);
  const root = join(work.folder, "students", clean.name);
  const memo = `${root}.json`;
  if (!existsSync(root)) {
    writeWhole(memo, "[]");
    remove(`${root}.part`);
    execFileSync("cp", ["-a", clean.root, `${root}.part`]);
    renameSync(`${root}.part`, root);
  }
  const changes = await changesOf(clean.root, solution, faultName);
  const files = [...new Set([...readCache(memo), ...changes.keys()])];
  writeWhole(memo, JSON.stringify(files));
  for (const file of files) {
    const bytes = changes.has(file) ? bytesOf(changes.get(file).after) : readIfPresent(join(clean.root, file));
    if (bytes) writeIfChanged(join(root, file), bytes);
    else remove(join(root, file));
  }
  return root;
}

async function changesOf(clean, solution, faultName) {
  const draft = new Draft(clean);
  for (const name of ["base", solution]) {
    const { files, edits } = await import(join(HERE, name, "solution.js"));
    for (const [path, file] of Object.entries(files)) draft.write(path, readFileSync(join(HERE, name, file), "latin1"));
    for (const edit of edits) draft.apply(edit);
  }
  const unfit = draft.results.filter(({ status }) => status !== "ok");
  if (unfit.length > 0) throw new Error(`${solution} does not fit: ${JSON.stringify(unfit)}`);
  for (const [file, from, to] of faultName ? (FAULTS[faultName] ?? VARIANTS[faultName]).edits : []) {
    const parts = draft.read(file).split(from);
    if (parts.length !== 2) throw new Error(`${faultName}: "${from}" is not once in ${file}`);
    draft.write(file, parts.join(to));
  }
  return draft.changes();
}

/** Lends the tree, which no other run may change meanwhile. */
export function withStudentTree(solution, faultName, use) {
  const work = workspace();
  return withLock(join(work.folder, "students"), work.journal, async () => use(await studentTree(solution, faultName)));
}

export function studentKernel(solution, faultName) {
  return withStudentTree(solution, faultName, async (source) => {
    const chosen = await chooseKernel({ source, asIs: true }, workspace());
    return (await buildKernel({ ...chosen, profile: "fast" }, workspace())).bzImage;
  });
}
