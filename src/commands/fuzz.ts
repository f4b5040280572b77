import { randomInt } from "node:crypto";
import { dirname, join } from "node:path";
import { writeWhole } from "../host/files.ts";
import { note } from "../host/progress.ts";
import { plural, shellWord } from "../host/words.ts";
import { describeRun } from "../present/human.ts";
import { printJson, verdictsJson } from "../present/json.ts";
import { formatScenario } from "../spec/scenario-format.ts";
import { runCampaign } from "./fuzz-campaign.ts";
import { type Options, tell } from "./options.ts";
import { openTarget } from "./step-guest.ts";
import { saveRun } from "./step-run.ts";

export default async function fuzz(_: string[], options: Options<{ seed?: number; count: number }>): Promise<boolean> {
  const { seed = randomInt(1_000_000), count } = options;
  const target = await openTarget(options);
  note(`  seed ${seed}`);
  const { passed, close, guestSeconds, failure } = await runCampaign(target, seed, count);
  const summary = { seed, count, passed, closeCalls: close, guestSeconds: Math.round(guestSeconds) };
  const common = { kernel: target.guest.bzImage.release, policy: target.policy.name, ...summary };
  if (!failure) {
    if (options.json) printJson({ ok: true, ...common });
    const tally = `${summary.guestSeconds} s of guest time, ${close} with a close call`;
    tell(options, `${plural(passed, "random scenario")} passed with seed ${seed}: ${tally}.`);
    return true;
  }
  const saved = await saveRun(failure.trial, options);
  const file = join(dirname(saved.report), `${failure.original.name}.yaml`);
  const text = formatScenario(failure.smallest);
  writeWhole(file, text);
  const { verdicts } = failure.trial;
  if (options.json) printJson({ ...verdictsJson(verdicts), ...common, scenarioFile: file, ...saved });
  else tell(options, `\n${describeRun(verdicts, false)}\n\n${text}`);
  tell(options, `${failure.original.name} failed after ${passed} had passed. Its smallest form is above.`);
  tell(options, `Report: ${saved.report}\nAgain, with the same flags: stf test ${shellWord(file)}`);
  return false;
}
