import { closeSync, openSync, readSync } from "node:fs";
import { join, resolve } from "node:path";
import { UserError } from "../host/errors.ts";
import { statOf, withScratch } from "../host/files.ts";
import { ensureTools } from "../host/install.ts";
import { attempt, failure } from "../host/process.ts";
import type { Workspace } from "../host/workspace.ts";

export interface Image {
  path: string;
  format: "raw" | "qcow2";
}

const HEAD = 4096;
const SUPERBLOCK = 1024;
/** The only "incompatible" features that the ext2 driver knows: file types and meta block groups. */
const EXT2_FEATURES = 0x12;
const RIGHT_IMAGE = "Use hy345-linux.img: ext2 on the whole disk, raw or qcow2.";

/** Tells the format by content, and refuses a disk that the guest could not mount. The file is only read. */
export async function openImage(file: string, work: Workspace): Promise<Image> {
  const path = resolve(file);
  if (!statOf(path)?.isFile()) throw new UserError(`--image ${file}: there is no such file`, RIGHT_IMAGE);
  const start = headOf(path);
  const format = start.toString("latin1", 0, 4) === "QFI\xfb" ? "qcow2" : "raw";
  const disk = format === "raw" ? start : await headOfQcow2(path, work);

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
  if (format === "raw" && size > (statOf(path)?.size ?? 0))
    throw new UserError(`${file} is cut short: its file system has ${size} bytes`, "Copy the image again.");
  return { path, format };
}

async function headOfQcow2(path: string, work: Workspace): Promise<Buffer> {
  await ensureTools(["qemu-img"], work);
  return withScratch(work.folder, async (cwd) => {
    const { ok, output } = await attempt(
      "qemu-img",
      ["dd", "-U", "-f", "qcow2", "-O", "raw", `bs=${HEAD}`, "count=1", `if=${path}`, "of=head"],
      { cwd },
    );
    if (!ok) throw failure(`read ${path}`, output, "Copy the image again.");
    return headOf(join(cwd, "head"));
  });
}

function headOf(path: string): Buffer {
  const head = Buffer.alloc(HEAD);
  const file = openSync(path, "r");
  readSync(file, head);
  closeSync(file);
  return head;
}
