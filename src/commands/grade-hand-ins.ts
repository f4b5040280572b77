import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { UserError } from "../host/errors.ts";
import { filesBelow, statOf } from "../host/files.ts";
import type { Journal } from "../host/journal.ts";
import { printable } from "../host/words.ts";
import { openBzImage } from "../kernel/bzimage.ts";

const ARCHIVE = /\.(zip|tar|tgz|gz|bz2|xz|rar|7z)$/i;

/** A file stands for itself, and a folder for every bzImage below it. */
export function findKernels(paths: string[], journal: Journal): string[] {
  return paths.flatMap((path) => {
    const stats = statOf(path);
    if (!stats)
      throw new UserError(`${path}: there is no such file or folder`, "Give a bzImage, or a folder of hand-ins.");
    if (stats.isDirectory()) return handInsIn(path, journal);
    if (paths.length === 1) openBzImage(path);
    return [path];
  });
}

/** Among several hand-ins, a folder without a kernel and an archive are listed too, so that no student goes missing. */
function handInsIn(folder: string, journal: Journal): string[] {
  const entries = readdirSync(folder)
    .filter((name) => !name.startsWith("."))
    .sort()
    .map((name) => {
      const path = join(folder, name);
      const isFolder = statOf(path)?.isDirectory();
      const kernels = isFolder ? kernelsBelow(path, journal) : [path].filter(isKernel);
      return {
        path,
        kernels,
        standIn: isFolder ? [join(path, "bzImage")] : [path].filter((each) => ARCHIVE.test(each)),
      };
    });
  const owners = entries.filter(({ kernels }) => kernels.length > 0);
  if (owners.length === 0)
    throw new UserError(
      `${folder} holds no file named bzImage`,
      "Unpack the hand-ins first, or give the files themselves.",
    );
  if (owners.length > 1) return entries.flatMap(({ kernels, standIn }) => (kernels.length > 0 ? kernels : standIn));
  const others = entries.filter(({ kernels, standIn }) => kernels.length === 0 && standIn.length > 0);
  if (others.length > 0)
    journal.note(
      printable(`  Taken as one hand-in. No bzImage is in ${others.map(({ path }) => basename(path)).join(", ")}.`),
    );
  return owners.flatMap(({ kernels }) => kernels);
}

function kernelsBelow(folder: string, journal: Journal): string[] {
  try {
    return filesBelow(folder)
      .map((file) => join(folder, file))
      .filter(isKernel);
  } catch {
    journal.note(printable(`  ${folder} cannot be read.`));
    return [];
  }
}

/** A built tree also links to its bzImage from arch/i386. */
function isKernel(path: string): boolean {
  return /bzimage/i.test(basename(path)) && !/^\.|\.(cmd|sha256)$/.test(basename(path)) && !path.includes("arch/i386/");
}
