// Where a kernel's source comes from: Debian's package, or kernel.org.
import { join } from "node:path";
import { namesIn, statOf } from "../../host/files.ts";
import type { Tool } from "../../host/tools.ts";
import type { Kernel } from "../description.ts";
import type { CourseFiles } from "./course.ts";

export interface Source {
  kernel: Kernel;
  /** A tarball or a folder. Debian's tarball may not be installed yet. */
  source: string;
  /** The tarball is still to be fetched, and `source` is only the folder that it goes to. */
  download?: { release: string | undefined; mirror: string | undefined };
}

export function debianTarball({ source: { debian } }: Kernel): string | undefined {
  return debian && `/usr/src/${debian.name}.tar.xz`;
}

export function debianPackage(kernel: Kernel): Tool | undefined {
  const [name, tarball] = [kernel.source.debian?.name, debianTarball(kernel)];
  return name && tarball
    ? { name, needed: `to build ${kernel.version}`, from: { apt: name }, files: [tarball] }
    : undefined;
}

export function downloadsIn(work: string): string {
  return join(work, "downloads");
}

export function downloadedTarball(kernel: Kernel, work: string, release?: string): string | undefined {
  const folder = downloadsIn(work);
  const name = bestTarball(namesIn(folder), kernel, release);
  return name && join(folder, name);
}

/** Of kernel.org's file names, the newest release of this kernel or the one that is asked for, in its smallest form. */
export function bestTarball(
  names: string[],
  { series, source }: Kernel,
  release = source.kernelOrg.release,
): string | undefined {
  const endings = ["xz", "bz2", "gz"];
  const fitting = names.flatMap((name) => {
    const [, found = "", ending = ""] = /^linux-([\d.]+)\.tar\.(xz|bz2|gz)$/.exec(name) ?? [];
    const fits = release ? found === release : `${found}.`.startsWith(`${series}.`);
    return fits ? [{ name, number: Number(found.slice(series.length + 1)), form: endings.indexOf(ending) }] : [];
  });
  return fitting.sort((a, b) => b.number - a.number || a.form - b.form)[0]?.name;
}

/** This kernel's source as nobody has edited it, if this machine has that. */
export function untouchedSource(kernel: Kernel, course: CourseFiles, work: string): string | undefined {
  const known = [kernel.course && course.tarball, debianTarball(kernel), downloadedTarball(kernel, work)];
  return known.find((path) => path && statOf(path));
}
