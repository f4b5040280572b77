// Walks the folders of hand-ins, in which a name may be in any code page.
import { isUtf8 } from "node:buffer";
import { type Dirent, mkdtempSync, readdirSync, realpathSync, symlinkSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { isMisread, statOf } from "../../host/files.ts";
import { readableName, takeName } from "../../host/names.ts";
import type { Workspace } from "../../host/workspace.ts";
import { below, claimsKernel, type Found, isHidden, isWorthOpening, Outline } from "./found.ts";
import { HAND_IN_LIMITS, unpackKernels } from "./unpack.ts";

export interface HandInSearch {
  /** Where kernels from archives are put. */
  scratch: string;
  work: Workspace;
  /** A folder that is no hand-in. */
  skip?: string;
}

/** A file or a folder. */
export interface Place {
  /** The path that the user sees, and can give again. */
  shown: string;
  /** A path that leads to it. */
  path: string;
}

interface Child {
  name: string;
  /** As Node.js reads it, on the command line too. */
  misread: string;
  entry: Dirent<Buffer>;
}

export async function inFolder(root: string, { scratch, work, skip }: HandInSearch): Promise<Found[]> {
  const outline = new Outline();
  const found: Found[] = [];
  const visit = async (folder: string, above: string[]): Promise<void> => {
    let children: Child[] = [];
    try {
      children = childrenOf(folder);
    } catch (error) {
      if (above.length === 0) throw error;
      found.push({ parts: above, problem: "the folder cannot be read" });
    }
    for (const { name, entry } of children) {
      if (above.length === 0 && isHidden(name)) continue;
      const [parts, path] = [[...above, name], pathTo(folder, entry.name, scratch)];
      // A link is followed to a student's folder, and to no folder inside one.
      if (entry.isDirectory() || (above.length === 0 && statOf(path)?.isDirectory())) {
        if (resolve(path) === skip) continue;
        found.push(...outline.add(parts).map((each) => ({ parts: each })));
        await visit(path, parts);
        continue;
      }
      let within: Found[] = [];
      if (isWorthOpening(parts, () => statOf(path)?.size ?? 0)) {
        if (statOf(path)?.isFile()) within = await unpackKernels(path, { scratch, work, limits: HAND_IN_LIMITS }, name);
        else if (claimsKernel(name)) within = [{ parts: [], kernel: path }];
      }
      if (within.length > 0 || outline.lists(parts)) for (const each of below(parts, within)) found.push(each);
    }
  };
  await visit(root, []);
  return found;
}

/**
 * What a path from the command line names. A part of it may be a readable name that stf printed. It may also have lost
 * its bytes on the way from the shell, and then it names all that read the same.
 */
export function placesAt(shown: string, scratch: string): Place[] {
  if (statOf(shown)) {
    // The current folder's own name may be in a code page.
    const isLost = isMisread(resolve(shown));
    return [{ shown, path: isLost ? linkTo(realpathSync.native(shown, "buffer"), scratch) : shown }];
  }
  if (shown === dirname(shown)) return [];
  const wanted = basename(shown);
  return placesAt(dirname(shown), scratch)
    .filter(({ path }) => statOf(path)?.isDirectory())
    .flatMap((parent) =>
      childrenOf(parent.path)
        .filter(({ name, misread }) => name === wanted || misread === wanted)
        .map(({ name, entry }) => ({
          shown: join(parent.shown, name),
          path: pathTo(parent.path, entry.name, scratch),
        })),
    )
    .filter(({ path }) => statOf(path));
}

/** A name that is readable as it is stays, and the others make way for it. */
function childrenOf(folder: string): Child[] {
  const children = readdirSync(folder, { withFileTypes: true, encoding: "buffer" })
    .sort((a, b) => Buffer.compare(a.name, b.name))
    .map((entry) => ({ entry, name: readableName(entry.name), misread: entry.name.toString() }));
  const isOwn = ({ name, misread, entry }: Child): boolean => name === misread && isUtf8(entry.name);
  const taken = new Set(children.filter(isOwn).map(({ name }) => name));
  return children.map((child) => (isOwn(child) ? child : { ...child, name: takeName(child.name, taken) }));
}

/** QEMU can only be given a path in UTF-8, so any other name is reached through a link. */
function pathTo(folder: string, name: Buffer, scratch: string): string {
  if (isUtf8(name)) return join(folder, name.toString());
  return linkTo(Buffer.concat([realpathSync.native(folder, "buffer"), Buffer.from("/"), name]), scratch);
}

function linkTo(target: Buffer, scratch: string): string {
  const link = join(mkdtempSync(join(scratch, "link-")), "0");
  symlinkSync(target, link);
  return link;
}
