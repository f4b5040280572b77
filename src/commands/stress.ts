import { guestProgram } from "../guest/programs.ts";
import { stressJobs } from "../guest/stress-jobs.ts";
import { stressNgFiles } from "../guest/stress-load.ts";
import { UserError } from "../host/errors.ts";
import { stage } from "../host/progress.ts";
import { plural } from "../host/words.ts";
import type { Options } from "./options.ts";
import { present } from "./show-run.ts";
import { openTarget } from "./step-guest.ts";
import { judge, recordRun, saveRun } from "./step-run.ts";

/** A poisoned task_struct shows a use after its end, and makes the slab's count exact. */
const COMMAND_LINE = ["slub_debug=FZP,task_struct"];

export default async function stress(
  _: string[],
  options: Options<{ cpus: number[]; seconds: number; seed: number }>,
): Promise<boolean> {
  if ((options.flags.kernel ?? "6.1") !== "6.1" || options.flags.image)
    throw new UserError("stress runs on a debug build of 6.1, without a disk", "Leave out --kernel and --image.");
  // The settings file may be meant for the course's kernel.
  const { source, config, toolchain, image, ...rest } = options;
  const target = await openTarget(
    { ...rest, ...options.flags, work: options.work, kernel: "6.1" },
    { profile: "debug" },
  );
  const files = await stressNgFiles(options.work);
  files.set("stf/stress", await guestProgram("stress", target.guest.abi, options.work));

  let log = "";
  for (const cpus of options.cpus) {
    const guest = { ...target.guest, cpus, files, realTime: true, memoryMiB: 600, commandLine: COMMAND_LINE };
    const jobs = stressJobs(guest.calls, { ...options, cpus });
    log += await stage(`Stress ${plural(cpus, "CPU")}`, () => recordRun({ ...target, guest }, jobs));
  }
  const trial = await judge(target, log);
  return present(trial, await saveRun(trial, options), options);
}
