// The kernel store: a bzImage is kept under a hash of all that went into it, so a stale one is never found.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { cacheKey, readIfPresent, sha256, writeWhole } from "../host/files.ts";
import type { Config } from "./config.ts";
import type { Changes } from "./draft.ts";
import type { Version } from "./kernels.ts";
import type { Toolchain } from "./toolchain.ts";
import type { Tree } from "./tree.ts";

export interface Recipe {
  version: Version;
  tree: Tree;
  changes: Changes;
  config: Config;
  toolchain: Toolchain;
  work: string;
  jobs: number;
}

export interface Built {
  bzImage: string;
  sha256: string;
  /** The .config that it was built with. */
  config: string;
  cached: boolean;
}

export async function buildKernel(recipe: Recipe): Promise<Built> {
  const { tree, changes, config, toolchain, work } = recipe;
  const patch = [...changes].flatMap(([file, { after }]) => [file, after]);
  const home = join(
    work,
    "kernels",
    cacheKey(tree.identity(), config.text, toolchain.identity, ...toolchain.makeArgs, ...patch),
  );
  const [bzImage, seal] = [join(home, "bzImage"), join(home, "bzImage.sha256")];
  const find = (cached: boolean): Built | undefined => {
    const bytes = readIfPresent(bzImage);
    const hash = bytes && sha256(bytes);
    return hash && hash === readIfPresent(seal)?.toString()
      ? { bzImage, sha256: hash, config: join(home, "config"), cached }
      : undefined;
  };
  const stored = find(true);
  if (stored) return stored;

  const { inBuildFolder } = await import("./build-folder.ts");
  await inBuildFolder(
    recipe,
    () => Boolean(find(true)),
    (image, configured) => {
      const bytes = readFileSync(image);
      writeWhole(join(home, "config"), readFileSync(configured));
      writeWhole(bzImage, bytes);
      writeWhole(seal, sha256(bytes));
    },
  );
  return find(false) as Built;
}
