import { lstatSync, realpathSync } from "node:fs";
import { basename, join } from "node:path";
import { cacheKey, fileIdentity, filesBelow, isMisread, statOf } from "../../host/files.ts";
import type { Workspace } from "../../host/workspace.ts";
import { isSourceFolder, neededBut, withoutProducts } from "./prune.ts";
import { rootIn } from "./release.ts";

/** An unpatched tree, which is only ever read: the user's folder, or a tarball unpacked in the work folder. */
export interface Tree {
  root: string;
  /** The same for all versions of one folder, so that its build stays incremental. */
  name: string;
  /** Whether it is ours, so that a build may link to its files. */
  unpacked: boolean;
  /** Patterns of the source's files that it lacks. */
  unused: string[];
  /** Changes whenever a file does. */
  identity(): string;
  /** Each source file, with a stamp that changes when it does. */
  stamps(): Record<string, string>;
}

/** The tree lacks the files that match `unused`. */
export async function openTree(source: string, unused: string[], work: Workspace): Promise<Tree> {
  if (statOf(source)?.isDirectory()) return folderTree(source, unused);
  const name = cacheKey(fileIdentity(source));
  const place = join(work.folder, "sources", `${name}-${extentOf(unused)}`);
  if (!statOf(place)) {
    const { unpackOnce } = await import("../../host/archive/archive.ts");
    const isNeeded = neededBut(unused);
    const wanted = (path: string): boolean =>
      unused.length === 0 || (!path.endsWith("/") && isNeeded(path.replace(/^linux[^/]*\//, "")));
    await unpackOnce(source, place, { title: `Unpack ${basename(source)}`, wanted }, work);
  }
  const root = rootIn(place);
  const stamps = (): Record<string, string> => Object.fromEntries(sourceFiles(root).map((file) => [file, name]));
  return { root, name, unused, unpacked: true, identity: () => name, stamps };
}

/** A short name for the part of a source that a tree has. */
export function extentOf(unused: string[]): string {
  return unused.length === 0 ? "whole" : cacheKey(new RegExp(unused.join("|")).source);
}

function folderTree(root: string, unused: string[]): Tree {
  let listed: Record<string, string> | undefined;
  const stamps = (): Record<string, string> => {
    listed ??= Object.fromEntries(
      sourceFiles(root)
        .filter(neededBut(unused))
        .map((file) => [file, stampOf(join(root, file))]),
    );
    return listed;
  };
  const identity = (): string => cacheKey(JSON.stringify(stamps()));
  return { root, name: cacheKey(realpathSync(root)), unused, unpacked: false, identity, stamps };
}

/** A link's stamp covers the file that it leads to, which may be outside the tree. */
function stampOf(path: string): string {
  const own = lstatSync(path);
  const target = own.isSymbolicLink() ? statOf(path) : undefined;
  return [own, ...(target?.isFile() ? [target] : [])]
    .map(({ size, mtimeMs, ctimeMs }) => `${size}:${mtimeMs}:${ctimeMs}`)
    .join();
}

/** No Makefile names a file whose name is not UTF-8. */
export function sourceFiles(root: string): string[] {
  const files = filesBelow(root, (folder) => isSourceFolder(folder) && !isMisread(folder));
  return withoutProducts(files.filter((file) => !isMisread(file)));
}
