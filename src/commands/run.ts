import { checkSources, ownProgram } from "../guest/user-programs.ts";
import type { Options } from "./options.ts";
import { present } from "./show-run.ts";
import { openTarget } from "./step-guest.ts";
import { runAndJudge, saveRun } from "./step-run.ts";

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
  const { guest, policy } = await openTarget(options);
  const { files, jobs } = await ownProgram(program, guest.calls, guest.image !== undefined, options.work);
  const trial = await runAndJudge({ policy, guest: { ...guest, files } }, jobs);
  const last = trial.verdicts.at(-1);
  if (last?.kernel.tasks.length === 0)
    last.notes.push(`no task joined the policy; on this kernel set_task_params is system call ${guest.calls.set}`);
  return present(trial, await saveRun(trial, options), options);
}
