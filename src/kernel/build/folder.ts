// Keeping a build folder usable, whatever happened to the last build in it.
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { FREE_SPACE } from "../../host/errors.ts";
import { cacheKey, remove } from "../../host/files.ts";
import { withLock } from "../../host/lock.ts";
import { checkWorkFolder, type Workspace } from "../../host/workspace.ts";
import { PARAMS_HEADER } from "../assignment3/assignment3.ts";
import { BZIMAGE, compile, configure, dropUnfinished, relink } from "./compile.ts";
import { BuildError, type BuildFolder } from "./make.ts";
import { mirror } from "./mirror.ts";
import type { Recipe } from "./recipe.ts";
import { placeShortCuts, shortCutsOf } from "./short-cuts.ts";

/** Those that <linux/sched.h> includes. No policy changes them. */
const OWN_HEADER = /^include\/linux\/(sched_stf|stf_abi)/;

/** Builds the recipe and hands the folder of its products to `keep`, unless another run has done so while we waited. */
export async function buildInFolder(
  recipe: Recipe,
  work: Workspace,
  isDone: () => boolean,
  keep: (objects: string) => void,
): Promise<void> {
  const { kernel, tree, config, toolchain, symbols, changes } = recipe;
  // Each way of building one tree has a folder of its own, since a change of way recompiles everything.
  const way: string[] = symbols ? [changes.has(kernel.adapter.path) ? "symbols" : "as-is"] : [];
  if (shortCutsOf(recipe)) way.push(JSON.stringify(shortCutsOf(recipe)));
  // So does a change of our headers, which two versions of stf would otherwise make in turn.
  for (const [file, { after }] of changes) if (OWN_HEADER.test(file)) way.push(after);
  const name = `${kernel.version}-${cacheKey(tree.name, config.name, toolchain.identity, ...way)}`;
  const home = join(checkWorkFolder(work.folder), "builds", name);
  await withLock(home, work.journal, async (lock) => {
    if (isDone()) return;
    const folder = buildFolderAt(home, recipe, lock);
    const busy = join(home, "unfinished");
    const interrupted = existsSync(busy);
    if (interrupted) dropUnfinished(folder.objects);
    try {
      await buildIn(folder, recipe, busy, work);
    } catch (error) {
      if (!interrupted || !(error instanceof BuildError) || error.fix === FREE_SPACE) throw error;
      work.journal.note("  The last build here was cut short and left damage. Starting afresh.");
      remove(home);
      await buildIn(folder, recipe, busy, work);
    }
    keep(folder.objects);
  });
}

export function buildFolderAt(home: string, { kernel, config, toolchain, symbols }: Recipe, lock: number): BuildFolder {
  const [tree, objects] = [join(home, "linux"), join(home, kernel.build.inTree ? "linux" : "objects")];
  const quicker = shortCutsOf({ kernel, config })?.makeArgs ?? [];
  // Of two values for one variable, make takes the last.
  const flags = quicker.find((arg) => arg.startsWith("KCFLAGS=")) ?? "KCFLAGS=";
  const makeArgs = symbols ? [...quicker, `${flags} -g`] : quicker;
  return { tree, objects, log: `${home}.log`, toolchain, makeArgs, lock };
}

async function buildIn(folder: BuildFolder, recipe: Recipe, busy: string, work: Workspace): Promise<void> {
  const { kernel, tree, changes, config } = recipe;
  const wasWhole = !existsSync(busy) && existsSync(join(folder.objects, BZIMAGE));
  mkdirSync(dirname(folder.tree), { recursive: true });
  writeFileSync(folder.log, "");
  writeFileSync(busy, "");
  try {
    remove(join(folder.objects, BZIMAGE));
    const touched = await work.journal.stage("Patch", async () => mirror(tree, changes, folder.tree));
    const reconfigured = await configure(folder, config, work);
    // No file of the kernel includes the header: it is for users' programs.
    const alone = [kernel.adapter.path, PARAMS_HEADER];
    const onlyOurs = touched?.every((file) => file.startsWith("kernel/stf/") || alone.includes(file));
    const isPatched = changes.has(kernel.adapter.path);
    const shortCuts = placeShortCuts(recipe, folder);
    const isQuick = isPatched && wasWhole && onlyOurs && !reconfigured && shortCuts?.unchanged;
    // When no header has changed, make comes to the changed files in seconds anyway.
    const isLong =
      !wasWhole || !touched || touched.some((file) => file.endsWith(".h") && !file.startsWith("kernel/stf/"));
    if (!isQuick || !(await relink(folder, shortCuts.relink, work))) {
      const makeArgs = [...folder.makeArgs, ...(shortCuts?.build ?? [])];
      await compile({ ...folder, makeArgs }, isLong && isPatched ? kernel.build.first : [], work);
    }
  } catch (error) {
    if (error instanceof BuildError) work.journal.bugReport.attach("make's output", error.output);
    if (error instanceof BuildError && error.isTidy) remove(busy);
    throw error;
  }
  remove(busy);
}
