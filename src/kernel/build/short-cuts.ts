// The makefiles and headers that speed up a build with one of stf's own configs. templates/kbuild/ says how they work.
import { readdirSync } from "node:fs";
import { join, posix } from "node:path";
import { writeIfChanged } from "../../host/files.ts";
import { readShipped, shipped } from "../../host/package.ts";
import type { Build } from "../description.ts";
import type { Changes } from "../patch/draft.ts";
import type { Recipe } from "./recipe.ts";

export interface ShortCuts {
  /** make's arguments for a whole build, and for one in which only the adapter's object is compiled. */
  build: string[];
  relink: string[];
  /** Whether the last build here had these very files. */
  unchanged: boolean;
}

const FOLDER = "stf";

export function shortCutsOf({ kernel, config }: Pick<Recipe, "kernel" | "config">): Build["shortCuts"] {
  return config.minimal ? kernel.build.shortCuts : undefined;
}

/** Each file of the short cuts, by its name. */
export function shortCutFiles(recipe: Pick<Recipe, "kernel" | "config">): [name: string, text: string][] {
  const folder = shortCutsOf(recipe)?.makefiles;
  const names = folder ? readdirSync(shipped("templates", folder)).sort() : [];
  return names.map((name) => [name, readShipped("templates", folder ?? "", name)]);
}

/** Puts the files among the objects, since make cannot take every path that stf may be installed at. */
export function placeShortCuts(
  recipe: Recipe,
  { tree, objects }: { tree: string; objects: string },
): ShortCuts | undefined {
  const { kernel, changes } = recipe;
  const files = shortCutFiles(recipe);
  if (files.length === 0) return undefined;
  files.push(["adapter.h", ['#include "before.h"', ...includesOf(kernel.adapter.path, changes, tree), ""].join("\n")]);
  const written = files.filter(([name, text]) => writeIfChanged(join(objects, FOLDER, name), text));
  const adapter = `STF_ADAPTER=${objectOf(kernel.adapter.path)}`;
  const patched = [...changes.keys()].filter((file) => file.endsWith(".c")).map(objectOf);
  const isEdited = !recipe.tree.unpacked || !changes.has(kernel.adapter.path);
  return {
    build: [
      `MAKEFILES=${join(objects, FOLDER, "build.mk")}`,
      adapter,
      `STF_PATCHED=${patched.join(" ")}`,
      `STF_EDITED=${isEdited ? "y" : ""}`,
    ],
    relink: ["-rR", "-C", objects, "-f", `${FOLDER}/relink.mk`, adapter, `STF_TREE=${tree}`],
    unchanged: written.length === 0,
  };
}

/** The lines by which `file`, and the patch's files that it includes, always include the kernel's own headers. */
export function includesOf(file: string, changes: Changes, tree: string, seen = new Set<string>()): string[] {
  if (seen.has(file)) return [];
  seen.add(file);
  let depth = 0;
  return (changes.get(file)?.after ?? "").split("\n").flatMap((line) => {
    if (/^#\s*if/.test(line)) depth++;
    if (/^#\s*endif/.test(line)) depth--;
    const [, global, local] = (depth === 0 && /^#include (?:(<.+>)|"(.+)")/.exec(line)) || [];
    if (!local) return global ? [`#include ${global}`] : [];
    const path = posix.join(posix.dirname(file), local);
    const isOurs = path.startsWith("kernel/stf/");
    return isOurs ? includesOf(path, changes, tree, seen) : [`#include "${join(tree, path)}"`];
  });
}

function objectOf(source: string): string {
  return source.replace(/\.c$/, ".o");
}
