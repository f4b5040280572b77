// Which kernel a run uses, from which source, and why.
import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { UserError } from "../host/errors.ts";
import { cacheKey, fileIdentity, readCache, statOf, withScratch, writeWhole } from "../host/files.ts";
import type { Settings } from "../spec/settings.ts";
import type { CourseFiles } from "./course.ts";
import { KERNELS, type Kernel, kernelNamed, kernelOfRelease } from "./kernels.ts";
import { releaseOf, rootIn } from "./release.ts";

export const DEBIAN_TARBALL = "/usr/src/linux-source-6.1.tar.xz";
export const COURSE_TARBALL = "linux-2.6.38.1.tar.bz2";
export const DOWNLOADED_COMPILER = "gcc-4.9.4";

export interface Selection {
  kernel: Kernel;
  /** A tarball or a folder. Debian's tarball, or one to download, may not be there yet. */
  source: string;
  why: string;
}

export function downloadsIn(work: string): string {
  return join(work, "downloads");
}

export async function selectKernel(
  options: Settings & { work: string; download?: boolean },
  course: CourseFiles,
): Promise<Selection> {
  const asked = options.kernel === undefined ? undefined : kernelNamed(options.kernel);
  // An unset shell variable must not mean the current folder, least of all with --in-place.
  if (options.source === "") throw new UserError("--source is empty", "Give a kernel tarball or a kernel tree.");
  if (options.source !== undefined) return selectBySource(resolve(options.source), asked, options.work);
  if (asked?.version === "6.1") return { kernel: asked, source: DEBIAN_TARBALL, why: "--kernel asks for it" };

  const kernel = KERNELS["2.6.38.1"];
  const downloaded = join(downloadsIn(options.work), COURSE_TARBALL);
  if (course.tarball) return { kernel, source: course.tarball, why: "the course's tarball is there" };
  if (existsSync(downloaded)) return { kernel, source: downloaded, why: "it was downloaded before" };
  if (options.download) return { kernel, source: downloaded, why: "--download asks for it" };
  if (!asked)
    return { kernel: KERNELS["6.1"], source: DEBIAN_TARBALL, why: "the course's 2.6.38.1 tarball was not found" };
  throw new UserError(
    `${COURSE_TARBALL} (or .gz, .xz) is neither in this folder nor in ${options.course ?? "~hy345/qemu-linux"}`,
    "Give --source TARBALL or --source DIR, or let --download get it from kernel.org.",
  );
}

async function selectBySource(path: string, asked: Kernel | undefined, work: string): Promise<Selection> {
  const stats = statOf(path);
  if (!stats?.isFile() && !stats?.isDirectory())
    throw new UserError(`--source ${path}: there is no such file or folder`, "Give a kernel tarball or a kernel tree.");
  const source = stats.isDirectory() ? rootIn(path) : path;
  if (stats.isDirectory() && `${realPath(work)}/`.startsWith(join(realPath(source), "/"))) {
    throw new UserError(
      `the work folder ${work} is inside ${source}, which is only to be read`,
      "Choose a folder outside it with --work.",
    );
  }
  const release = stats.isDirectory() ? releaseOf(source) : await releaseOfTarball(source, work);
  if (!release) {
    if (asked) return { kernel: asked, source, why: "--kernel asks for it" };
    throw new UserError(
      `${source} has no kernel Makefile to tell its version`,
      "Give a whole kernel tree; for a part of one, add --kernel.",
    );
  }
  const kernel = kernelOfRelease(release);
  if (!kernel) throw new UserError(`${source} is Linux ${release}`, "Give the source of Linux 2.6.38.1 or 6.1.");
  if (asked && asked !== kernel)
    throw new UserError(`${source} is Linux ${release}, not ${asked.version}`, "Correct --kernel or --source.");
  return { kernel, source, why: `--source is Linux ${release}` };
}

/** With its links followed, even if it does not exist yet. */
function realPath(path: string): string {
  return existsSync(path) ? realpathSync(path) : join(realPath(dirname(path)), basename(path));
}

/** Reads a tarball only as far as its top Makefile, and only once. */
async function releaseOfTarball(tarball: string, work: string): Promise<string | undefined> {
  if (tarball === DEBIAN_TARBALL) return "6.1";
  const memo = join(work, "sources", `${cacheKey(fileIdentity(tarball))}.json`);
  const known = readCache<{ release?: string }>(memo);
  if (known) return known.release;
  const { unpack } = await import("../host/archive.ts");
  const release = await withScratch(work, async (folder) => {
    let seen = false;
    const wanted = (path: string): boolean => {
      const isTop = /^([^/]+\/)?Makefile$/.test(path);
      seen ||= isTop;
      return isTop;
    };
    const found = (): string | undefined => (seen ? releaseOf(rootIn(folder)) : undefined);
    await unpack(tarball, folder, { wanted, enough: () => Boolean(found()) });
    return found();
  });
  writeWhole(memo, JSON.stringify({ release }));
  return release;
}
