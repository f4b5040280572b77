// The end results, held against a run of the model that knows nothing of the kernel's.

import { seeded } from "../host/random.ts";
import { millis, seconds } from "../host/words.ts";
import type { Policy } from "../policy/policy.ts";
import type { Scenario } from "../spec/scenario.ts";
import { type Finding, LATENCY } from "./checks.ts";
import { simulate } from "./model.ts";
import type { TaskLife, Timeline } from "./timeline.ts";

export const MODEL_TOLERANCE = 30_000;
const MAX_TRIALS = 400;
/** Several CPUs have more ways to go, and some right ends come once in a thousand trials. */
const MAX_TRIALS_OF_CALLS = 4000;
/** Slices of all trials together. */
const TRIAL_BUDGET = 4_000_000;

export interface Comparison {
  model: Timeline;
  /** Tasks that end otherwise than in the ideal model, but as in the model with a real machine's delays. */
  closeCalls: string[];
  finding: Finding | undefined;
}

/**
 * When two events fall on one instant, a microsecond decides their order, and that can decide a
 * task's fate. So a task that differs from the ideal model is held against the model's runs with
 * random delays, each under the rules' 1 ms. It must lie among those that give its outcome.
 */
export function compareOutcomes(
  scenario: Scenario,
  policy: Policy,
  seen: Timeline,
  originMs: number,
  overhead: number,
  /** Another check has failed already, so the long search would change no verdict. */
  failsAnyway = false,
): Comparison {
  const model = simulate(scenario, policy, { originMs });
  const open = new Map(seen.tasks.map((life, index) => [index, new Envelope(life)]));
  const admit = ({ tasks }: Timeline): void => {
    for (const [index, envelope] of open) if (envelope.widen(tasks[index] as TaskLife)) open.delete(index);
  };
  admit(model);
  const differing = [...open.keys()];
  const affordable = TRIAL_BUDGET / (model.slices.length + model.tasks.length);
  const trials = Math.min(MAX_TRIALS, affordable);
  // While tasks call in turn on one CPU, the others already choose. A second round of trials has the calls as they came.
  const calls = scenario.tasks.map(({ startMs }, index) =>
    Math.min(Math.max(0, (seen.tasks[index] as TaskLife).start - startMs * 1000), LATENCY * 0.9),
  );
  const more = (scenario.cpus ?? 1) > 1 ? Math.min(failsAnyway ? MAX_TRIALS : MAX_TRIALS_OF_CALLS, affordable) : 0;
  for (let trial = 0; trial < trials + more && open.size > 0; trial++) {
    const random = seeded(trial);
    const [spread, cost] = [random() * LATENCY * 0.9, Math.min(LATENCY * 0.9, overhead * 2 * random() + 1)];
    const delays = {
      overhead: (): number => Math.round(cost * (0.1 + random())),
      wake: (): number => Math.round(spread * random()),
      spin: (): number => Math.round(spread * (random() - 0.5)),
      ...(trial >= trials && { calls }),
      ...(trial >= trials && trial % 4 === 0 && { linger: (): number => Math.round(spread * random()) }),
    };
    admit(simulate(scenario, policy, { originMs, delays }));
  }
  const closeCalls = differing.filter((index) => !open.has(index)).map((index) => seen.tasks[index]?.name ?? "");
  const findings = [...open.keys()].map((index) =>
    mismatch(seen.tasks[index] as TaskLife, model.tasks[index] as TaskLife),
  );
  return { model, closeCalls, finding: findings.sort((a, b) => a.at - b.at)[0] };
}

class Envelope {
  private readonly seen: TaskLife;
  private readonly least = { end: Infinity, cpu: Infinity };
  private readonly most = { end: -Infinity, cpu: -Infinity };

  constructor(seen: TaskLife) {
    this.seen = seen;
  }

  /** Takes in one more run of the model. Returns whether the kernel's result now lies within. */
  widen(modelled: TaskLife): boolean {
    if (modelled.outcome !== this.seen.outcome) return false;
    const inside = (["end", "cpu"] as const).map((key) => {
      this.least[key] = Math.min(this.least[key], modelled[key]);
      this.most[key] = Math.max(this.most[key], modelled[key]);
      return this.seen[key] >= this.least[key] - MODEL_TOLERANCE && this.seen[key] <= this.most[key] + MODEL_TOLERANCE;
    });
    return inside.every(Boolean);
  }
}

function mismatch(seen: TaskLife, modelled: TaskLife): Finding & { at: number } {
  const words = (life: TaskLife): string => `${life.outcome} at ${seconds(life.end)} after ${millis(life.cpu)} of CPU`;
  return {
    check: "model",
    at: Math.min(seen.end, modelled.end),
    message: `${seen.name}: ${words(seen)}; the model has ${words(modelled)}`,
  };
}
