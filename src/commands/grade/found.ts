// What the search for kernels finds, and what a file's name leads it to expect.

/** Something below a folder or in an archive. With only `parts`, it shows that a folder or an archive exists. */
export interface Found {
  /** From that folder or archive, through any archives on the way. */
  parts: string[];
  /** Where the file is now. */
  kernel?: string;
  problem?: string;
  /** The kernel or the problem counts only in a hand-in that has nothing better. */
  isSpare?: boolean;
  /** A file that is neither a kernel nor an archive. */
  isStray?: boolean;
}

/**
 * A file's bytes say what it is. Its name says what to make of bytes that are neither a kernel nor an archive.
 * - kernel: "bzImage". It is a damaged kernel.
 * - variant: "bzImage-new". It is a damaged kernel too, unless it is text.
 * - doubtful: "bzImage.maria". It may be anything.
 * - archive: "a.tar.gz". It is a damaged archive.
 * - compressed: "changes.patch.gz". It is ignored.
 * - side: "bzImage.md5". It is ignored, like any other file.
 */
export type Claim = "kernel" | "variant" | "doubtful" | "archive" | "compressed" | "side" | "other";

const COMPRESSED = /\.(gz|bz2|xz|zst)$/i;
const ARCHIVE = /\.(zip|tar|t[gx]z|tbz2?|tzst|rar|7z)$/i;
const KERNEL_ENDING = /\.(bin|img|old|new|bak|orig|i[3-6]86|x86)$/i;
const SIDE_ENDING =
  /\.(txt|md|log|out|cmd|sh|[ch]|patch|diff|config|map|json|ya?ml|csv|html?|pdf|docx?|odt|rtf|png|jpe?g|gif|bmp|svg|webp|url|lnk|asc|sig|crc|(md5|sha\d*)?(sums?)?)$/i;
/** A stream of an NTFS file. Away from NTFS its colon stays, or becomes one of several other signs, or nothing. */
const STREAM = /zone\.identifier|[:\uf03a\uf022\uff1a](com\.|\$data)/i;
/** No kernel is smaller, even when it is compressed. */
const LEAST_KERNEL_BYTES = 128 << 10;

export function claimOf(name: string): Claim {
  const plain = name.replace(COMPRESSED, "");
  if (ARCHIVE.test(plain)) return "archive";
  if (!/bzimage/i.test(plain)) return plain === name ? "other" : "compressed";
  if (/^bzimage$/i.test(plain)) return "kernel";
  if (SIDE_ENDING.test(plain) || STREAM.test(plain)) return "side";
  return hasEnding(plain) && !KERNEL_ENDING.test(plain) ? "doubtful" : "variant";
}

export function claimsKernel(name: string): boolean {
  return ["kernel", "variant", "doubtful"].includes(claimOf(name));
}

/** As in "a.txt" and "a.txt.gz", but not in "a.gz" or "a-1.2". */
export function hasEnding(name: string): boolean {
  return /\.[a-z]\w*$/i.test(name.replace(COMPRESSED, ""));
}

export function isHidden(name: string): boolean {
  return name.startsWith(".") || name === "__MACOSX";
}

/** A hand-in may be a whole tree, so a file with an ordinary name is opened only if it has room for a kernel. */
export function isWorthOpening(parts: string[], size: () => number): boolean {
  const name = parts.at(-1) ?? "";
  // A built tree also links to its bzImage from arch/i386.
  if (isHidden(name) || parts.includes("__MACOSX") || parts.join("/").includes("arch/i386/")) return false;
  if (claimOf(name) !== "other") return true;
  return !/\.([achoS]|ko)$/.test(name) && !parts.some(isHidden) && size() >= LEAST_KERNEL_BYTES;
}

/** What a file holds, as seen from outside it. */
export function below(parts: string[], within: Found[]): Found[] {
  if (within.length === 0) return [{ parts, isStray: true }];
  return within.map((each) => ({ ...each, parts: [...parts, ...each.parts] }));
}

/**
 * The folders that may be students'. A class may come wrapped in any number of folders, each of which is the only one in
 * its parent, and so the first. Only what lies directly in such a first folder is kept, since a tree has thousands more.
 */
export class Outline {
  private readonly firsts: string[] = [];
  private readonly seen = new Set<string>();

  /** Those of this folder and its parents that are new to the outline. */
  add(folder: string[]): string[][] {
    const added: string[][] = [];
    for (const [level, name] of folder.entries()) {
      if (isHidden(name)) break;
      if (!this.seen.has(`${level}/${name}`)) added.push(folder.slice(0, level + 1));
      this.seen.add(`${level}/${name}`);
      this.firsts[level] ??= name;
      if (this.firsts[level] !== name) break;
    }
    return added;
  }

  /** Whether this file may lie beside the students' folders. */
  lists(file: string[]): boolean {
    return !file.some(isHidden) && file.slice(0, -1).every((name, level) => this.firsts[level] === name);
  }
}
