import { createReadStream, statSync } from "node:fs";
import type { Readable } from "node:stream";
import { explain, UserError } from "../errors.ts";
import { headOf } from "../files.ts";
import { ensureTools } from "../install.ts";
import type { Progress } from "../journal.ts";
import { tethered } from "../process.ts";
import type { Workspace } from "../workspace.ts";
import { type Compression, formatOf, isCompression } from "./format.ts";

export interface Unpacking {
  /** Gets each entry's path without a leading "./". */
  wanted(path: string): boolean;
  /** Lets the rest of the archive go unread. */
  enough?(): boolean;
  progress?: Progress;
}

/** By the file's first bytes. A plain tarball has none. */
export function decompressorOf(tarball: string): { tool: Compression; args: string[] } | undefined {
  const tool = formatOf(headOf(tarball));
  return isCompression(tool) ? { tool, args: tool === "xz" ? ["-dc", "-T0"] : ["-dc"] } : undefined;
}

/** Unpacks a tarball, compressed or not, whatever its name says. */
export async function unpack(
  tarball: string,
  into: string,
  { wanted, enough, progress }: Unpacking,
  work: Workspace,
): Promise<void> {
  const [{ UnpackSync }, { execa }] = await Promise.all([import("tar"), import("execa")]);
  const decompressor = decompressorOf(tarball);
  if (decompressor) await ensureTools([decompressor.tool], work);
  const input = createReadStream(tarball, { highWaterMark: 1 << 20 });
  const child =
    decompressor &&
    execa(...tethered(decompressor.tool, decompressor.args), { input, buffer: { stdout: false }, reject: false });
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
  let stopped = false;
  for await (const chunk of (child?.stdout as Readable | undefined) ?? input) {
    extractor.write(chunk as Buffer);
    progress?.(input.bytesRead, size);
    stopped = Boolean(problem || enough?.());
    if (stopped) break;
  }
  if (stopped) child?.kill();
  const result = await child;
  if (!stopped && result?.failed) throw damaged(String(result.stderr || result.shortMessage));
  if (!stopped) extractor.end();
  if (problem) throw problem;
  if (!stopped && !ended) throw damaged("it is cut short");
}
