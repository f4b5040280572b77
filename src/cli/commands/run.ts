import type { Options } from "../../pipeline/options.ts";
import { openTarget } from "../../pipeline/target.ts";
import { runTrial, saveTrial } from "../../pipeline/trial.ts";
import { checkSources, ownProgram } from "../../run/user-programs.ts";
import { present } from "../present.ts";

export default async function run(
  words: string[],
  options: Options<{ limit: number; root?: boolean }>,
): Promise<boolean> {
  const dashes = process.argv.indexOf("--");
  const args = dashes < 0 ? [] : process.argv.slice(dashes + 1);
  const program = {
    sources: words.slice(0, words.length - args.length),
    args,
    limitMs: options.limit * 1000,
    asRoot: options.root ?? false,
  };
  checkSources(program);
  const { session, policy } = await openTarget(options);
  const { files, jobs } = await ownProgram(program, session.calls, session.image !== undefined, options.work);
  const trial = await runTrial({ policy, session: { ...session, files } }, jobs);
  const last = trial.verdicts.at(-1);
  if (last?.kernel.tasks.length === 0)
    last.notes.push(`no task joined the policy; on this kernel set_task_params is system call ${session.calls.set}`);
  return present(trial, await saveTrial(trial, options), options);
}
