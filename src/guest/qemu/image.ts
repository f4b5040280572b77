import { resolve } from "node:path";
import { UserError } from "../../host/errors.ts";
import { statOf } from "../../host/files.ts";
import { type Disk, openDisk } from "./disk.ts";
import { hasFile } from "./ext2.ts";

export interface Image {
  path: string;
  format: Disk["format"];
  hasCompiler: boolean;
}

const COMPILERS = ["usr/bin", "bin", "usr/local/bin"].flatMap((folder) =>
  ["gcc", "cc", "tcc"].map((name) => `${folder}/${name}`),
);
const HEAD = 4096;
const SUPERBLOCK = 1024;
/** The only "incompatible" features that the ext2 driver knows: file types and meta block groups. */
const EXT2_FEATURES = 0x12;
const RIGHT_IMAGE = "Use hy345-linux.img: ext2 on the whole disk, raw or qcow2.";

/** Tells the format by content, and refuses a disk that the guest could not mount. The file is only read. */
export function openImage(file: string): Image {
  const path = resolve(file);
  if (!statOf(path)?.isFile()) throw new UserError(`--image ${file}: there is no such file`, RIGHT_IMAGE);
  const { format, size: room, read } = openDisk(path);
  const disk = read(0, HEAD);

  if (disk.readUInt16LE(SUPERBLOCK + 56) !== 0xef53) {
    const hasPartition = [0, 1, 2, 3].some(
      (slot) => disk[450 + slot * 16] !== 0 && ((disk[446 + slot * 16] ?? 0) & 0x7f) === 0,
    );
    if (disk.readUInt16LE(510) === 0xaa55 && hasPartition) {
      throw new UserError(`${file} is a partitioned disk, as hy345-development.img is`, RIGHT_IMAGE);
    }
    throw new UserError(`${file} is not the course's image: it holds no ext2 file system`, RIGHT_IMAGE);
  }
  if (disk.readUInt32LE(SUPERBLOCK + 96) & ~EXT2_FEATURES) {
    throw new UserError(
      `${file} is not the course's image: it holds ext4, or ext3 with an unfinished journal`,
      RIGHT_IMAGE,
    );
  }
  const size = disk.readUInt32LE(SUPERBLOCK + 4) * (1024 << disk.readUInt32LE(SUPERBLOCK + 24));
  if (size > room)
    throw new UserError(`${file} is cut short: its file system has ${size} bytes`, "Copy the image again.");
  return { path, format, hasCompiler: COMPILERS.some((compiler) => hasFile(read, compiler)) };
}
