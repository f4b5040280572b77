import { join } from "node:path";
import { scenarioJob } from "../../guest/jobs/jobs.ts";
import type { Guest } from "../../guest/jobs/run-jobs.ts";
import { writeWhole } from "../../host/files.ts";
import type { Progress } from "../../host/journal.ts";
import { plural } from "../../host/words.ts";
import type { Verdict } from "../../judge/verdict.ts";
import { randomScenario } from "../../spec/scenario/random.ts";
import type { Scenario } from "../../spec/scenario/scenario.ts";
import { type JudgedRun, judge, recordRun } from "../steps/run.ts";

/** Logs are held for this many scenarios at a time. */
const CHUNK = 200;

export interface CampaignRequest {
  seed: number;
  count: number;
  /** Otherwise the first failure ends the campaign. */
  keepGoing?: boolean;
  /** A folder for the log of each chunk. */
  logs?: string;
}

export interface Failure {
  scenario: Scenario;
  /** Its one verdict is that scenario's. */
  run: JudgedRun;
}

export interface Campaign {
  passed: number;
  /** Of those that passed, the ones with a close call. */
  close: number;
  guestSeconds: number;
  failed: { name: string; symptom: string }[];
  first?: Failure;
}

export function runCampaign(guest: Guest, { seed, count, keepGoing, logs }: CampaignRequest): Promise<Campaign> {
  const campaign: Campaign = { passed: 0, close: 0, guestSeconds: 0, failed: [] };
  return guest.work.journal.stage(`Boot, and run ${plural(count, "random scenario")}`, async (progress) => {
    for (let done = 0; done < count; done += CHUNK) {
      const scenarios = Array.from({ length: Math.min(CHUNK, count - done) }, (_, index) =>
        randomScenario(seed, done + index + 1, guest.policy, guest.cpus),
      );
      const run = await runScenarios(guest, scenarios, (more) => progress(done + more, count));
      if (logs) writeWhole(join(logs, `fuzz-${seed}-${done + 1}-to-${done + scenarios.length}.log`), run.log);
      for (const [index, verdict] of run.verdicts.entries()) {
        if (verdict.status === "passed") {
          campaign.passed++;
          campaign.close += Math.sign(verdict.closeCalls.length);
          campaign.guestSeconds += Math.max(...verdict.kernel.tasks.map(({ end }) => end)) / 1e6;
          continue;
        }
        campaign.failed.push({ name: verdict.name, symptom: symptomOf(verdict) });
        campaign.first ??= { scenario: scenarios[index] as Scenario, run: { ...run, verdicts: [verdict] } };
        if (!keepGoing) return campaign;
      }
    }
    return campaign;
  });
}

export function symptomOf({ status, findings }: Verdict): string {
  return status === "failed" ? String(findings[0]?.check) : status;
}

export async function runScenarios(guest: Guest, scenarios: Scenario[], progress?: Progress): Promise<JudgedRun> {
  const jobs = scenarios.map((scenario) => scenarioJob(scenario, guest.policy));
  return judge(await recordRun(guest, jobs, progress), guest.policy);
}
