// What --download gets: a kernel's source, and a compiler for one that needs its own.
import { basename, dirname, join } from "node:path";
import { unpackOnce } from "../../host/archive/archive.ts";
import { download, fetchText } from "../../host/download.ts";
import { UserError } from "../../host/errors.ts";
import type { Workspace } from "../../host/workspace.ts";
import type { Compiler, Kernel } from "../description.ts";
import { bestTarball, downloadsIn, type Source } from "./source.ts";

const KERNEL_ORG = "https://cdn.kernel.org/pub";

/** Takes whichever form of the tarball the mirror lists a checksum for. Returns its path. */
export async function downloadSource(
  kernel: Kernel,
  { release, mirror }: NonNullable<Source["download"]>,
  work: Workspace,
): Promise<string> {
  const folder = urlOf(kernel.source.kernelOrg.folder, mirror);
  const checksums = await checksumsIn(folder);
  const name = bestTarball([...checksums.keys()], kernel, release);
  if (!name)
    throw new UserError(
      `${folder}/sha256sums.asc has no checksum for a tarball of Linux ${release ?? kernel.version}`,
      "Give --mirror another mirror, or --source a tarball that you trust.",
    );
  const path = join(downloadsIn(work.folder), name);
  await download(`${folder}/${name}`, path, checksums.get(name) ?? "", work.journal);
  return path;
}

export async function downloadCompiler(
  { name, path, sha256 }: NonNullable<Compiler["download"]>,
  mirror: string | undefined,
  work: Workspace,
): Promise<string> {
  if (process.arch !== "x64")
    throw new UserError(`kernel.org's ${name} runs only on x86-64`, "Give --toolchain one like it that targets i386.");
  const url = urlOf(path, mirror);
  const tarball = join(downloadsIn(work.folder), basename(path));
  const listed = await checksumsIn(dirname(url)).catch(() => undefined);
  await download(url, tarball, listed?.get(basename(path)) ?? sha256, work.journal);
  const place = join(downloadsIn(work.folder), name);
  return unpackOnce(tarball, place, { title: "Unpack the compiler", wanted: () => true }, work);
}

/** A mirror is named by its "pub" folder, or by its host alone. */
function urlOf(path: string, mirror = process.env.STF_MIRROR || KERNEL_ORG): string {
  if (!/^https?:\/\//.test(mirror) || !URL.canParse(mirror)) {
    throw new UserError(`the mirror "${mirror}" is not an http or https address`, `Write it like ${KERNEL_ORG}.`);
  }
  return `${mirror.replace(/\/+$/, "")}${new URL(mirror).pathname === "/" ? "/pub" : ""}/${path}`;
}

/** Each file's SHA-256, by its name. */
async function checksumsIn(folder: string): Promise<Map<string, string>> {
  const lines = (await fetchText(`${folder}/sha256sums.asc`)).matchAll(/^([\da-f]{64}) [ *](\S+)\s*$/gm);
  return new Map([...lines].map(([, checksum = "", name = ""]) => [name, checksum]));
}
