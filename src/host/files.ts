import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { orNothing } from "./errors.ts";

export type Bytes = string | Uint8Array;

export function sha256(data: Bytes): string {
  return createHash("sha256").update(data).digest("hex");
}

/** A short name for a cache entry, which changes when any part does. */
export function cacheKey(...parts: Bytes[]): string {
  return sha256(parts.map(sha256).join()).slice(0, 16);
}

export function statOf(path: string): fs.Stats | undefined {
  return orNothing(() => fs.statSync(path, { throwIfNoEntry: false }));
}

/** Tells one version of a large file from another without reading it. */
export function fileIdentity(path: string): string {
  const real = fs.realpathSync(path);
  const { size, mtimeMs, ctimeMs } = fs.statSync(real);
  return [real, size, mtimeMs, ctimeMs].join(":");
}

/** With its links followed, even if it does not exist yet. */
export function realPath(path: string): string {
  return fs.existsSync(path) ? fs.realpathSync(path) : join(realPath(dirname(path)), basename(path));
}

/** The sorted names in a folder. Anything else has none. */
export function namesIn(folder: string): string[] {
  return statOf(folder)?.isDirectory() ? fs.readdirSync(folder).sort() : [];
}

export function readIfPresent(path: string): Buffer | undefined {
  return statOf(path)?.isFile() ? fs.readFileSync(path) : undefined;
}

/** Enough of a file's start to tell its format. */
export const HEAD_BYTES = 1024;

export function headOf(path: string): Buffer {
  const head = Buffer.alloc(HEAD_BYTES);
  const file = fs.openSync(path, "r");
  try {
    return head.subarray(0, fs.readSync(file, head));
  } finally {
    fs.closeSync(file);
  }
}

/** Reads a file of our own cache. A damaged one counts as absent. */
export function readCache<T>(path: string): T | undefined {
  return orNothing(() => JSON.parse(fs.readFileSync(path, "utf8")) as T);
}

/** Works a value out once, and keeps it in a file of our own cache. */
export async function cachedValue<T>(path: string, workOut: () => Promise<T>): Promise<T> {
  const known = readCache<T>(path);
  if (known) return known;
  const value = await workOut();
  writeWhole(path, JSON.stringify(value));
  return value;
}

/** The file appears whole or not at all, and a hard link to the old one keeps its contents. */
export function writeWhole(path: string, data: Bytes, mode = 0o644): void {
  const draft = `${path}.${process.pid}.tmp`;
  fs.mkdirSync(dirname(path), { recursive: true });
  try {
    fs.writeFileSync(draft, data, { mode });
    fs.renameSync(draft, path);
  } catch (error) {
    fs.rmSync(draft, { force: true });
    throw Object.assign(error as Error, { path });
  }
}

/** Leaves an equal file untouched, so that make does not rebuild it. Returns whether it wrote. */
export function writeIfChanged(path: string, data: Bytes): boolean {
  if (readIfPresent(path)?.equals(Buffer.from(data))) return false;
  writeWhole(path, data, statOf(path)?.mode);
  return true;
}

export function remove(path: string): void {
  fs.rmSync(path, { recursive: true, force: true });
}

/** Node.js reads names as UTF-8. One that is not loses its bytes, and the path then leads nowhere. */
export function isMisread(path: string): boolean {
  return path.includes("\ufffd");
}

/** Every file and link below a folder, as sorted relative paths. */
export function filesBelow(root: string, enter: (folder: string) => boolean = () => true): string[] {
  const found: string[] = [];
  const visit = (folder: string): void => {
    for (const entry of fs.readdirSync(join(root, folder), { withFileTypes: true })) {
      const path = folder ? `${folder}/${entry.name}` : entry.name;
      if (entry.isFile() || entry.isSymbolicLink()) found.push(path);
      else if (entry.isDirectory() && enter(path)) visit(path);
    }
  };
  visit("");
  return found.sort();
}

/** Fills a cache folder once. It appears whole, even if two runs fill it at the same time. */
export async function cachedFolder(path: string, fill: (draft: string) => Promise<void>): Promise<string> {
  if (!fs.existsSync(path)) {
    await withScratch(dirname(path), async (draft) => {
      await fill(draft);
      fs.chmodSync(draft, 0o755);
      if (!fs.existsSync(path)) fs.renameSync(draft, path);
    });
  }
  return path;
}

/** Lends a new folder, and removes it afterwards. Those of runs that were killed go too. */
export async function withScratch<T>(parent: string, use: (folder: string) => Promise<T>): Promise<T> {
  fs.mkdirSync(parent, { recursive: true });
  for (const name of fs.readdirSync(parent)) {
    const owner = /^\.stf-scratch-(\d+)-/.exec(name)?.[1];
    const age = Date.now() - (statOf(join(parent, name))?.mtimeMs ?? Date.now());
    // The age protects a run on another machine that shares this folder.
    if (owner && age > 3_600_000 && !fs.existsSync(`/proc/${owner}`)) remove(join(parent, name));
  }
  const folder = fs.mkdtempSync(join(parent, `.stf-scratch-${process.pid}-`));
  const discard = (): void => fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  process.once("exit", discard);
  try {
    return await use(folder);
  } finally {
    process.off("exit", discard);
    discard();
  }
}
