// The bytes of a disk, from a raw or a qcow2 file. QEMU reads these itself; this is for looking before it boots.
import { closeSync, openSync, readSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { constants, inflateRawSync } from "node:zlib";
import { UserError } from "../../host/errors.ts";
import { statOf } from "../../host/files.ts";
import { printable, shellWord } from "../../host/words.ts";

/** Gives zeros past the disk's end. */
export type Read = (offset: number, length: number) => Buffer;

export interface Disk {
  format: "raw" | "qcow2";
  size: number;
  read: Read;
}

const MAX_BACKING_FILES = 16;
const OFFSET = 0x00ff_ffff_ffff_fe00n;
const [READS_AS_ZERO, COMPRESSED] = [1n, 1n << 62n];
/** By their bits among the "incompatible" features. Bit 0 only says that the reference counts are stale. */
const UNREADABLE = ["", "is marked as corrupt", "keeps its data in another file", "is compressed with zstd"];

export function openDisk(path: string, depth = 0): Disk {
  const { size } = statSync(path);
  const read: Read = (offset, length) => {
    const bytes = Buffer.alloc(length);
    const file = openSync(path, "r");
    if (offset < size) readSync(file, bytes, 0, length, offset);
    closeSync(file);
    return bytes;
  };
  const raw: Disk = { format: "raw", size, read };
  return read(0, 4).toString("latin1") === "QFI\xfb" ? openQcow2(path, raw, depth) : raw;
}

function openQcow2(path: string, file: Disk, depth: number): Disk {
  const damaged = (): UserError => new UserError(`${path} is cut short or damaged`, "Copy the image again.");
  const stored: Read = (offset, length) => {
    if (offset + length > file.size) throw damaged();
    return file.read(offset, length);
  };
  const header = stored(0, 104);
  const [version, bits] = [header.readUInt32BE(4), header.readUInt32BE(20)];
  const features = version > 2 ? header.readUInt32BE(76) : 0;
  const problem =
    (version !== 2 && version !== 3 && `has version ${version} of the format`) ||
    (header.readUInt32BE(32) !== 0 && "is encrypted") ||
    UNREADABLE.find((words, bit) => words && features & (1 << bit)) ||
    (features >= 1 << UNREADABLE.length && "uses subclusters or a later feature");
  if (problem)
    throw new UserError(
      `stf cannot read ${path}, a qcow2 image that ${problem}`,
      `Make a plain copy, and give that: qemu-img convert -O raw ${shellWord(path)} plain.img`,
    );
  if (bits < 9 || bits > 21 || header.readUInt32BE(16) > 1023) throw damaged();

  const backingAt = Number(header.readBigUInt64BE(8));
  const backing = backingAt ? openBacking(path, stored(backingAt, header.readUInt32BE(16)), depth) : undefined;
  const clusterSize = 2 ** bits;
  const entryAt = (table: bigint, index: number): bigint => stored(Number(table) + index * 8, 8).readBigUInt64BE();

  const inflated = (entry: bigint): Buffer => {
    const split = 70 - bits;
    const at = Number(BigInt.asUintN(split, entry));
    const sectors = Number(BigInt.asUintN(bits - 8, entry >> BigInt(split))) + 1;
    try {
      const options = { finishFlush: constants.Z_SYNC_FLUSH, maxOutputLength: clusterSize };
      const bytes = inflateRawSync(file.read(at, sectors * 512 - (at % 512)), options);
      if (bytes.length === clusterSize) return bytes;
    } catch {
      // Said below.
    }
    throw damaged();
  };
  const inCluster: Read = (offset, length) => {
    const [cluster, within, perTable] = [Math.floor(offset / clusterSize), offset % clusterSize, clusterSize / 8];
    const slot = Math.floor(cluster / perTable);
    const table = slot < header.readUInt32BE(36) ? entryAt(header.readBigUInt64BE(40), slot) & OFFSET : 0n;
    const entry = table ? entryAt(table, cluster % perTable) : 0n;
    if (entry & COMPRESSED) return inflated(entry).subarray(within, within + length);
    if (entry & READS_AS_ZERO) return Buffer.alloc(length);
    if (entry & OFFSET) return stored(Number(entry & OFFSET) + within, length);
    return backing?.read(offset, length) ?? Buffer.alloc(length);
  };
  const read: Read = (offset, length) => {
    const first = Math.min(length, clusterSize - (offset % clusterSize));
    return Buffer.concat([inCluster(offset, first), ...(first < length ? [read(offset + first, length - first)] : [])]);
  };
  return { format: "qcow2", size: Number(header.readBigUInt64BE(24)), read };
}

function openBacking(path: string, name: Buffer, depth: number): Disk {
  const backing = resolve(dirname(path), name.toString());
  if (depth >= MAX_BACKING_FILES)
    throw new UserError(`the backing files of ${path} form a loop or too long a chain`, "Copy the image again.");
  if (statOf(backing)?.isFile()) return openDisk(backing, depth + 1);
  throw new UserError(
    `${path} holds only the changes to ${printable(backing)}, which is not there`,
    "Put that file back, or give --image a whole image.",
  );
}
