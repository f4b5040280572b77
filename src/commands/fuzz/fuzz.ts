import { randomInt } from "node:crypto";
import { dirname, join } from "node:path";
import { writeWhole } from "../../host/files.ts";
import { plural, shellWord } from "../../host/words.ts";
import { printJson, verdictsJson } from "../../present/json.ts";
import { describeRun } from "../../present/terminal/verdicts.ts";
import { formatScenario } from "../../spec/scenario/format.ts";
import { flagWords } from "../flags.ts";
import type { Invocation } from "../invocation.ts";
import { openGuest } from "../steps/guest.ts";
import { saveRun } from "../steps/run.ts";
import { type CampaignRequest, runCampaign, runScenarios } from "./campaign.ts";
import { type Minimised, minimise } from "./minimise.ts";

type Fuzzing = Invocation<Omit<CampaignRequest, "seed"> & { seed?: number; cpus?: number; shrinkSeconds: number }>;

export default async function fuzz({ flags, work }: Fuzzing): Promise<boolean> {
  const { seed = randomInt(1_000_000), count, cpus, keepGoing, logs, shrinkSeconds } = flags;
  const { journal } = work;
  const guest = { ...(await openGuest(flags, work)), cpus };
  journal.note(`  seed ${seed}`);
  const { passed, close, guestSeconds, failed, first } = await runCampaign(guest, { seed, count, keepGoing, logs });
  const summary = { seed, count, cpus, passed, failed, closeCalls: close, guestSeconds: Math.round(guestSeconds) };
  const common = { kernel: guest.bzImage.release, policy: guest.policy.name, ...summary };
  if (!first) {
    if (flags.json) printJson({ ok: true, ...common });
    const tally = `${summary.guestSeconds} s of guest time, ${close} with a close call`;
    journal.tell(`${plural(passed, "random scenario")} passed with seed ${seed}: ${tally}.`);
    return true;
  }

  const { name } = first.scenario;
  const failure = await journal.stage(`Shrink ${name}`, () =>
    minimise(first, (scenarios) => runScenarios(guest, scenarios), shrinkSeconds),
  );
  const { run, scenario, failsAlone, outOfTime } = failure;
  const saved = await saveRun(run, flags.out, work.folder);
  const file = join(dirname(saved.report), `${name}.yaml`);
  const text = formatScenario(scenario);
  writeWhole(file, text);
  const command = failsAlone ? ["test", file] : ["fuzz", "--seed", seed, "--count", count, "--cpus", cpus ?? 1];
  // The kernel is named by its file: a scenario that has shrunk to one CPU would otherwise get another build.
  const sameGuest = { bzimage: guest.bzImage.path, policy: flags.policy, image: guest.image?.path, calls: flags.calls };
  const again = ["stf", ...command, ...flagWords(sameGuest)].map((word) => shellWord(String(word))).join(" ");
  if (flags.json)
    printJson({ ...verdictsJson(run.verdicts), ...common, scenarioFile: file, failsAlone, outOfTime, again, ...saved });
  else journal.tell(`\n${describeRun(run.verdicts, false)}\n\n${text}`);
  const all = failed.map((each) => `${each.name} (${each.symptom})`).join(", ");
  journal.tell(
    keepGoing ? `${passed} passed, and these failed: ${all}.` : `${name} failed after ${passed} had passed.`,
  );
  journal.tell(`${describeForm(failure, shrinkSeconds)}\nReport: ${saved.report}\nAgain: ${again}`);
  return false;
}

function describeForm({ scenario: { name }, failsAlone, outOfTime }: Minimised, seconds: number): string {
  if (!failsAlone)
    return `${name} is above. It does not fail so in a boot of its own, where events may come some microseconds sooner or later, and was not shrunk.`;
  return outOfTime
    ? `Shrinking stopped early, at its limit of ${seconds} s, so a smaller form of ${name} than the one above may fail too. --shrink-seconds gives it longer.`
    : `The smallest form of ${name} is above.`;
}
