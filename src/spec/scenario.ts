export type Step = { kind: "spin" | "sleep"; ms: number } | { kind: "exit" };

export interface ScenarioTask {
  name: string;
  startMs: number;
  deadlineS: number;
  runtimeMs: number;
  /** After the last step the task spins until it is killed. */
  steps: Step[];
}

export interface Scenario {
  name: string;
  background: number;
  quantumMs: number;
  reserveMs: number;
  tasks: ScenarioTask[];
}

export const INT_MAX = 2 ** 31 - 1;

export const LIMITS = {
  tasks: 5000,
  background: 100,
  steps: 100_000,
  nameLength: 200,
  /** Steps of the model: quanta, wake-ups, turns of the reserve. */
  events: 5_000_000,
  bootedMs: 3_600_000,
  /** Stretches of CPU time in a booted scenario; each is a line that the guest's dmesg must hold. */
  bootedSlices: 200_000,
};

/** Rule 1: why the kernel refuses these parameters, if it does. */
export function whyRefused(deadlineMs: number, runtimeMs: number): string | undefined {
  const [deadline, runtime] = [`the deadline D=${deadlineMs / 1000}s`, `the runtime T=${runtimeMs}ms`];
  if (deadlineMs <= 0) return `${deadline} is not above zero`;
  if (runtimeMs <= 0) return `${runtime} is not above zero`;
  return runtimeMs > deadlineMs ? `${runtime} is longer than ${deadline}` : undefined;
}

export function isAccepted({ deadlineS, runtimeMs }: ScenarioTask): boolean {
  return whyRefused(deadlineS * 1000, runtimeMs) === undefined;
}
