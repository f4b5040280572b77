import { stressJobs } from "../guest/jobs/stress-jobs.ts";
import { stressNgFiles } from "../guest/jobs/stress-load.ts";
import { guestProgram } from "../guest/programs/freestanding.ts";
import { UserError } from "../host/errors.ts";
import { plural } from "../host/words.ts";
import { KERNELS, kernelNamed } from "../kernel/kernels.ts";
import { type Invocation, withoutKernelFiles } from "./invocation.ts";
import { openGuest } from "./steps/guest.ts";
import { judge, recordRun } from "./steps/run.ts";
import { showRun } from "./steps/show-run.ts";

/** A poisoned task_struct shows a use after its end, and makes the slab's count exact. */
const COMMAND_LINE = ["slub_debug=FZP,task_struct"];

export default async function stress({
  flags,
  typed,
  work,
}: Invocation<{ cpus: number[]; seconds: number; seed: number }>): Promise<boolean> {
  const able = KERNELS.filter(({ configs }) => configs.debug);
  const canBe = (name: string | undefined): boolean => name !== undefined && able.includes(kernelNamed(name));
  if ((typed.kernel && !canBe(typed.kernel)) || typed.image)
    throw new UserError(
      `stress runs on a debug build of ${able.map(({ version }) => version).join(" or ")}, without a disk`,
      "Leave out --kernel and --image.",
    );
  // The settings file may be meant for the course's kernel.
  const kernel = canBe(flags.kernel) ? flags.kernel : undefined;
  const request = { ...withoutKernelFiles(flags), kernel, ...typed, cpus: undefined, debug: true, notCourse: true };
  const guest = await openGuest(request, work);
  const files = await stressNgFiles(work);
  files.set("stf/stress", await guestProgram("stress", guest.abi, work));

  let log = "";
  for (const cpus of flags.cpus) {
    const stormy = { ...guest, cpus, files, realTime: true, memoryMiB: 600, commandLine: COMMAND_LINE };
    const jobs = stressJobs(guest.calls, guest.policy, { cpus, seconds: flags.seconds, seed: flags.seed });
    log += await work.journal.stage(`Stress ${plural(cpus, "CPU")}`, () => recordRun(stormy, jobs));
  }
  const run = await judge(log, guest.policy);
  return showRun(run, flags, work);
}
