// Just enough of ext2 to tell whether a disk has a file.
import type { Read } from "./disk.ts";

const ROOT_INODE = 2;
const DIRECT_BLOCKS = 12;

/** The path has no first "/". A link on the way is not followed, and the last name may be one. */
export function hasFile(read: Read, path: string): boolean {
  const superblock = read(1024, 1024);
  const [blockSize, perGroup] = [1024 << superblock.readUInt32LE(24), superblock.readUInt32LE(40)];
  if (blockSize < 1024 || blockSize > 4096 || perGroup === 0) return false;
  const inodeSize = superblock.readUInt32LE(76) > 0 ? superblock.readUInt16LE(88) : 128;
  const groups = (superblock.readUInt32LE(20) + 1) * blockSize;

  const blocksOfFolder = (number: number): number[] => {
    const table = read(groups + Math.floor((number - 1) / perGroup) * 32 + 8, 4).readUInt32LE();
    const inode = read(table * blockSize + ((number - 1) % perGroup) * inodeSize, 128);
    if (inode.readUInt16LE(0) >> 12 !== 4) return [];
    const indirect = inode.readUInt32LE(40 + 4 * DIRECT_BLOCKS);
    const list = Buffer.concat([
      inode.subarray(40, 40 + 4 * DIRECT_BLOCKS),
      ...(indirect ? [read(indirect * blockSize, blockSize)] : []),
    ]);
    return Array.from({ length: list.length / 4 }, (_, at) => list.readUInt32LE(4 * at)).filter(Boolean);
  };
  const find = (folder: number, name: string): number => {
    for (const number of folder ? blocksOfFolder(folder) : []) {
      const block = read(number * blockSize, blockSize);
      for (let at = 0; at + 8 <= blockSize; at += block.readUInt16LE(at + 4) || blockSize) {
        const inode = block.readUInt32LE(at);
        if (inode && block.toString("latin1", at + 8, at + 8 + block.readUInt8(at + 6)) === name) return inode;
      }
    }
    return 0;
  };
  return path.split("/").reduce(find, ROOT_INODE) !== 0;
}
