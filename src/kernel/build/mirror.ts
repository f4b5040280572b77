import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { readCache, remove, writeIfChanged, writeWhole } from "../../host/files.ts";
import { bytesOf, type Changes } from "../patch/draft.ts";
import { extentOf, type Tree } from "../source/tree.ts";

interface Contents {
  identity: string;
  /** The files that the patch has written. */
  patched: string[];
}

/**
 * Makes `folder` the tree with the changes laid over it, touching only what differs, so that make
 * rebuilds only that. Returns the files that it touched, or undefined if the tree itself changed.
 */
export function mirror(tree: Tree, changes: Changes, folder: string): string[] | undefined {
  const [contentsPath, stampsPath] = [`${folder}.json`, `${folder}.stamps.json`];
  const had = fs.existsSync(join(folder, "Makefile")) ? readCache<Contents>(contentsPath) : undefined;
  if (!had) for (const path of [folder, stampsPath]) remove(path);
  const identity = `${tree.identity()}-${extentOf(tree.unused)}`;
  const same = had?.identity === identity;
  const patched = [...new Set([...(had?.patched ?? []), ...changes.keys()])];
  // Written first, so that a run that is killed here leaves no patched file unaccounted for.
  writeWhole(contentsPath, JSON.stringify({ identity: same ? identity : "", patched }));

  if (!same) {
    const [before, now] = [readCache<Record<string, string>>(stampsPath) ?? {}, tree.stamps()];
    for (const file of Object.keys(before)) if (!now[file]) remove(join(folder, file));
    const made = new Set<string>();
    for (const [file, stamp] of Object.entries(now)) {
      if (before[file] === stamp || changes.has(file)) continue;
      if (!made.has(dirname(file))) fs.mkdirSync(join(folder, dirname(file)), { recursive: true });
      made.add(dirname(file));
      place(join(tree.root, file), join(folder, file), tree.unpacked, had !== undefined);
    }
    writeWhole(stampsPath, JSON.stringify(now));
  }
  const touched = patched.filter((file) => {
    const text = changes.get(file)?.after;
    if (text !== undefined) return writeIfChanged(join(folder, file), bytesOf(text));
    if (fs.existsSync(join(tree.root, file))) place(join(tree.root, file), join(folder, file), false, true);
    else remove(join(folder, file));
    return true;
  });
  writeWhole(contentsPath, JSON.stringify({ identity, patched: [...changes.keys()] }));
  return same ? touched : undefined;
}

/** A user's file is never linked to: nothing that happens in the build may reach it. */
function place(from: string, to: string, link: boolean, mayExist: boolean): void {
  if (mayExist) remove(to);
  try {
    if (link) {
      fs.linkSync(from, to);
      return;
    }
  } catch {
    // Some file systems have no hard links.
  }
  const stats = fs.lstatSync(from);
  if (stats.isSymbolicLink()) {
    fs.symlinkSync(fs.readlinkSync(from), to);
  } else {
    fs.copyFileSync(from, to);
    fs.chmodSync(to, stats.mode | 0o200);
  }
}
