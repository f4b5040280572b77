// The kernel and the machine that a command boots: built here, or given with --bzimage.

import { type Image, openImage } from "../guest/image.ts";
import type { Guest } from "../guest/run-jobs.ts";
import { explain, UserError } from "../host/errors.ts";
import { note } from "../host/progress.ts";
import type { ToolName } from "../host/tools.ts";
import { openBzImage } from "../kernel/bzimage.ts";
import type { Profile } from "../kernel/config.ts";
import { KERNELS, kernelOfRelease } from "../kernel/kernels.ts";
import type { Policy } from "../policy/policy.ts";
import { type Options, tell } from "./options.ts";
import { type BuiltKernel, build } from "./step-build.ts";
import { compiledPolicy, type Prepared, prepare } from "./step-choose.ts";

export interface Target {
  guest: Guest;
  policy: Policy;
}

export interface Needs {
  profile?: Profile;
  tools?: ToolName[];
}

export async function openTarget(options: Options, needs: Needs = {}): Promise<Target> {
  if (!options.bzimage) return buildTarget(await prepare(options), options, needs);
  const bzImage = openBzImage(options.bzimage);
  tell(options, `Kernel: Linux ${bzImage.release} from ${options.bzimage}, because --bzimage gives it.`);
  const { policy, generated } = await compiledPolicy(options);
  const calls = options.calls ?? (kernelOfRelease(bzImage.release) ?? KERNELS["2.6.38.1"]).usualCalls;
  const image = options.image === undefined ? undefined : await openImage(options.image, options.work);
  return { policy, guest: { bzImage, calls, abi: generated.abi, image, ...sessionLimits(options) } };
}

export async function buildTarget(
  prepared: Prepared,
  options: Options,
  { profile, tools = [] }: Needs,
): Promise<Target & { built: BuiltKernel }> {
  const image = await chooseImage(prepared, options);
  if (image) note(`  disk ${image.path} (${image.format}), which is only read; --image none runs without it`);
  const built = await build(prepared, options, {
    profile: profile ?? (image ? "disk" : "fast"),
    tools: ["qemu-system-i386", ...tools],
  });
  const guest = {
    bzImage: openBzImage(built.bzImage),
    calls: built.plan.calls,
    abi: prepared.generated.abi,
    image,
    ...sessionLimits(options),
  };
  return { policy: prepared.policy, guest, built };
}

/** 2.6.38.1 runs on the course's image where that is found, unless the user gives another or none. */
export async function chooseImage(
  { kernel, course }: Pick<Prepared, "kernel" | "course">,
  { image, noImage, work }: Options,
): Promise<Image | undefined> {
  if (image !== undefined) return openImage(image, work);
  if (noImage || kernel.version !== "2.6.38.1" || !course.image) return undefined;
  return openImage(course.image, work).catch((error: unknown) => {
    const known = explain(error);
    throw known ? new UserError(known.message, `${known.fix}\n  Or give --image none, to run without a disk.`) : error;
  });
}

export function sessionLimits({ work, jobs, timeout }: Options): Pick<Guest, "work" | "cores" | "timeout"> {
  return { work, cores: jobs, timeout };
}
