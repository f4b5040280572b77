import { createReadStream, statSync } from "node:fs";
import { explain, UserError } from "../errors.ts";
import { cachedFolder, headOf } from "../files.ts";
import { ensureTools } from "../install.ts";
import type { Progress } from "../journal.ts";
import { withLock } from "../lock.ts";
import type { Workspace } from "../workspace.ts";
import { type Compression, formatOf, isCompression } from "./format.ts";
import { DamageError, decompressed } from "./stream.ts";

export interface Unpacking {
  /** Gets each entry's path without a leading "./". */
  wanted(path: string): boolean;
  /** Lets the rest of the archive go unread. */
  enough?(): boolean;
  progress?: Progress;
}

/** By the file's first bytes. A plain tarball has none. */
export function decompressorOf(tarball: string): Compression | undefined {
  const tool = formatOf(headOf(tarball));
  return isCompression(tool) ? tool : undefined;
}

/** Unpacks a tarball, compressed or not, whatever its name says. */
export async function unpack(
  tarball: string,
  into: string,
  { wanted, enough, progress }: Unpacking,
  work: Workspace,
): Promise<void> {
  const { UnpackSync } = await import("tar");
  const decompressor = decompressorOf(tarball);
  if (decompressor) await ensureTools([decompressor], work);
  const input = createReadStream(tarball, { highWaterMark: 1 << 20 });
  const damaged = (why: string): UserError =>
    new UserError(`${tarball} is damaged, or is no tarball: ${why.trim()}`, "Copy or download it again.");

  let problem: unknown;
  const extractor = new UnpackSync({
    cwd: into,
    noMtime: true,
    preserveOwner: false,
    filter: (path) => wanted(path.replace(/^\.\//, "")),
    // Links that point out of the tree are left out with a warning, and no build misses them.
    onwarn: (code, message, data) => {
      if (code === "TAR_BAD_ARCHIVE" || code === "TAR_ENTRY_INVALID") problem ??= damaged(message);
      else problem ??= explain(Object.assign(new Error(message), { code: data.code, path: into }));
    },
  });
  extractor.on("error", (error: Error) => {
    problem ??= explain(error) ?? damaged(error.message);
  });
  // A plain tarball that is cut between two entries shows it only by lacking its end mark.
  let ended = false;
  extractor.on("eof", () => {
    ended = true;
  });
  const size = statSync(tarball).size;
  try {
    for await (const chunk of decompressor ? decompressed(decompressor, input, "-T0") : input) {
      extractor.write(chunk as Buffer);
      progress?.(input.bytesRead, size);
      if (problem) throw problem;
      if (enough?.()) return;
    }
  } catch (error) {
    throw error instanceof DamageError ? damaged(String(error.cause)) : error;
  }
  extractor.end();
  if (problem) throw problem;
  if (!ended) throw damaged("it is cut short");
}

/** Unpacks into a cache folder, unless another run has done so. Returns that folder. */
export function unpackOnce(
  tarball: string,
  place: string,
  { title, wanted }: { title: string; wanted: Unpacking["wanted"] },
  work: Workspace,
): Promise<string> {
  const fill = (draft: string): Promise<void> =>
    work.journal.stage(title, (progress) => unpack(tarball, draft, { wanted, progress }, work));
  return withLock(place, work.journal, () => cachedFolder(place, fill));
}
