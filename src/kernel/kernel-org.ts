// The two files that --download gets.
import { basename, dirname, join } from "node:path";
import { unpack } from "../host/archive.ts";
import { download, fetchText } from "../host/download.ts";
import { UserError } from "../host/errors.ts";
import { cachedFolder } from "../host/files.ts";
import { stage } from "../host/progress.ts";
import { COURSE_TARBALL, DOWNLOADED_COMPILER, downloadsIn } from "./select.ts";

const KERNEL_ORG = "https://cdn.kernel.org/pub";
export const SOURCE_PATH = `linux/kernel/v2.6/${COURSE_TARBALL}`;
export const COMPILER_PATH = "tools/crosstool/files/bin/x86_64/4.9.4/x86_64-gcc-4.9.4-nolibc-x86_64-linux.tar.xz";
/** Used if the mirror lists no checksums. It was recorded by others, and not checked against a download. */
const COMPILER_SHA256 = "a6f88855a0dce615262c6de528bf07de409012f1fdd4b24abe0ce13fd25ef781";

export async function downloadSource(work: string, mirror?: string): Promise<void> {
  const url = urlOf(SOURCE_PATH, mirror);
  await download(url, join(downloadsIn(work), COURSE_TARBALL), () => listedChecksum(url));
}

export async function downloadCompiler(work: string, mirror?: string): Promise<string> {
  if (process.arch !== "x64")
    throw new UserError("kernel.org's gcc 4.9.4 runs only on x86-64", "Give --toolchain a gcc 4 that targets i386.");
  const url = urlOf(COMPILER_PATH, mirror);
  const tarball = join(downloadsIn(work), basename(COMPILER_PATH));
  await download(url, tarball, () => listedChecksum(url).catch(() => COMPILER_SHA256));
  return cachedFolder(join(downloadsIn(work), DOWNLOADED_COMPILER), (draft) =>
    stage("Unpack the compiler", (progress) => unpack(tarball, draft, { wanted: () => true, progress })),
  );
}

/** A mirror is named by its "pub" folder, or by its host alone. */
function urlOf(path: string, mirror = process.env.STF_MIRROR || KERNEL_ORG): string {
  if (!/^https?:\/\//.test(mirror) || !URL.canParse(mirror)) {
    throw new UserError(`the mirror "${mirror}" is not an http or https address`, `Write it like ${KERNEL_ORG}.`);
  }
  return `${mirror.replace(/\/+$/, "")}${new URL(mirror).pathname === "/" ? "/pub" : ""}/${path}`;
}

async function listedChecksum(url: string): Promise<string> {
  const list = `${dirname(url)}/sha256sums.asc`;
  const entry = [...(await fetchText(list)).matchAll(/^([\da-f]{64}) [ *](\S+)\s*$/gm)].find(
    ([, , name]) => name === basename(url),
  );
  if (entry?.[1]) return entry[1];
  throw new UserError(
    `${list} has no checksum for ${basename(url)}`,
    "Give --mirror another mirror, or --source a tarball that you trust.",
  );
}
