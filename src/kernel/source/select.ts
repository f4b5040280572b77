// Which kernel a run uses, from which source, and why.
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { UserError } from "../../host/errors.ts";
import { cachedValue, cacheKey, fileIdentity, realPath, statOf, withScratch } from "../../host/files.ts";
import { type System, thisSystem } from "../../host/system.ts";
import type { Workspace } from "../../host/workspace.ts";
import type { Kernel } from "../description.ts";
import { COURSE_KERNEL, KERNELS, kernelNamed, kernelOfRelease, VERSIONS } from "../kernels.ts";
import { type CourseFiles, findCourseFiles } from "./course.ts";
import { releaseOf, rootIn } from "./release.ts";
import { debianTarball, downloadedTarball, downloadsIn, type Source } from "./source.ts";

export interface SourceRequest {
  /** A kernel's version, or one release of it. */
  kernel?: string;
  /** A tarball or a folder. */
  source?: string;
  /** The folder with the course's files. */
  course?: string;
  download?: boolean;
  mirror?: string;
  /** The course's kernel will not do, as for a debug build. */
  notCourse?: boolean;
}

export interface Selection extends Source {
  course: CourseFiles;
  why: string;
}

type Choice = Omit<Selection, "course">;

export async function selectKernel(request: SourceRequest, work: Workspace, system = thisSystem()): Promise<Selection> {
  const course = findCourseFiles(process.cwd(), request.course);
  const asked = request.kernel === undefined ? undefined : kernelNamed(request.kernel);
  // An unset shell variable must not mean the current folder, least of all with --in-place.
  if (request.source === "") throw new UserError("--source is empty", "Give a kernel tarball or a kernel tree.");
  if (request.source !== undefined) {
    const choice = await selectBySource(resolve(request.source), asked, work);
    if (!request.notCourse || !choice.kernel.course) return { course, ...choice };
    throw new UserError(`${choice.why}, which has no debug config`, "Leave out --source.");
  }

  const kernel = asked ?? ((request.notCourse && offered(system, work.folder)?.kernel) || COURSE_KERNEL);
  const release = request.kernel === kernel.version || !asked ? kernel.source.kernelOrg.release : request.kernel;
  const download = request.download && {
    kernel,
    source: downloadsIn(work.folder),
    why: "--download asks for it",
    download: { release, mirror: request.mirror },
  };
  const found =
    (kernel === COURSE_KERNEL &&
      course.tarball && { kernel, source: course.tarball, why: "the course's tarball is there" }) ||
    (!release && packaged(kernel, system, asked ? "--kernel asks for it" : "this system offers it", !download)) ||
    downloaded(kernel, work.folder, release) ||
    download ||
    (!asked && offered(system, work.folder));
  if (found && !(request.notCourse && found.kernel.course)) return { course, ...found };
  throw notFound(request);
}

/** Debian's tarball: installed already, or with `orToCome` one that this system can install. */
function packaged(kernel: Kernel, system: System, why: string, orToCome: boolean): Choice | undefined {
  const source = debianTarball(kernel);
  const isOffered = orToCome && kernel.source.debian?.systems.includes(system.id);
  return source && (isOffered || existsSync(source)) ? { kernel, source, why } : undefined;
}

function downloaded(kernel: Kernel, work: string, release?: string): Choice | undefined {
  const source = downloadedTarball(kernel, work, release);
  return source ? { kernel, source, why: "it was downloaded before" } : undefined;
}

/** The system's own package goes first, so that the default does not change when another kernel is installed. */
function offered(system: System, work: string): Choice | undefined {
  const why = `the course's ${COURSE_KERNEL.version} tarball was not found`;
  const own = KERNELS.filter(({ source }) => source.debian?.systems.includes(system.id));
  return [
    ...[...own, ...KERNELS].map((kernel) => packaged(kernel, system, why, true)),
    ...KERNELS.map((kernel) => downloaded(kernel, work)),
  ].find(Boolean);
}

function notFound({ kernel, course }: SourceRequest): UserError {
  const { version, course: usual } = COURSE_KERNEL;
  const place = course ?? `~${usual.user}/${usual.folder}`;
  const cause = `linux-${version}.tar.bz2 (or .gz, .xz) is neither in this folder nor in ${place}`;
  const fix = "Give --source TARBALL or --source DIR, or let --download get it from kernel.org.";
  if (kernel) return new UserError(kernel === version ? cause : `this system has no package of Linux ${kernel}`, fix);
  return new UserError(
    `${cause}, and this system has no package of another kernel that stf knows`,
    `Add --kernel ${VERSIONS.at(-1)} --download, or --download alone for the course's kernel. Later runs need neither.`,
  );
}

async function selectBySource(path: string, asked: Kernel | undefined, work: Workspace): Promise<Choice> {
  const stats = statOf(path);
  if (!stats?.isFile() && !stats?.isDirectory())
    throw new UserError(`--source ${path}: there is no such file or folder`, "Give a kernel tarball or a kernel tree.");
  const source = stats.isDirectory() ? rootIn(path) : path;
  if (stats.isDirectory() && `${realPath(work.folder)}/`.startsWith(join(realPath(source), "/"))) {
    throw new UserError(
      `the work folder ${work.folder} is inside ${source}, which is only to be read`,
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
  if (!kernel)
    throw new UserError(`${source} is Linux ${release}`, `Give the source of one of ${VERSIONS.join(", ")}.`);
  if (asked && asked.series !== kernel.series)
    throw new UserError(`${source} is Linux ${release}, not ${asked.version}`, "Correct --kernel or --source.");
  return { kernel: asked ?? kernel, source, why: `--source is Linux ${release}` };
}

/** Reads a tarball only as far as its top Makefile, and only once. */
async function releaseOfTarball(tarball: string, work: Workspace): Promise<string | undefined> {
  const fromDebian = KERNELS.find((kernel) => debianTarball(kernel) === tarball);
  if (fromDebian) return fromDebian.series;
  const memo = join(work.folder, "sources", `${cacheKey(fileIdentity(tarball))}.json`);
  const read = async (folder: string): Promise<{ release: string | undefined }> => {
    const { unpack } = await import("../../host/archive/archive.ts");
    let seen = false;
    const wanted = (path: string): boolean => {
      const isTop = /^([^/]+\/)?Makefile$/.test(path);
      seen ||= isTop;
      return isTop;
    };
    const found = (): string | undefined => (seen ? releaseOf(rootIn(folder)) : undefined);
    await unpack(tarball, folder, { wanted, enough: () => Boolean(found()) }, work);
    return { release: found() };
  };
  return (await cachedValue(memo, () => withScratch(work.folder, read))).release;
}
