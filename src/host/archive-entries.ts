// Reads an archive that anyone may have made, entry by entry. Nothing is written, and no entry's name is used as a path.
import { spawn } from "node:child_process";
import { closeSync, createReadStream, openSync, readSync } from "node:fs";
import { promisify } from "node:util";
import type { ReadEntry } from "tar";
import type { Entry, Options, ZipFile } from "yauzl";
import { decompressorOf } from "./archive.ts";
import { ensureTools } from "./install.ts";
import { tethered } from "./process.ts";
import type { Workspace } from "./workspace.ts";

export interface Sink {
  write(chunk: Buffer): void;
  end(): void;
}

/** Any of these may throw, to stop the reading. */
export interface EntryReader {
  /** Gives a sink if it wants the bytes. Links and devices are not files. */
  entry(name: string, isFile: boolean): Sink | undefined;
  /** So many more bytes have been unpacked, wanted or not. */
  unpacked(bytes: number): void;
}

/** Code page 737 from 0x80 and from 0xe0, in which a Greek Windows writes a zip's names. */
const GREEK = ["ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩαβγδεζηθικλμνξοπρσςτυφχψ", "ωάέήϊίόύϋώΆΈΉΊΌΎΏ"] as const;

/** A zip or a tarball, compressed or not, whatever its name says. */
export async function readEntries(archive: string, reader: EntryReader, work: Workspace): Promise<void> {
  const head = Buffer.alloc(4);
  const file = openSync(archive, "r");
  readSync(file, head);
  closeSync(file);
  const magic = head.toString("latin1");
  if (magic === "Rar!" || magic.startsWith("7z"))
    throw new Error("rar and 7z cannot be read; pack it as zip or tar.gz");
  return magic.startsWith("PK") ? readZip(archive, reader) : readTar(archive, reader, work);
}

async function readTar(archive: string, reader: EntryReader, work: Workspace): Promise<void> {
  const { Parser } = await import("tar");
  const decompressor = decompressorOf(archive);
  if (decompressor) await ensureTools([decompressor.tool], work);
  const file = openSync(archive, "r");
  const memoryLimit = decompressor?.tool === "xz" ? ["--memlimit=256MiB"] : [];
  const child =
    decompressor && spawn(...tethered(decompressor.tool, ["-dc", ...memoryLimit]), { stdio: [file, "pipe", "ignore"] });
  closeSync(file);
  let [problem, ended]: [unknown, boolean] = [undefined, false];
  const guarded = (step: () => void): void => {
    try {
      if (!problem) step();
    } catch (error) {
      problem = error;
    }
  };
  const onReadEntry = (entry: ReadEntry): void => {
    guarded(() => {
      const sink = reader.entry(entry.path, /^(Old|Contiguous)?File$/.test(entry.type));
      if (sink) entry.on("end", () => guarded(sink.end)).on("data", (chunk) => guarded(() => sink.write(chunk)));
    });
    entry.resume();
  };
  const parser = new Parser({ strict: true, onReadEntry });
  parser.on("error", () => {
    problem ??= new Error("it is damaged, or is no zip and no tarball");
  });
  parser.on("eof", () => {
    ended = true;
  });
  try {
    let isFirst = true;
    for await (const chunk of (child?.stdout ?? createReadStream(archive)) as AsyncIterable<Buffer>) {
      // The parser would unpack a second layer by itself, and out of the reader's count.
      if (isFirst && /^(1f8b|28b52ffd)/.test(chunk.toString("hex", 0, 4)))
        throw new Error("it is compressed twice, or with zstd");
      isFirst = false;
      reader.unpacked(chunk.length);
      parser.write(chunk);
      if (problem || ended) break;
    }
  } finally {
    child?.kill();
  }
  if (problem) throw problem;
  if (!ended) throw new Error("it is cut short, or is no zip and no tarball");
}

async function readZip(archive: string, reader: EntryReader): Promise<void> {
  const { default: yauzl } = await import("yauzl");
  const zip = await promisify<string, Options, ZipFile>(yauzl.open)(archive, {
    lazyEntries: true,
    decodeStrings: false,
    autoClose: false,
  });
  const read = async (entry: Entry): Promise<void> => {
    const name = zipName(entry).replaceAll("\\", "/");
    const isLink = ((entry.externalFileAttributes >>> 16) & 0o170000) === 0o120000;
    const sink = reader.entry(name, !isLink && !name.endsWith("/"));
    if (!sink) return;
    if (entry.isEncrypted()) throw new Error("it needs a password");
    const stream = await new Promise<NodeJS.ReadableStream>((resolve, reject) =>
      zip.openReadStream(entry, (error, opened) => (error ? reject(error) : resolve(opened))),
    );
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      reader.unpacked(chunk.length);
      sink.write(chunk);
    }
    sink.end();
  };
  try {
    await new Promise((resolve, reject) => {
      zip.on("entry", (entry: Entry) => read(entry).then(() => zip.readEntry(), reject));
      zip.on("end", resolve).on("error", reject).readEntry();
    });
  } finally {
    zip.close();
  }
}

/** Many zips hold UTF-8 without saying so. */
function zipName({ fileName, extraFields }: Entry): string {
  const bytes = extraFields.find(({ id }) => id === 0x7075)?.data.subarray(5) ?? (fileName as unknown as Buffer);
  const text = bytes.toString();
  if (!text.includes("\ufffd")) return text;
  return [...bytes]
    .map((byte) => (byte < 0x80 ? String.fromCharCode(byte) : (GREEK[0][byte - 0x80] ?? GREEK[1][byte - 0xe0] ?? "_")))
    .join("");
}
