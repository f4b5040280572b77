/** A file, or a symbolic link, by its path in the guest without the first "/". */
export type GuestFiles = Map<string, Buffer | { link: string }>;

const [FOLDER, FILE, LINK, DEVICE] = [0o040777, 0o100777, 0o120777, 0o020666];
const TRAILER = "TRAILER!!!";
const DEVICES = {
  "dev/console": [5, 1],
  "dev/null": [1, 3],
  "dev/zero": [1, 5],
  "dev/urandom": [1, 9],
  "dev/tty": [5, 0],
};

/** An uncompressed cpio archive in the "newc" format. It needs no root to hold device nodes. */
export function packInitramfs(files: GuestFiles): Buffer {
  const folders = new Set(["dev", "proc", "sys", "tmp", "stf"]);
  for (const path of files.keys()) {
    for (let slash = path.indexOf("/"); slash > 0; slash = path.indexOf("/", slash + 1))
      folders.add(path.slice(0, slash));
  }
  return Buffer.concat([
    ...[...folders].flatMap((path) => entry(path, FOLDER)),
    ...Object.entries(DEVICES).flatMap(([path, numbers]) => entry(path, DEVICE, undefined, numbers)),
    ...[...files].flatMap(([path, content]) =>
      "link" in content ? entry(path, LINK, Buffer.from(content.link)) : entry(path, FILE, content),
    ),
    ...entry(TRAILER, 0),
  ]);
}

/** The same archive with one more file in its top folder. */
export function withFile(initramfs: Buffer, name: string, bytes: Buffer): Buffer {
  const trailer = Buffer.concat(entry(TRAILER, 0));
  return Buffer.concat([initramfs.subarray(0, -trailer.length), ...entry(name, FILE, bytes), trailer]);
}

function entry(
  path: string,
  mode: number,
  data: Buffer = Buffer.alloc(0),
  [major = 0, minor = 0]: number[] = [],
): Buffer[] {
  const name = Buffer.from(`${path}\0`);
  const [inode, owner, links, time, checksum] = [0, 0, 1, 0, 0];
  const fields = [inode, mode, owner, owner, links, time, data.length, 0, 0, major, minor, name.length, checksum];
  const header = Buffer.from(`070701${fields.map((field) => field.toString(16).padStart(8, "0")).join("")}`);
  return [header, name, Buffer.alloc(-(header.length + name.length) & 3), data, Buffer.alloc(-data.length & 3)];
}
