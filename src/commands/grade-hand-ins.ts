// Finds the hand-ins in what the command line names.
import { readdirSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { UserError } from "../host/errors.ts";
import { filesBelow, statOf } from "../host/files.ts";
import { collectGarbage } from "../host/heap.ts";
import { printable } from "../host/words.ts";
import type { Workspace } from "../host/workspace.ts";
import { openBzImage } from "../kernel/bzimage.ts";
import { below, CLASS_LIMITS, type Found, HAND_IN_LIMITS, isArchive, isKernel, unpackKernels } from "./grade-unpack.ts";

/** One row of the results. It has a kernel, or else a problem. */
export interface HandIn extends Omit<Found, "parts"> {
  /** Its path, which goes on into any archives. */
  file: string;
  /** The same from the class's folder. */
  name: string;
}

export interface Search {
  /** Where kernels from archives are put. */
  scratch: string;
  work: Workspace;
  /** A folder that is no hand-in. */
  skip?: string;
}

const NO_KERNEL = "it holds no file named bzImage";

export async function findHandIns(paths: string[], search: Search): Promise<HandIn[]> {
  const handIns: HandIn[] = [];
  for (const path of paths) {
    const found = await handInsAt(path, paths.length === 1, search);
    if (found.length === 0 && paths.length === 1)
      throw new UserError(
        `${path} holds no file named bzImage`,
        "Give a bzImage, a kernel's tree, or hand-ins that have one.",
      );
    handIns.push(...(found.length > 0 ? found : [{ file: path, name: path, problem: NO_KERNEL }]));
  }
  return handIns;
}

async function handInsAt(path: string, isAlone: boolean, search: Search): Promise<HandIn[]> {
  const { scratch, work } = search;
  const stats = statOf(path);
  if (!stats) return inArchive(path, search);
  if (!stats.isDirectory() && !isArchive(path)) {
    if (isAlone) openBzImage(path);
    return [{ file: path, name: path, kernel: path }];
  }
  const limits = isAlone ? { limits: CLASS_LIMITS, inner: HAND_IN_LIMITS } : { limits: HAND_IN_LIMITS };
  const found = stats.isDirectory()
    ? await inFolder(path, search)
    : await unpackKernels(path, { scratch, work, ...limits });
  const note = (text: string): void => work.journal.note(printable(text));
  return rowsOf(found, isAlone ? note : undefined).map(({ parts, ...rest }) => {
    const file = join(path, ...parts);
    return { file, name: (isAlone && parts.join("/")) || file, ...rest };
  });
}

/** A row's own `file` names it again, even if that goes through an archive. */
async function inArchive(path: string, search: Search): Promise<HandIn[]> {
  let outer = path;
  while (!statOf(outer) && outer !== dirname(outer)) outer = dirname(outer);
  const all = statOf(outer)?.isFile() && isArchive(outer) ? await handInsAt(outer, true, search) : [];
  const within = all.filter(({ file }) => !/^\.\.(\/|$)/.test(relative(path, file)));
  if (within.length > 0) return within;
  throw new UserError(
    `${path}: there is no such file or folder`,
    "Give a bzImage, a kernel's tree, an archive or a folder of hand-ins.",
  );
}

async function inFolder(folder: string, { scratch, work, skip }: Search): Promise<Found[]> {
  const found: Found[] = [];
  for (const name of readdirSync(folder).filter((each) => !each.startsWith(".") && each !== "__MACOSX")) {
    const path = join(folder, name);
    if (resolve(path) === skip) continue;
    let files = [name];
    if (statOf(path)?.isDirectory()) {
      found.push({ parts: [name, ""] });
      try {
        files = filesBelow(path).map((file) => join(name, file));
      } catch {
        found.push({ parts: [name], problem: "the folder cannot be read" });
        continue;
      }
    }
    for (const file of files) {
      const [parts, full] = [file.split("/"), join(folder, file)];
      if (isKernel(file)) found.push({ parts, kernel: full });
      else if (isArchive(file) && statOf(full)?.isFile()) {
        found.push(...below(parts, await unpackKernels(full, { scratch, work, limits: HAND_IN_LIMITS })));
        collectGarbage();
      }
    }
  }
  return found;
}

/** Among several hand-ins, one without a kernel is listed too, so that no student goes missing. */
function rowsOf(found: Found[], note: ((text: string) => void) | undefined, level = 0): Found[] {
  const groups = new Map<string, Found[]>();
  for (const each of found) {
    const name = each.parts[level] ?? "";
    if (name || each.problem)
      groups
        .set(name, groups.get(name) ?? [])
        .get(name)
        ?.push(each);
  }
  const entries = [...groups]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, all]) => {
      const parts = [...(all[0]?.parts.slice(0, level) ?? []), name];
      const kernels = all
        .filter(({ kernel }) => kernel)
        .sort((a, b) => (a.parts.join("/") < b.parts.join("/") ? -1 : 1));
      const standIn = { parts: isArchive(name) ? parts : [...parts, "bzImage"], problem: NO_KERNEL };
      return { name, all, kernels, problems: all.filter(({ problem }) => problem), standIn };
    });
  const [only] = entries;
  // A class may come wrapped in one folder.
  if (only && entries.length === 1 && only.kernels.some(({ parts }) => parts.length > level + 1))
    return rowsOf(only.all, note, level + 1);
  const isClass = note && entries.filter(({ kernels, problems }) => kernels.length + problems.length > 0).length > 1;
  const rows = entries.flatMap(({ kernels, problems, standIn }) =>
    kernels.length > 0 ? kernels : problems.length > 0 ? problems.slice(0, 1) : isClass ? [standIn] : [],
  );
  const others = entries.filter(({ kernels, problems }) => kernels.length + problems.length === 0);
  if (!isClass && rows.length > 0 && others.length > 0)
    note?.(`  Taken as one hand-in. No bzImage is in ${others.map(({ name }) => name).join(", ")}.`);
  for (const { kernels, problems } of entries)
    for (const { parts, problem } of problems.slice(kernels.length > 0 ? 0 : 1))
      note?.(`  ${parts.join("/")}: ${problem}.`);
  return rows;
}
