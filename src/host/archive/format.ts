// Tells an archive or a compressed file by its first bytes, whatever its name says.

/** Each is also the name of the program that unpacks it. */
const COMPRESSIONS = ["gzip", "bzip2", "xz", "zstd"] as const;
export type Compression = (typeof COMPRESSIONS)[number];
export type Format = Compression | "tar" | "zip" | "rar" | "7z";

export const TAR_BLOCK = 512;

/** Of the first bytes, in hex. */
const MAGICS: [Format, RegExp][] = [
  ["zip", /^504b(0304|0506|0708)/],
  ["gzip", /^1f8b/],
  ["bzip2", /^425a683[1-9]/],
  ["xz", /^fd377a585a00/],
  ["zstd", /^(28b52ffd|5.2a4d18)/],
  ["rar", /^526172211a07/],
  ["7z", /^377abcaf271c/],
];

export function formatOf(head: Buffer): Format | undefined {
  // A tarball starts with a file's name, which may read like any magic number.
  if (isTarHeader(head)) return "tar";
  const start = head.toString("hex", 0, 6);
  return MAGICS.find(([, magic]) => magic.test(start))?.[0];
}

export function isCompression(format: Format | undefined): format is Compression {
  return COMPRESSIONS.includes(format as Compression);
}

/** By its checksum, in which the checksum's own field counts as spaces. */
function isTarHeader(head: Buffer): boolean {
  if (head.length < TAR_BLOCK) return false;
  const sum = head.subarray(0, TAR_BLOCK).reduce((all, byte, at) => all + (at >= 148 && at < 156 ? 32 : byte), 0);
  return Number.parseInt(head.toString("latin1", 148, 156), 8) === sum;
}
