import { randomInt } from "node:crypto";
import { dirname, join } from "node:path";
import { writeWhole } from "../host/files.ts";
import { plural, shellWord } from "../host/words.ts";
import { describeRun } from "../present/human.ts";
import { printJson, verdictsJson } from "../present/json.ts";
import { formatScenario } from "../spec/scenario-format.ts";
import { runCampaign } from "./fuzz-campaign.ts";
import type { Invocation } from "./invocation.ts";
import { guestRequest } from "./requests.ts";
import { openGuest } from "./step-guest.ts";
import { saveRun } from "./step-run.ts";

export default async function fuzz({
  flags,
  work,
}: Invocation<{ seed?: number; count: number; cpus?: number }>): Promise<boolean> {
  const { seed = randomInt(1_000_000), count } = flags;
  const { cpus } = flags;
  const guest = { ...(await openGuest({ ...guestRequest(flags), cpus }, work)), cpus };
  work.journal.note(`  seed ${seed}`);
  const { passed, close, guestSeconds, failure } = await runCampaign(guest, seed, count);
  const summary = { seed, count, cpus, passed, closeCalls: close, guestSeconds: Math.round(guestSeconds) };
  const common = { kernel: guest.bzImage.release, policy: guest.policy.name, ...summary };
  if (!failure) {
    if (flags.json) printJson({ ok: true, ...common });
    const tally = `${summary.guestSeconds} s of guest time, ${close} with a close call`;
    work.journal.tell(`${plural(passed, "random scenario")} passed with seed ${seed}: ${tally}.`);
    return true;
  }
  const saved = await saveRun(failure.run, flags.out, work.folder);
  const file = join(dirname(saved.report), `${failure.original.name}.yaml`);
  const text = formatScenario(failure.smallest);
  writeWhole(file, text);
  const { verdicts } = failure.run;
  if (flags.json) printJson({ ...verdictsJson(verdicts), ...common, scenarioFile: file, ...saved });
  else work.journal.tell(`\n${describeRun(verdicts, false)}\n\n${text}`);
  work.journal.tell(`${failure.original.name} failed after ${passed} had passed. Its smallest form is above.`);
  work.journal.tell(`Report: ${saved.report}\nAgain, with the same flags: stf test ${shellWord(file)}`);
  return false;
}
