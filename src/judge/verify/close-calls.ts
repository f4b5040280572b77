// The end results, held against a run of the model that knows nothing of the kernel's.

import { seeded } from "../../host/random.ts";
import type { Policy } from "../../policy/policy.ts";
import type { Scenario } from "../../spec/scenario/scenario.ts";
import { LATENCY } from "../checks.ts";
import { simulate } from "../model/model.ts";
import type { Timeline } from "../model/timeline.ts";
import { compareWithModel, MODEL_TOLERANCE, type ModelComparison } from "./model-comparison.ts";

const MAX_TRIALS = 400;
/** Several CPUs have more ways to go, and some right ends come once in a thousand trials. */
const MAX_TRIALS_OF_CALLS = 4000;
/** Slices of all trials together. */
const TRIAL_BUDGET = 4_000_000;

/**
 * When two events fall on one instant, a microsecond decides their order, and that can decide a
 * task's fate. So a task that differs from the ideal model is held against the model's runs with
 * random delays, each under the rules' 1 ms.
 */
export function compareOutcomes(
  scenario: Scenario,
  policy: Policy,
  seen: Timeline,
  originMs: number,
  overhead: number,
  /** Another check has failed already, so the long search would change no verdict. */
  failsAnyway = false,
): ModelComparison & { model: Timeline } {
  const model = simulate(scenario, policy, { originMs });
  function* delayed(): Generator<Timeline> {
    const affordable = TRIAL_BUDGET / (model.slices.length + model.tasks.length);
    const trials = Math.min(MAX_TRIALS, affordable);
    const more = scenario.cpus ? Math.min(failsAnyway ? MAX_TRIALS : MAX_TRIALS_OF_CALLS, affordable) : 0;
    // While tasks call in turn on one CPU, the others already choose. A second round of trials has the calls as they came.
    const calls = scenario.tasks.map(({ startMs }, index) =>
      Math.min(Math.max(0, (seen.tasks[index]?.start ?? 0) - startMs * 1000), LATENCY * 0.9),
    );
    for (let trial = 0; trial < trials + more; trial++) {
      const random = seeded(trial);
      const [spread, cost] = [random() * LATENCY * 0.9, Math.min(LATENCY * 0.9, overhead * 2 * random() + 1)];
      const delays = {
        overhead: (): number => Math.round(cost * (0.1 + random())),
        wake: (): number => Math.round(spread * random()),
        spin: (): number => Math.round(spread * (random() - 0.5)),
        ...(trial >= trials && { calls }),
        ...(trial >= trials && trial % 4 === 0 && { linger: (): number => Math.round(spread * random()) }),
      };
      yield simulate(scenario, policy, { originMs, delays });
    }
  }
  return { model, ...compareWithModel(seen, model, { check: "model", tolerance: MODEL_TOLERANCE }, delayed()) };
}
