import type { Args, Parameter } from "../parameters.ts";

export type Step = { kind: "spin" | "sleep"; ms: number } | { kind: "exit" };

export interface ScenarioTask {
  name: string;
  startMs: number;
  /** What it passes to the call that joins. */
  args: Args;
  /** After the last step the task spins until the policy or the scenario ends it. */
  steps: Step[];
}

export interface Scenario {
  name: string;
  /** Absent for one. */
  cpus?: number;
  background: number;
  quantumMs: number;
  reserveMs: number;
  /** The scenario ends here, whoever is still alive. */
  durationMs?: number;
  /** Those of the policy that it is written for. */
  parameters: readonly Parameter[];
  tasks: ScenarioTask[];
}

/** What scenarios need to know of a policy. src/policy/description.ts explains each. */
export interface Subject {
  name: string;
  parameters: readonly Parameter[];
  ranges: readonly (readonly [least: number, most: number])[];
  constants: readonly number[];
  ends: { budgeted: boolean };
  validWhen: string | undefined;
  accepts(args: Args): boolean;
}

export const LIMITS = {
  tasks: 5000,
  cpus: 8,
  background: 100,
  steps: 100_000,
  nameLength: 200,
  /** Steps of the model: quanta, wake-ups, turns of the reserve. */
  events: 5_000_000,
  bootedMs: 3_600_000,
  /** Stretches of CPU time in a booted scenario; each is a line that the guest's dmesg must hold. */
  bootedSlices: 200_000,
};

/** The scenario on this many CPUs, whatever it says itself. */
export function onCpus(scenario: Scenario, count: number | undefined): Scenario {
  const { cpus: _, ...onOne } = scenario;
  return count === undefined ? scenario : count > 1 ? { ...onOne, cpus: count } : onOne;
}

export function mostCpus(scenarios: Scenario[]): number {
  return scenarios.reduce((most, { cpus = 1 }) => Math.max(most, cpus), 1);
}

/** How many ordinary tasks spin. They are dealt out to the CPUs and bound there, and if any has one, all have. */
export function spinnersOf({ background, cpus = 1 }: Scenario): number {
  return background && Math.max(background, cpus);
}

/** A task that is due only when the scenario is over never makes its call. */
export function neverStarts({ durationMs = Infinity }: Scenario, { startMs }: ScenarioTask): boolean {
  return startMs >= durationMs;
}
