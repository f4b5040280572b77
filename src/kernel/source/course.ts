// Finding the course's files: in the current folder, then in the course's own.
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { UserError } from "../../host/errors.ts";
import { statOf } from "../../host/files.ts";
import { homeOf } from "../../host/home.ts";
import { COURSE_KERNEL } from "../kernels.ts";

export type CourseFiles = Record<"tarball" | "config" | "toolchain" | "image", string | undefined>;

/** `course` is the course's home, or any folder that holds its files. */
export function findCourseFiles(here: string, course: string | undefined): CourseFiles {
  const { user, folder: inner, toolchain, image } = COURSE_KERNEL.course;
  if (course && !statOf(resolve(here, course))?.isDirectory()) {
    throw new UserError(
      `--course ${course}: there is no such folder`,
      `Give the folder that holds the course's files, such as ~${user}.`,
    );
  }
  const homes = [here, course ? resolve(here, course) : homeOf(user)].filter((home) => home !== undefined);
  const folders = homes.flatMap((home) => [
    home,
    join(home, inner),
    ...(home.endsWith(`/${inner}`) ? [join(home, "..")] : []),
  ]);
  const find = (names: string[], fits: (path: string) => boolean = () => true): string | undefined =>
    folders.flatMap((folder) => names.map((name) => join(folder, name))).find((path) => statOf(path) && fits(path));
  return {
    tarball: find(["bz2", "gz", "xz"].map((ending) => `linux-${COURSE_KERNEL.version}.tar.${ending}`)),
    // In a home folder, .config is usually something else entirely.
    config: find([".config"], isCourseConfig),
    toolchain: find([toolchain]),
    image: find([image]),
  };
}

export function isCourseConfig(path: string): boolean {
  const stats = statOf(path);
  if (!stats?.isFile() || stats.size > 1 << 20) return false;
  const text = readFileSync(path, "latin1");
  return /^(# )?CONFIG_\w+/m.test(text) && !/^# Linux\/\S+ [3-9]\./m.test(text);
}
