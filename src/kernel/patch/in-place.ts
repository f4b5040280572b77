import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { remove, statOf } from "../../host/files.ts";
import { bytesOf, type Changes } from "./draft.ts";

/** Every file is written beside its place before any is replaced, so a full disk leaves the tree as it was. */
export function writeInPlace(root: string, changes: Changes): void {
  const draftOf = (path: string): string => `${path}.${process.pid}.tmp`;
  const made: string[] = [];
  for (const [file, { after }] of changes) {
    const path = join(root, file);
    try {
      made.push(mkdirSync(dirname(path), { recursive: true }) ?? draftOf(path));
      writeFileSync(draftOf(path), bytesOf(after), { mode: statOf(path)?.mode ?? 0o644 });
    } catch (error) {
      for (const each of made) remove(each);
      throw Object.assign(error as Error, { path });
    }
  }
  for (const file of changes.keys()) renameSync(draftOf(join(root, file)), join(root, file));
}
