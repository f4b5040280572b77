import { UserError } from "../host/errors.ts";
import { keepHeapSmall } from "../host/heap.ts";
import { type JudgedLog, verifyLog } from "../judge/verify/log.ts";
import { loadPolicy, type Policy, policyOfLog } from "../policy/policy.ts";
import { readLines } from "../spec/text.ts";
import type { Invocation } from "./invocation.ts";
import { showRun } from "./steps/show-run.ts";

export default async function verify({
  args,
  flags,
  typed,
  work,
}: Invocation<{ realTime?: boolean }>): Promise<boolean> {
  keepHeapSmall();
  const each: JudgedLog[] = [];
  for (const file of args) {
    // The flag overrules the log. A settings file's policy serves only where the log's own is unknown.
    const policyFor = (name: string, source: string | undefined): Promise<Policy> =>
      typed.policy
        ? loadPolicy(typed.policy, work.folder)
        : policyOfLog({ name, source, file }, work.folder, flags.policy);
    each.push(await verifyLog(readLines(file), { file, policyFor, timed: !flags.realTime }));
  }
  if (flags.out !== undefined && new Set(each.map(({ policy }) => policy.source)).size > 1)
    throw new UserError(
      "these logs are of different policies, and a report shows one",
      "Give --out one log at a time.",
    );
  const judged = { ...(each[0] as JudgedLog), verdicts: each.flatMap(({ verdicts }) => verdicts) };
  return showRun(judged, flags, work);
}
