import { scenarioJob } from "../guest/jobs.ts";
import type { Guest } from "../guest/run-jobs.ts";
import type { Progress } from "../host/journal.ts";
import { plural } from "../host/words.ts";
import type { Verdict } from "../judge/verdict.ts";
import type { Scenario } from "../spec/scenario.ts";
import { randomScenario } from "../spec/scenario-random.ts";
import { shrink } from "../spec/scenario-shrink.ts";
import { type JudgedRun, judge, recordRun } from "./step-run.ts";

/** Logs are held for this many scenarios at a time. */
const CHUNK = 200;

export interface Campaign {
  passed: number;
  /** Of those that passed, the ones with a close call. */
  close: number;
  guestSeconds: number;
  /** The first failure ends the campaign. `run` is a run of `smallest` alone, if that still fails. */
  failure?: { original: Scenario; smallest: Scenario; run: JudgedRun };
}

export async function runCampaign(guest: Guest, seed: number, count: number): Promise<Campaign> {
  const campaign: Campaign = { passed: 0, close: 0, guestSeconds: 0 };
  const failed = await guest.work.journal.stage(
    `Boot, and run ${plural(count, "random scenario")}`,
    async (progress) => {
      for (let done = 0; done < count; done += CHUNK) {
        const scenarios = Array.from({ length: Math.min(CHUNK, count - done) }, (_, index) =>
          randomScenario(seed, done + index + 1, guest.policy, guest.cpus),
        );
        const run = await boot(guest, scenarios, (more) => progress(done + more, count));
        for (const [index, verdict] of run.verdicts.entries()) {
          if (verdict.status !== "passed")
            return { original: scenarios[index] as Scenario, run: { ...run, verdicts: [verdict] } };
          campaign.passed++;
          campaign.close += Math.sign(verdict.closeCalls.length);
          campaign.guestSeconds += Math.max(...verdict.kernel.tasks.map(({ end }) => end)) / 1e6;
        }
      }
      return undefined;
    },
  );
  return failed ? { ...campaign, failure: await minimise(guest, failed.original, failed.run) } : campaign;
}

async function minimise(guest: Guest, original: Scenario, first: JudgedRun): Promise<NonNullable<Campaign["failure"]>> {
  const symptom = symptomOf(first.verdicts[0] as Verdict);
  const fail = ({ verdicts }: JudgedRun): boolean[] => verdicts.map((verdict) => symptomOf(verdict) === symptom);
  return guest.work.journal.stage(`Shrink ${original.name}`, async () => {
    // Each candidate that hangs would cost a whole time-out.
    const smallest =
      symptom === "timed-out" ? original : await shrink(original, async (batch) => fail(await boot(guest, batch)));
    const alone = await boot(guest, [smallest]);
    return fail(alone)[0] ? { original, smallest, run: alone } : { original, smallest: original, run: first };
  });
}

function symptomOf({ status, findings }: Verdict): string {
  return status === "failed" ? String(findings[0]?.check) : status;
}

async function boot(guest: Guest, scenarios: Scenario[], progress?: Progress): Promise<JudgedRun> {
  const jobs = scenarios.map((scenario) => scenarioJob(scenario, guest.policy));
  return judge(await recordRun(guest, jobs, progress), guest.policy);
}
