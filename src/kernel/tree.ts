import { lstatSync, realpathSync } from "node:fs";
import { basename, join } from "node:path";
import { cachedFolder, cacheKey, fileIdentity, filesBelow, statOf } from "../host/files.ts";
import { stage } from "../host/progress.ts";
import { isNeeded, isSourceFolder, UNUSED, withoutProducts } from "./prune.ts";
import { rootIn } from "./release.ts";

/** An unpatched tree, which is only ever read: the user's folder, or a tarball unpacked in the work folder. */
export interface Tree {
  root: string;
  /** The same for all versions of one folder, so that its build stays incremental. */
  name: string;
  /** Whether it is ours, so that a build may link to its files. */
  unpacked: boolean;
  /** Which of the source's files it has. */
  extent: string;
  /** Changes whenever a file does. */
  identity(): string;
  /** Each source file, with a stamp that changes when it does. */
  stamps(): Record<string, string>;
}

/** Unless `whole`, the tree has only what stf's own configs for 6.1 need. */
export async function openTree(source: string, work: string, whole: boolean): Promise<Tree> {
  if (statOf(source)?.isDirectory()) return folderTree(source, whole);
  const [name, extent] = [cacheKey(fileIdentity(source)), extentOf(whole)];
  const place = join(work, "sources", `${name}-${extent}`);
  if (!statOf(place)) await unpackOnce(source, place, whole);
  const root = rootIn(place);
  const stamps = (): Record<string, string> => Object.fromEntries(sourceFiles(root).map((file) => [file, name]));
  return { root, name, extent, unpacked: true, identity: () => name, stamps };
}

function extentOf(whole: boolean): string {
  return whole ? "whole" : cacheKey(UNUSED.source);
}

async function unpackOnce(tarball: string, place: string, whole: boolean): Promise<void> {
  const [{ unpack }, { withLock }] = await Promise.all([import("../host/archive.ts"), import("../host/lock.ts")]);
  const wanted = (path: string): boolean =>
    whole || (!path.endsWith("/") && isNeeded(path.replace(/^linux[^/]*\//, "")));
  await withLock(place, () =>
    cachedFolder(place, (draft) =>
      stage(`Unpack ${basename(tarball)}`, (progress) => unpack(tarball, draft, { wanted, progress })),
    ),
  );
}

function folderTree(root: string, whole: boolean): Tree {
  let listed: Record<string, string> | undefined;
  const stamps = (): Record<string, string> => {
    listed ??= Object.fromEntries(
      sourceFiles(root)
        .filter((file) => whole || isNeeded(file))
        .map((file) => [file, stampOf(join(root, file))]),
    );
    return listed;
  };
  return {
    root,
    name: cacheKey(realpathSync(root)),
    extent: extentOf(whole),
    unpacked: false,
    identity: () => cacheKey(JSON.stringify(stamps())),
    stamps,
  };
}

/** A link's stamp covers the file that it leads to, which may be outside the tree. */
function stampOf(path: string): string {
  const own = lstatSync(path);
  const target = own.isSymbolicLink() ? statOf(path) : undefined;
  return [own, ...(target?.isFile() ? [target] : [])]
    .map(({ size, mtimeMs, ctimeMs }) => `${size}:${mtimeMs}:${ctimeMs}`)
    .join();
}

export function sourceFiles(root: string): string[] {
  return withoutProducts(filesBelow(root, isSourceFolder));
}
