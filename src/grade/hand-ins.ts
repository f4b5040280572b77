import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { openBzImage } from "../run/bzimage.ts";
import { UserError } from "../support/errors.ts";
import { filesBelow, statOf } from "../support/files.ts";

const isKernel = (path: string): boolean =>
  /bzimage/i.test(basename(path)) && !/^\.|\.(cmd|sha256)$/.test(basename(path));

/**
 * A file stands for itself, and a folder for every bzImage below it. In a folder of hand-ins, one
 * that holds none is listed too, so that no student goes missing from the table.
 */
export function findKernels(paths: string[]): string[] {
  return paths.flatMap((path) => {
    const stats = statOf(path);
    if (!stats)
      throw new UserError(`${path}: there is no such file or folder`, "Give a bzImage, or a folder of hand-ins.");
    if (!stats.isDirectory()) {
      if (paths.length === 1) openBzImage(path);
      return [path];
    }
    // A built tree links to its bzImage from arch/i386.
    const found = filesBelow(path).filter((file) => isKernel(file) && !/(^|\/)arch\/i386\//.test(file));
    if (found.length === 0)
      throw new UserError(
        `${path} holds no file named bzImage`,
        "Unpack the hand-ins first, or give the files themselves.",
      );
    const owners = new Set(found.map((file) => file.split("/")[0]));
    const isOneHandIn = owners.size === 1 || found.some((file) => !file.includes("/"));
    const empty = readdirSync(path).filter(
      (name) => !isOneHandIn && !name.startsWith(".") && !owners.has(name) && statOf(join(path, name))?.isDirectory(),
    );
    return [...found, ...empty.map((name) => join(name, "bzImage"))].sort().map((file) => join(path, file));
  });
}
