import type { Options } from "../../pipeline/options.ts";
import { openTarget } from "../../pipeline/target.ts";
import { judge, recordRun, saveTrial } from "../../pipeline/trial.ts";
import { guestProgram } from "../../run/programs.ts";
import { stressJobs } from "../../stress/jobs.ts";
import { stressNgFiles } from "../../stress/outside-load.ts";
import { UserError } from "../../support/errors.ts";
import { stage } from "../../support/progress.ts";
import { plural } from "../../support/words.ts";
import { present } from "../present.ts";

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
  files.set("stf/stress", await guestProgram("stress", target.session.abi, options.work));

  let log = "";
  for (const cpus of options.cpus) {
    const session = { ...target.session, cpus, files, realTime: true, memoryMiB: 600, commandLine: COMMAND_LINE };
    const jobs = stressJobs(session.calls, { ...options, cpus });
    log += await stage(`Stress ${plural(cpus, "CPU")}`, () => recordRun({ ...target, session }, jobs));
  }
  const trial = await judge(target, log);
  return present(trial, await saveTrial(trial, options), options);
}
