// The guest that a command boots: with a kernel that is built here, or one that is given.

import type { Guest } from "../../guest/jobs/run-jobs.ts";
import { type Image, openImage } from "../../guest/qemu/image.ts";
import { explain, UserError } from "../../host/errors.ts";
import { ensureTools } from "../../host/install.ts";
import type { ToolName } from "../../host/tools.ts";
import type { Workspace } from "../../host/workspace.ts";
import { type Built, buildKernel } from "../../kernel/build/build.ts";
import { type BzImage, openBzImage } from "../../kernel/bzimage.ts";
import type { Kernel, Profile } from "../../kernel/description.ts";
import { KERNELS } from "../../kernel/kernels.ts";
import type { Selection, SourceRequest } from "../../kernel/source/select.ts";
import { NO_IMAGE } from "../../spec/settings.ts";
import type { Flags } from "../flags.ts";
import { type ChosenKernel, type CompiledPolicy, chooseKernel, compiledPolicy } from "./build.ts";

/** Which kernel to boot, and on what. `cpus` is the most that a job will use. */
type GuestRequest = Flags & SourceRequest & { cpus?: number };

export async function openGuest(request: GuestRequest, work: Workspace): Promise<Guest> {
  if (!request.bzimage) return (await buildGuest(await chooseKernel(request, work), request, work)).guest;
  const bzImage = openBzImage(request.bzimage);
  checkCpus(request.cpus, bzImage.kernel, bzImage);
  work.journal.tell(`Kernel: Linux ${bzImage.release} from ${request.bzimage}, because --bzimage gives it.`);
  const compiled = await compiledPolicy(request.policy, work.folder);
  const { calls = bzImage.kernel.calls, image: file = NO_IMAGE, gdb } = request;
  if (gdb && !bzImage.symbols)
    throw new UserError(
      `--gdb needs the symbols of ${request.bzimage}`,
      "Put its vmlinux beside it, or give --source in place of --bzimage.",
    );
  if (gdb) await ensureTools(["gdb"], work);
  const image = file === NO_IMAGE ? undefined : openImage(file);
  if (image) work.journal.note(describeDisk(image, file));
  return guestOf({ bzImage, calls, image, work }, compiled, request);
}

export async function buildGuest(
  chosen: ChosenKernel,
  request: GuestRequest,
  work: Workspace,
): Promise<{ guest: Guest; built: Built }> {
  const { image: file, gdb, cpus } = request;
  checkCpus(cpus, chosen.selection.kernel);
  const image = chooseImage(chosen.selection, file);
  if (image || chosen.selection.kernel.course) work.journal.note(describeDisk(image, file));
  const profile = profileFor(request, image !== undefined);
  const tools: ToolName[] = gdb ? ["qemu-system-i386", "gdb"] : ["qemu-system-i386"];
  const built = await buildKernel({ ...chosen, profile, tools, symbols: gdb }, work);
  const bzImage = openBzImage(built.bzImage);
  checkCpus(cpus, chosen.selection.kernel, bzImage);
  return { built, guest: guestOf({ bzImage, calls: built.plan.calls, image, work }, chosen, request) };
}

function guestOf(
  machine: Pick<Guest, "bzImage" | "calls" | "image" | "work">,
  { policy, generated }: CompiledPolicy,
  { timeout, gdb, asIs }: Flags,
): Guest {
  return { ...machine, policy, abi: generated.abi, timeout, gdb, asIs };
}

export function profileFor({ cpus = 1, debug }: GuestRequest, hasDisk: boolean): Profile {
  if (debug) return "debug";
  if (cpus > 1) return hasDisk ? "smpDisk" : "smp";
  return hasDisk ? "disk" : "fast";
}

export function checkCpus(cpus: number | undefined, kernel: Kernel, bzImage?: BzImage): void {
  if ((cpus ?? 1) === 1) return;
  const able = KERNELS.filter(({ configs }) => configs.smp).map(({ version }) => `--kernel ${version}`);
  if (!kernel.configs.smp)
    throw new UserError(
      `Linux ${kernel.version} keeps no global order, so stf cannot judge it on ${cpus} CPUs`,
      `Give ${able.join(" or ")}, or --cpus 1.`,
    );
  if (bzImage && !bzImage.smp)
    throw new UserError(
      `Linux ${bzImage.release} is built for one CPU, and cannot use ${cpus}`,
      'Set CONFIG_SMP=y in its .config, build stf\'s own with "stf build --cpus 2", or give --cpus 1.',
    );
}

function describeDisk(image: Image | undefined, asked: string | undefined): string {
  if (!image) return `  no disk, because ${asked ? "--image none asks for that" : "the course's image was not found"}`;
  const why = asked ? "--image gives it" : "it is the course's image";
  return `  disk ${image.path} (${image.format}), because ${why}. It is only read; --image none runs without it`;
}

/** The course's kernel runs on the course's image where that is found, unless the user gives another or none. */
export function chooseImage(
  { kernel, course }: Pick<Selection, "kernel" | "course">,
  file: string | undefined,
): Image | undefined {
  if (file !== undefined) return file === NO_IMAGE ? undefined : openImage(file);
  if (!kernel.course || !course.image) return undefined;
  try {
    return openImage(course.image);
  } catch (error) {
    const known = explain(error);
    throw known ? new UserError(known.message, `${known.fix}\n  Or give --image none, to run without a disk.`) : error;
  }
}
