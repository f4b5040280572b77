// From a failure among other jobs to the smallest scenario that fails in a boot of its own.
import type { Verdict } from "../../judge/verdict.ts";
import type { Scenario } from "../../spec/scenario/scenario.ts";
import { shrink } from "../../spec/scenario/shrink.ts";
import type { JudgedRun } from "../steps/run.ts";
import { type Failure, symptomOf } from "./campaign.ts";

export interface Minimised extends Failure {
  /** Whether `run` is a boot of this scenario alone. If not, it fails only where the campaign had it. */
  failsAlone: boolean;
  /** Shrinking stopped at its time limit. */
  outOfTime: boolean;
}

/** `boot` runs scenarios, many to a boot. */
export async function minimise(
  found: Failure,
  boot: (scenarios: Scenario[]) => Promise<JudgedRun>,
  seconds: number,
): Promise<Minimised> {
  const until = performance.now() + seconds * 1000;
  const symptom = symptomOf(found.run.verdicts[0] as Verdict);
  const fail = ({ verdicts }: JudgedRun): boolean[] => verdicts.map((verdict) => symptomOf(verdict) === symptom);
  const alone = async (scenario: Scenario): Promise<Failure | undefined> => {
    const run = await boot([scenario]);
    return fail(run)[0] ? { scenario, run } : undefined;
  };
  const original = await alone(found.scenario);
  if (!original) return { ...found, failsAlone: false, outOfTime: false };
  // Each candidate that hangs would cost a whole time-out.
  if (symptom === "timed-out") return { ...original, failsAlone: true, outOfTime: false };

  const { smallest, outOfTime } = await shrink(
    found.scenario,
    async (batch) => fail(await boot(batch)),
    () => performance.now() < until,
  );
  const small = smallest === found.scenario ? undefined : await alone(smallest);
  return { ...(small ?? original), failsAlone: true, outOfTime };
}
