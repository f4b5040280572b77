// Keeping a build folder usable, whatever happened to the last build in it.
import { existsSync, mkdirSync, realpathSync, statfsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { FREE_SPACE, UserError } from "../support/errors.ts";
import { cacheKey, remove } from "../support/files.ts";
import { withLock } from "../support/lock.ts";
import { note, stage } from "../support/progress.ts";
import type { Recipe } from "./build.ts";
import { BuildError, BZIMAGE, compile, configure, dropUnfinished, relink } from "./compile.ts";
import type { Workshop } from "./make.ts";
import { mirror } from "./mirror.ts";

const MIN_FREE_MIB = 100;
/** On 6.1, these are the sources of stf.o and of nothing else. */
const IN_ONE_OBJECT = /^kernel\/(stf\/|sched\/stf\.c$)/;

/** Builds the recipe and hands the products to `keep`, unless another run has done so while we waited. */
export async function inWorkshop(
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
    const familiar = version === "6.1" && config.minimal;
    const shop: Workshop = { tree: join(home, "linux"), objects, log: `${home}.log`, toolchain, jobs, familiar, lock };
    const busy = join(home, "unfinished");
    const interrupted = existsSync(busy);
    if (interrupted) dropUnfinished(objects);
    try {
      await buildIn(shop, recipe, busy);
    } catch (error) {
      if (!interrupted || !(error instanceof BuildError) || error.fix === FREE_SPACE) throw error;
      note("  The last build here was cut short and left damage. Starting afresh.");
      remove(home);
      await buildIn(shop, recipe, busy);
    }
    keep(join(objects, BZIMAGE), join(objects, ".config"));
  });
}

async function buildIn(shop: Workshop, { tree, changes, config }: Recipe, busy: string): Promise<void> {
  const wasWhole = !existsSync(busy) && existsSync(join(shop.objects, BZIMAGE));
  mkdirSync(join(shop.tree, ".."), { recursive: true });
  writeFileSync(shop.log, "");
  writeFileSync(busy, "");
  try {
    remove(join(shop.objects, BZIMAGE));
    const touched = await stage("Patch", async () => mirror(tree, changes, shop.tree));
    const reconfigured = await configure(shop, config);
    const onlyOurs = touched?.every((file) => IN_ONE_OBJECT.test(file));
    await (shop.familiar && wasWhole && onlyOurs && !reconfigured ? relink : compile)(shop);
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
