import { kernels } from "../../patches/index.ts";
import { UserError } from "../host/errors.ts";
import { readCache } from "../host/files.ts";
import type { Course, Kernel } from "./description.ts";

/** One more description, as a JSON file, which goes before the shipped ones. The tests' rehearsal kernel is one. */
const extra = process.env.STF_EXTRA_KERNEL ? readCache<Kernel>(process.env.STF_EXTRA_KERNEL) : undefined;

export const KERNELS: readonly Kernel[] = extra ? [extra, ...kernels] : kernels;
export const VERSIONS = KERNELS.map(({ version }) => version);
export const COURSE_KERNEL = KERNELS.find(({ course }) => course) as Kernel & { course: Course };

/** By its version, or by one release of it where the description leaves the release open. */
export function kernelNamed(name: string): Kernel {
  const isRelease = ({ series, source }: Kernel): boolean =>
    !source.kernelOrg.release && name.replace(/\.\d+$/, "") === series;
  const kernel = KERNELS.find(({ version }) => version === name) ?? KERNELS.find(isRelease);
  if (kernel) return kernel;
  throw new UserError(`there is no patch for kernel "${name}"`, `Use --kernel with one of ${VERSIONS.join(", ")}.`);
}

/** The kernel that a release, as a Makefile or `uname -r` gives it, belongs to. */
export function kernelOfRelease(release: string): Kernel | undefined {
  return KERNELS.find(({ series }) => release.startsWith(series) && !/\d/.test(release.charAt(series.length)));
}
