// Takes the kernels out of a file, through any archives and compression. They get names of our own, in a scratch folder.
import { appendFileSync, createReadStream, mkdtempSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { type Entry, EntryError, tarEntries, zipEntries } from "../../host/archive/entries.ts";
import { formatOf, isCompression } from "../../host/archive/format.ts";
import { type ByteStream, type Chunks, decompressed, withStream } from "../../host/archive/stream.ts";
import { explain } from "../../host/errors.ts";
import { HEAD_BYTES, headOf, remove } from "../../host/files.ts";
import { collectGarbage } from "../../host/heap.ts";
import { ensureTools } from "../../host/install.ts";
import { EntryNames } from "../../host/names.ts";
import type { Workspace } from "../../host/workspace.ts";
import { hasBootHeader } from "../../kernel/bzimage.ts";
import { below, claimOf, claimsKernel, type Found, hasEnding, isWorthOpening, Outline } from "./found.ts";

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

export interface Unpacker {
  scratch: string;
  work: Workspace;
  limits: Limits;
  /** If given, each archive inside has these limits to itself. Otherwise all share `limits`. */
  inner?: Limits;
}

interface Descent extends Unpacker {
  spent: Omit<Limits, "depth">;
  depth: number;
}

/** The kernels that a file is or holds. `name` is the one that its owner gave it. */
export async function unpackKernels(file: string, unpacker: Unpacker, name = basename(file)): Promise<Found[]> {
  const unpacking = { ...unpacker, spent: { bytes: 0, entries: 0, files: 0 }, depth: 1 };
  const found = await kernelsIn(file, name, unpacking);
  if (unpacking.spent.bytes > 2 ** 18) collectGarbage();
  return found;
}

async function kernelsIn(file: string, name: string, unpacking: Descent): Promise<Found[]> {
  const { work, limits, depth } = unpacking;
  try {
    const head = headOf(file);
    const format = formatOf(head);
    if (!format) return asItIs(file, name, head);
    if (depth > limits.depth) throw new Error(`archives are nested more than ${limits.depth} deep`);
    if (format === "zip") return await inArchive(zipEntries(file), name, unpacking, true);
    if (format === "rar" || format === "7z") throw new Error("rar and 7z cannot be read; pack it as zip or tar.gz");
    if (isCompression(format)) await ensureTools([format], work);
    const chunks = isCompression(format) ? decompressed(format, file) : createReadStream(file);
    return await withStream(counted(chunks, unpacking), async (stream) => {
      if (formatOf(await stream.peek(HEAD_BYTES)) === "tar")
        return inArchive(tarEntries(stream), name, unpacking, false);
      return takeOut(stream, name, unpacking, (path) => kernelsIn(path, name, { ...unpacking, depth: depth + 1 }));
    });
  } catch (error) {
    // A full disk or a missing tool is not the student's fault.
    if (explain(error) && (error as NodeJS.ErrnoException).path !== file) throw error;
    return [trouble(name, explain(error)?.message.replace(`${file}: `, "") ?? (error as Error).message)];
  }
}

/** A file that is no archive and is not compressed. */
function asItIs(kernel: string, name: string, head: Buffer): Found[] {
  const claim = claimOf(name);
  if (hasBootHeader(head)) return [{ parts: [], kernel, isSpare: claim === "other" || claim === "side" }];
  if (!claimsKernel(name)) return withoutKernel(name);
  const isText = head.length > 0 && !head.some((byte) => byte < 9);
  return [{ parts: [], kernel, isSpare: claim === "doubtful" || (claim === "variant" && isText) }];
}

/** "maria.gz" is a student's hand-in whatever it holds, and "changes.patch.gz" is not. */
function withoutKernel(name: string): Found[] {
  if (claimOf(name) === "archive") return [trouble(name, "it is damaged or cut short, or is no zip and no tarball")];
  return claimOf(name) === "compressed" && !hasEnding(name) ? [{ parts: [] }] : [];
}

function trouble(name: string, why: string): Found {
  const isArchive = claimOf(name) === "archive";
  const problem = `the ${isArchive ? "archive" : "file"} cannot be unpacked: ${why}`;
  return { parts: [], problem, isSpare: !isArchive && !claimsKernel(name) && hasEnding(name) };
}

/** Writes a stream to a file for `open`, unless its start shows that it is of no use. Only a kernel's file is kept. */
async function takeOut(
  stream: ByteStream,
  name: string,
  { scratch }: Descent,
  open: (path: string) => Promise<Found[]>,
): Promise<Found[]> {
  const head = await stream.peek(HEAD_BYTES);
  if (!formatOf(head) && !hasBootHeader(head) && !claimsKernel(name)) return withoutKernel(name);
  const path = join(mkdtempSync(join(scratch, "archive-")), "0");
  let found: Found[] = [];
  try {
    writeFileSync(path, "");
    for await (const chunk of stream.take()) appendFileSync(path, chunk);
    found = await open(path);
    return found;
  } finally {
    if (!found.some(({ kernel }) => kernel === path)) remove(dirname(path));
  }
}

/** `isPacked`: each entry is unpacked by itself, and its bytes have not been counted. */
async function inArchive(
  entries: AsyncIterable<Entry>,
  name: string,
  unpacking: Descent,
  isPacked: boolean,
): Promise<Found[]> {
  const [outline, names] = [new Outline(), new EntryNames()];
  const opened = new Map<string, Found[]>();
  const found: Found[] = [];
  try {
    for await (const entry of entries) {
      spend(unpacking, "entries", 1);
      const parts = partsOf(entry.path);
      for (const folder of outline.add(entry.kind === "folder" ? parts : parts.slice(0, -1)))
        found.push({ parts: names.of(folder, "folder") });
      if (entry.kind !== "file" || parts.length === 0) continue;
      let within: Found[] = [];
      if (isWorthOpening(parts, () => entry.size)) {
        const chunks = isPacked ? counted(entry.read(), unpacking) : entry.read();
        within =
          (entry.sameAs && opened.get(partsOf(entry.sameAs).join("/"))) ||
          (await inEntry(chunks, Buffer.from(parts.at(-1) ?? "", "latin1").toString(), unpacking));
      }
      if (within.length > 0) opened.set(parts.join("/"), within);
      if (within.length > 0 || outline.lists(parts))
        for (const each of below(names.of(parts, "file"), within)) found.push(each);
      if (within.length > 0) spend(unpacking, "files", 1);
    }
  } catch (error) {
    for (const { kernel } of found) if (kernel) remove(dirname(kernel));
    throw error;
  }
  // A report in .docx is a zip too.
  const isHandIn =
    claimOf(name) === "archive" || !hasEnding(name) || found.some(({ kernel, problem }) => kernel ?? problem);
  return isHandIn ? [{ parts: [] }, ...found] : [];
}

async function inEntry(chunks: Chunks, name: string, unpacking: Descent): Promise<Found[]> {
  const { scratch, work, inner, depth } = unpacking;
  const open = (path: string): Promise<Found[]> =>
    inner
      ? unpackKernels(path, { scratch, work, limits: inner }, name)
      : kernelsIn(path, name, { ...unpacking, depth: depth + 1 });
  try {
    return await withStream(chunks, (stream) => takeOut(stream, name, unpacking, open));
  } catch (error) {
    if (!(error instanceof EntryError)) throw error;
    return [trouble(name, error.message)];
  }
}

function partsOf(path: string): string[] {
  return path
    .slice(-2000)
    .split("/")
    .filter((part) => part && part !== "." && part !== "..");
}

async function* counted(chunks: Chunks, unpacking: Descent): Chunks {
  for await (const chunk of chunks) {
    spend(unpacking, "bytes", chunk.length);
    yield chunk;
  }
}

function spend({ spent, limits }: Descent, what: keyof Descent["spent"], amount: number): void {
  spent[what] += amount;
  if (spent[what] <= limits[what]) return;
  const limit = {
    bytes: `${limits.bytes / 2 ** 20} MiB`,
    entries: `${limits.entries} entries`,
    files: `${limits.files} kernels and archives`,
  };
  throw new Error(`it holds more than the limit of ${limit[what]}`);
}
