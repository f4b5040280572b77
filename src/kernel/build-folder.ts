// Keeping a build folder usable, whatever happened to the last build in it.
import { existsSync, mkdirSync, realpathSync, statfsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { FREE_SPACE, UserError } from "../host/errors.ts";
import { cacheKey, remove } from "../host/files.ts";
import { withLock } from "../host/lock.ts";
import { note, stage } from "../host/progress.ts";
import { BuildError, BZIMAGE, compile, configure, dropUnfinished, relink } from "./compile.ts";
import type { BuildFolder } from "./make.ts";
import { mirror } from "./mirror.ts";
import type { Recipe } from "./store.ts";

const MIN_FREE_MIB = 100;
/** On 6.1, these are the sources of stf.o and of nothing else. */
const IN_ONE_OBJECT = /^kernel\/(stf\/|sched\/stf\.c$)/;

/** Builds the recipe and hands the products to `keep`, unless another run has done so while we waited. */
export async function inBuildFolder(
  recipe: Recipe,
  isDone: () => boolean,
  keep: (bzImage: string, config: string) => void,
): Promise<void> {
  const { version, tree, config, toolchain, jobs } = recipe;
  const home = join(
    checkWorkFolder(recipe.work),
    "builds",
    `${version}-${cacheKey(tree.name, config.name, toolchain.identity)}`,
  );
  await withLock(home, async (lock) => {
    if (isDone()) return;
    const objects = join(home, version === "6.1" ? "objects" : "linux");
    const shortCuts = version === "6.1" && config.minimal;
    const folder: BuildFolder = {
      tree: join(home, "linux"),
      objects,
      log: `${home}.log`,
      toolchain,
      jobs,
      shortCuts,
      lock,
    };
    const busy = join(home, "unfinished");
    const interrupted = existsSync(busy);
    if (interrupted) dropUnfinished(objects);
    try {
      await buildIn(folder, recipe, busy);
    } catch (error) {
      if (!interrupted || !(error instanceof BuildError) || error.fix === FREE_SPACE) throw error;
      note("  The last build here was cut short and left damage. Starting afresh.");
      remove(home);
      await buildIn(folder, recipe, busy);
    }
    keep(join(objects, BZIMAGE), join(objects, ".config"));
  });
}

async function buildIn(folder: BuildFolder, { tree, changes, config }: Recipe, busy: string): Promise<void> {
  const wasWhole = !existsSync(busy) && existsSync(join(folder.objects, BZIMAGE));
  mkdirSync(join(folder.tree, ".."), { recursive: true });
  writeFileSync(folder.log, "");
  writeFileSync(busy, "");
  try {
    remove(join(folder.objects, BZIMAGE));
    const touched = await stage("Patch", async () => mirror(tree, changes, folder.tree));
    const reconfigured = await configure(folder, config);
    const onlyOurs = touched?.every((file) => IN_ONE_OBJECT.test(file));
    await (folder.shortCuts && wasWhole && onlyOurs && !reconfigured ? relink : compile)(folder);
  } catch (error) {
    // make has tidied up after a plain compiler error.
    if (
      error instanceof BuildError &&
      error.fix !== FREE_SPACE &&
      !/Killed|Terminated|Interrupt|SIG[A-Z]+/.test(error.message)
    )
      remove(busy);
    throw error;
  }
  remove(busy);
}

/** kbuild puts real paths into make rules and shell commands as they are. */
export function checkWorkFolder(work: string): string {
  mkdirSync(work, { recursive: true });
  const real = realpathSync(work);
  const [bad] = /[^\p{L}\p{N}_./+@-]/u.exec(real) ?? [];
  if (bad) {
    const cause = `the kernel's Makefiles cannot build in ${real}, whose path has ${bad === " " ? "a space" : `"${bad}"`}`;
    throw new UserError(
      cause,
      "Choose a plain path with --work, such as --work /var/tmp/stf. Sources, scenarios and output may stay where they are.",
    );
  }
  const { bavail, bsize } = statfsSync(real);
  if (bavail * bsize < MIN_FREE_MIB * 2 ** 20)
    throw new UserError(`the disk is full: ${real} has under ${MIN_FREE_MIB} MiB free`, FREE_SPACE);
  return real;
}
