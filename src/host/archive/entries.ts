// Reads an archive that anyone may have made, entry by entry. Nothing is written, and no entry's name is used as a path.
import { closeSync, openSync, readSync } from "node:fs";
import { crc32 } from "node:zlib";
import type { Entry as ZipEntry, ZipFile } from "yauzl";
import { TAR_BLOCK } from "./format.ts";
import type { ByteStream, Chunks } from "./stream.ts";

export interface Entry {
  /** A character for each byte, since its code page is not known. */
  path: string;
  /** Symbolic links and devices are "other". */
  kind: "file" | "folder" | "other";
  size: number;
  /** For a hard link: the path of the earlier entry that has its bytes. */
  sameAs?: string;
  /** Good until the next entry is asked for. */
  read(): Chunks;
}

/** One entry cannot be read, and the others still can. */
export class EntryError extends Error {}

const MAX_TAR_EXTENSION = 1 << 20;
const UNICODE_PATH = 0x7075;

/** The tar library's own parser is of no use here, since it reads every name as UTF-8. */
export async function* tarEntries(stream: ByteStream): AsyncIterable<Entry> {
  const { Header } = await import("tar");
  const peek = async (size: number): Promise<Buffer> => {
    const bytes = await stream.peek(size);
    if (bytes.length < size) throw new Error("it is damaged: it is cut short");
    return bytes;
  };
  // What the entries before this one have said about it.
  let told: Record<string, string> = {};
  for (let block = await peek(TAR_BLOCK); block.some(Boolean); block = await peek(TAR_BLOCK)) {
    const header = new Header(block);
    const { type, cksumValid } = header;
    const isExtension = /^NextFileHas|ExtendedHeader$/.test(type);
    const size = Number((!isExtension && told.size) || header.size || 0);
    if (!cksumValid || !(size >= 0) || (isExtension && size > MAX_TAR_EXTENSION))
      throw new Error("it is damaged: an entry's header is wrong");
    await stream.skip(TAR_BLOCK);
    const end = stream.position + Math.ceil(size / TAR_BLOCK) * TAR_BLOCK;
    if (type === "NextFileHasLongPath") told.path = textIn(await peek(size));
    else if (type === "NextFileHasLongLinkpath") told.linkpath = textIn(await peek(size));
    else if (type === "ExtendedHeader") Object.assign(told, paxRecords((await peek(size)).toString("latin1")));
    else if (!isExtension) {
      const prefix = textIn(block.subarray(257, 263)) === "ustar" ? textIn(block.subarray(345, 500)) : "";
      yield {
        path: told.path ?? `${prefix}/${textIn(block.subarray(0, 100))}`,
        kind: /^((Old|Contiguous)?File|Link)$/.test(type) ? "file" : type === "Directory" ? "folder" : "other",
        size,
        sameAs: type === "Link" ? (told.linkpath ?? textIn(block.subarray(157, 257))) : undefined,
        read: () => stream.take(size),
      };
      told = {};
    }
    await stream.skip(end - stream.position);
  }
  if ((await stream.peek(2 * TAR_BLOCK)).some(Boolean)) throw new Error("it is damaged: an entry's header is blank");
  // The checksum of a compressed tarball comes last.
  await stream.skip();
}

function textIn(field: Buffer): string {
  return field.toString("latin1").replace(/\0.*/s, "");
}

/** Each is "LENGTH key=value\n". */
function paxRecords(text: string): Record<string, string> {
  const records: [string, string][] = [];
  for (let at = 0, length = 0; at < text.length; at += length) {
    length = Number.parseInt(text.slice(at, at + 10), 10);
    if (!(length > 0)) break;
    const [, key, value = ""] = /^\d+ (path|linkpath|size)=(.*)\n$/s.exec(text.slice(at, at + length)) ?? [];
    if (key) records.push([key, value]);
  }
  return Object.fromEntries(records);
}

export async function* zipEntries(archive: string): AsyncIterable<Entry> {
  const { default: yauzl } = await import("yauzl");
  const file = openSync(archive, "r");
  let zip: ZipFile | undefined;
  try {
    const opened = await yauzl.openPromise(archive, { decodeStrings: false, autoClose: false });
    zip = opened;
    countNextEntry(opened, file);
    for await (const entry of opened.eachEntry()) {
      const name = entry.extraFields.find(({ id }) => id === UNICODE_PATH)?.data.subarray(5);
      const path = (name?.length ? name : entry.fileNameRaw).toString("latin1").replaceAll("\\", "/");
      const isLink = ((entry.externalFileAttributes >>> 16) & 0o170000) === 0o120000;
      const kind = isLink ? "other" : path.endsWith("/") ? "folder" : "file";
      yield { path, kind, size: entry.uncompressedSize, read: () => checked(opened, entry) };
      countNextEntry(opened, file);
    }
  } catch (error) {
    throw isOfSystem(error) ? error : new Error(`it is damaged (${(error as Error).message})`);
  } finally {
    zip?.close();
    closeSync(file);
  }
}

/** Finder keeps the number of entries in 16 bits, however many there are. So the list goes on while entries follow. */
function countNextEntry(zip: ZipFile, file: number): void {
  if (zip.entriesRead < zip.entryCount) return;
  const signature = Buffer.alloc(4);
  readSync(file, signature, 0, signature.length, Number(zip.readEntryCursor));
  if (signature.toString("latin1") === "PK\x01\x02") zip.entryCount += 1;
}

/** The zip library leaves the checksum to its caller. */
async function* checked(zip: ZipFile, entry: ZipEntry): Chunks {
  if (entry.isEncrypted()) throw new EntryError("it needs a password");
  if (![0, 8].includes(entry.compressionMethod))
    throw new EntryError(`its zip uses compression method ${entry.compressionMethod}; pack it with Deflate`);
  let sum = 0;
  try {
    for await (const chunk of (await zip.openReadStreamPromise(entry)) as Chunks) {
      sum = crc32(chunk, sum);
      yield chunk;
    }
  } catch (error) {
    throw isOfSystem(error) ? error : new EntryError(`it is damaged (${(error as Error).message})`);
  }
  if (sum !== entry.crc32) throw new EntryError("it is damaged: its checksum in the zip is wrong");
}

function isOfSystem(error: unknown): boolean {
  return (error as NodeJS.ErrnoException).syscall !== undefined;
}
