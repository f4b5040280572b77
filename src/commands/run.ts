import { checkSources, ownProgram } from "../guest/user-programs.ts";
import type { Invocation } from "./invocation.ts";
import { guestRequest, showRequest } from "./requests.ts";
import { showRun } from "./show-run.ts";
import { openGuest } from "./step-guest.ts";
import { runAndJudge, saveRun } from "./step-run.ts";

export default async function runCommand({
  args: words,
  flags,
  work,
}: Invocation<{ limit: number; root?: boolean }>): Promise<boolean> {
  const dashes = process.argv.indexOf("--");
  const args = dashes < 0 ? [] : process.argv.slice(dashes + 1);
  const program = {
    sources: words.slice(0, words.length - args.length),
    args,
    limitMs: flags.limit * 1000,
    asRoot: flags.root ?? false,
  };
  checkSources(program);
  const guest = await openGuest(guestRequest(flags), work);
  const { files, jobs } = await ownProgram(program, guest.calls, guest.image !== undefined, work);
  const run = await runAndJudge({ ...guest, files }, jobs);
  const last = run.verdicts.at(-1);
  if (last?.kernel.tasks.length === 0)
    last.notes.push(`no task joined the policy; on this kernel set_task_params is system call ${guest.calls.set}`);
  return showRun(run, await saveRun(run, flags.out, work.folder), showRequest(flags), work.journal);
}
