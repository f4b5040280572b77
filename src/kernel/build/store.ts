// The kernel store: a bzImage is kept under a hash of all that went into it, so a stale one is never found.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { cacheKey, readIfPresent, remove, sha256, statOf, writeWhole } from "../../host/files.ts";
import type { Workspace } from "../../host/workspace.ts";
import { SYMBOLS } from "../bzimage.ts";
import type { Recipe } from "./recipe.ts";
import { shortCutFiles, shortCutsOf } from "./short-cuts.ts";

/** Each vmlinux is tens of megabytes, and each edit of a tree makes one. */
const KEPT_SYMBOLS = 4;

export interface Stored {
  bzImage: string;
  sha256: string;
  /** The .config that it was built with. */
  config: string;
  cached: boolean;
}

/** Finds the recipe's bzImage, or builds it. */
export async function storedKernel(recipe: Recipe, work: Workspace): Promise<Stored> {
  const { tree, changes, config, toolchain, symbols } = recipe;
  const patch = [...changes].flatMap(([file, { after }]) => [file, after]);
  const key = cacheKey(
    tree.identity(),
    config.text,
    toolchain.identity,
    ...toolchain.makeArgs,
    ...patch,
    ...(shortCutsOf(recipe)?.makeArgs ?? []),
    ...shortCutFiles(recipe).flat(),
    ...(symbols ? ["symbols"] : []),
  );
  const home = join(work.folder, "kernels", key);
  const [bzImage, seal] = [join(home, "bzImage"), join(home, "bzImage.sha256")];
  const find = (cached: boolean): Stored | undefined => {
    const bytes = symbols && !statOf(join(home, SYMBOLS)) ? undefined : readIfPresent(bzImage);
    const hash = bytes && sha256(bytes);
    return hash && hash === readIfPresent(seal)?.toString()
      ? { bzImage, sha256: hash, config: join(home, "config"), cached }
      : undefined;
  };
  const stored = find(true);
  if (stored) return stored;

  const [{ buildInFolder }, { BZIMAGE }] = await Promise.all([import("./folder.ts"), import("./compile.ts")]);
  const keep = (objects: string): void => {
    const bytes = readFileSync(join(objects, BZIMAGE));
    writeWhole(join(home, "config"), readFileSync(join(objects, ".config")));
    if (symbols) writeWhole(join(home, SYMBOLS), readFileSync(join(objects, "vmlinux")));
    if (symbols) dropOldSymbols(dirname(home));
    writeWhole(bzImage, bytes);
    writeWhole(seal, sha256(bytes));
  };
  await buildInFolder(recipe, work, () => Boolean(find(true)), keep);
  return find(false) as Stored;
}

function dropOldSymbols(store: string): void {
  const files = readdirSync(store).map((name) => join(store, name, SYMBOLS));
  const written = (file: string): number => statOf(file)?.mtimeMs ?? 0;
  const newestFirst = files.filter(written).sort((a, b) => written(b) - written(a));
  for (const file of newestFirst.slice(KEPT_SYMBOLS)) remove(file);
}
