// A user's own program: what it prints is its business, but it must join, and must not crash.
import type { Description } from "../../policy/description.ts";
import { STF_PERIOD_MS } from "../../spec/abi.ts";
import type { ProgramJob } from "../../spec/job.ts";
import { formatUnits } from "../../spec/parameters.ts";
import { describeStatus, type GuestRecord, SIGKILL } from "../log/guest-record.ts";
import type { Judging } from "../log/job-reader.ts";
import { isKilled, type TaskLife } from "../model/timeline.ts";
import type { Verdict } from "../verdict.ts";

/** The other threads of a killed one are ordinary, and may have to wait for their reserve to die. */
const THREADS_DIE_WITHIN = 2 * STF_PERIOD_MS * 1000;

export function judgeOwnProgram(job: ProgramJob, { policy, record, findings, verdict }: Judging): void {
  const { status, cut } = record;
  const ending = `the program ${describeStatus(status ?? 0)}`;
  const faults: string[] = [];
  if (status === SIGKILL && !isKilledByPolicy(verdict.kernel.tasks, record))
    faults.push(`${ending}, and dmesg tells no kill by the policy that accounts for it`);
  else if (status && status !== SIGKILL) faults.push(ending);
  if (cut) faults.push(`${record.endingOf(job)}; let it and its children end, or give a longer --limit`);
  if (verdict.kernel.tasks.length === 0) faults.push(`no task joined the policy: ${whyNoneJoined(verdict, policy)}`);

  verdict.notes.push(record.endingOf(job));
  findings.judge("program", faults.join("; and "));
}

/** dmesg names a thread by its own id, so a kill just before the program's end counts too. */
function isKilledByPolicy(tasks: TaskLife[], { ended }: GuestRecord): boolean {
  const killed = tasks.filter(isKilled);
  // An older runner does not tell which process was the program.
  if (!ended) return killed.length > 0;
  const lastOwn = tasks.findLast(({ pid }) => pid === ended.pid)?.end ?? ended.at;
  const isJustBefore = (end: number, at: number): boolean => end <= at && at - end <= THREADS_DIE_WITHIN;
  return killed.some(({ pid, end }) => pid === ended.pid || isJustBefore(end, ended.at) || isJustBefore(end, lastOwn));
}

/** The kernel logs each call that joins, even one that it refuses. */
export function neverCalled({ dmesg, kernel }: Verdict, { calls }: Description): boolean {
  return kernel.tasks.length === 0 && !dmesg.some(({ text }) => text.includes(`${calls.set}: `));
}

function whyNoneJoined(verdict: Verdict, policy: Description): string {
  const { calls, parameters, validWhen } = policy;
  if (neverCalled(verdict, policy))
    return `${calls.set} was never called; check that the program gets to the call, and uses this kernel's number for it`;
  const rule = validWhen ? `, which asks that ${validWhen}` : "";
  return `${calls.set} refused each call; it takes (${formatUnits(parameters)}), so check their order and units against the policy's valid()${rule}`;
}
