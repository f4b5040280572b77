import { UserError } from "../host/errors.ts";
import { printable } from "../host/words.ts";
import { type Judged, verifyLog } from "../judge/verify-log.ts";
import { builtInPolicy, loadPolicy, type Policy, policyFromSource } from "../policy/policy.ts";
import { readLines } from "../spec/text.ts";
import type { Options } from "./options.ts";
import { present } from "./show-run.ts";
import { saveRun } from "./step-run.ts";

export default async function verify(files: string[], options: Options<{ realTime?: boolean }>): Promise<boolean> {
  const { work, flags } = options;
  const each: Judged[] = [];
  for (const file of files) {
    // The flag overrules the log. A settings file's policy serves only where the log's own is unknown.
    const policyFor = async (name: string, source: string | undefined): Promise<Policy> => {
      if (flags.policy) return loadPolicy(flags.policy, work);
      const policy =
        source === undefined
          ? builtInPolicy(name)
          : await policyFromSource(name, source, `the policy in ${file}`, work);
      if (policy || options.policy) return policy ?? loadPolicy(options.policy ?? "", work);
      throw new UserError(
        `${file} was made by the policy "${printable(name)}", which is not built in`,
        "Give its file with --policy.",
      );
    };
    each.push(await verifyLog(readLines(file), { file, policyFor, timed: !options.realTime }));
  }
  if (options.out !== undefined && new Set(each.map(({ policy }) => policy.source)).size > 1)
    throw new UserError(
      "these logs are of different policies, and a report shows one",
      "Give --out one log at a time.",
    );
  const judged = { ...(each[0] as Judged), verdicts: each.flatMap(({ verdicts }) => verdicts) };
  return present(judged, options.out === undefined ? undefined : await saveRun(judged, options), options);
}
