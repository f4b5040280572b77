// Takes the kernels out of an archive, and out of the archives in it. They get names of our own, in one folder.
import { appendFileSync, mkdtempSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { readEntries, type Sink } from "../host/archive-entries.ts";
import { explain } from "../host/errors.ts";
import { remove } from "../host/files.ts";
import type { Workspace } from "../host/workspace.ts";

/** Something below a folder or in an archive. With neither `kernel` nor `problem`, it only shows that its folder exists. */
export interface Found {
  /** From that folder or archive, through any archives on the way. */
  parts: string[];
  /** Where the file is now. */
  kernel?: string;
  problem?: string;
}

export interface Limits {
  bytes: number;
  entries: number;
  /** Kernels and archives that are taken out. */
  files: number;
  /** Archives within archives. */
  depth: number;
}

export const HAND_IN_LIMITS: Limits = { bytes: 2 ** 30, entries: 200_000, files: 20, depth: 4 };
/** An archive that is named on the command line may hold a whole class. */
export const CLASS_LIMITS: Limits = { bytes: 8 * 2 ** 30, entries: 1_000_000, files: 2000, depth: 5 };

export function isArchive(name: string): boolean {
  return /^[^.].*\.(zip|tar|t[gx]z|tbz2?|gz|bz2|xz|zst|rar|7z)$/is.test(basename(name));
}

/** A built tree also links to its bzImage from arch/i386. */
export function isKernel(path: string): boolean {
  const name = basename(path);
  return /bzimage/i.test(name) && !/^\.|\.(cmd|sha256)$/.test(name) && !isArchive(name) && !path.includes("arch/i386/");
}

export interface Unpacker {
  scratch: string;
  work: Workspace;
  limits: Limits;
  /** If given, each archive inside has these limits to itself. Otherwise all share `limits`. */
  inner?: Limits;
}

export async function unpackKernels(
  archive: string,
  unpacker: Unpacker,
  spent = { bytes: 0, entries: 0, files: 0 },
  depth = 1,
): Promise<Found[]> {
  const { scratch, work, limits, inner } = unpacker;
  if (depth > limits.depth) return [{ parts: [], problem: `archives are nested more than ${limits.depth} deep` }];
  const spend = (what: keyof typeof spent, amount: number, limit: string): void => {
    spent[what] += amount;
    if (spent[what] > limits[what]) throw new Error(`it holds more than the limit of ${limit}`);
  };
  const folder = mkdtempSync(join(scratch, "archive-"));
  const taken: { parts: string[]; path: string }[] = [];
  const folders = new Set<string>();
  const entry = (name: string, isFile: boolean): Sink | undefined => {
    spend("entries", 1, `${limits.entries} entries`);
    const parts = name
      .normalize("NFC")
      .slice(-1000)
      .split("/")
      .filter((part) => part && part !== "." && part !== "..");
    if (parts.includes("__MACOSX")) return undefined;
    if (folders.size < 5 * limits.files) folders.add((isFile ? parts.slice(0, -1) : parts).slice(0, 2).join("/"));
    if (!isFile || !(isKernel(name) || isArchive(name))) return undefined;
    spend("files", 1, `${limits.files} kernels and archives`);
    const path = join(folder, String(taken.length));
    taken.push({ parts, path });
    writeFileSync(path, "");
    return { write: (chunk) => appendFileSync(path, chunk), end: () => undefined };
  };
  try {
    await readEntries(
      archive,
      { entry, unpacked: (bytes) => spend("bytes", bytes, `${limits.bytes / 2 ** 20} MiB`) },
      work,
    );
  } catch (error) {
    remove(folder);
    // A full disk or a missing tool is not the student's fault.
    if (explain(error) && (error as NodeJS.ErrnoException).path !== archive) throw error;
    return [
      { parts: [], problem: `the archive cannot be unpacked: ${explain(error)?.message ?? (error as Error).message}` },
    ];
  }

  const found: Found[] = [...folders].filter(Boolean).map((name) => ({ parts: [...name.split("/"), ""] }));
  for (const { parts, path } of taken) {
    if (!isArchive(parts.at(-1) ?? "")) {
      found.push({ parts, kernel: path });
      continue;
    }
    const within = await (inner
      ? unpackKernels(path, { scratch, work, limits: inner })
      : unpackKernels(path, unpacker, spent, depth + 1));
    found.push(...below(parts, within));
    remove(path);
  }
  return found;
}

/** What an archive holds, as seen from outside it. */
export function below(parts: string[], within: Found[]): Found[] {
  return [{ parts: [] }, ...within].map((each) => ({ ...each, parts: [...parts, ...each.parts] }));
}
