// What each line of templates/guest/stress must say.
import type { Policy } from "../../policy/policy.ts";
import { parseSamples } from "../../policy/samples.ts";
import type { Expectation } from "./expected-probes.ts";

const SOME = [1, Infinity] as const;

const AUDIT: Expectation[] = [
  ["all-cpus-up", "output", "the guest has the CPUs that were asked for", 1],
  ["leaked-tasks", "health", "every task_struct is freed", 0, SOME],
  ["lockdep-on", "health", "lockdep is still watching", 1],
  ["tainted", "health", "the kernel is not tainted", 0],
];

const MOVES = [
  ...["workers", "join", "int-max", "refused", "spin", "sleep", "fork", "thread", "exec", "nice", "setparam"],
  ...["setscheduler", "yield", "affinity", "contended-pi-futex", "changed-from-outside", "clock-changes"],
];

const STORM: Expectation[] = [
  ...AUDIT,
  ...MOVES.map((move): Expectation => [move, "output", "the storm makes each of its moves", SOME]),
  ["signals", "output", "the storm stops and kills workers", SOME, SOME],
  ["outside-load", "output", "stress-ng runs to its end and passes", 0],
];

const STRESS: Record<string, readonly Expectation[]> = {
  storm: [...STORM, ["from-deadline-class", "output", "tasks join from SCHED_DEADLINE", SOME]],
  "storm+unplug": [...STORM, ["hot-unplug", "output", "CPUs go and come back", SOME]],
  crowd: [
    ...AUDIT,
    ["joined", "calls", "2,000 tasks are in the policy at once", 2000],
    ["killed", "runtime-kill", "all 2,000 are killed", 2000],
  ],
  place: [
    ...AUDIT,
    ["shared-after-joining", "placement", "tasks that join on one CPU spread to the free ones", 0],
    ["shared-after-an-end", "placement", "a CPU whose task ends takes one that waits", 0],
    ["shared-with-real-time", "placement", "a task leaves a CPU that a real-time task has taken", 0],
    ["shared-after-waking", "placement", "tasks that slept on one CPU wake on the free ones", 0],
  ],
};

/** By mode. The program's arguments may show that the policy refuses no call. */
export function stressExpectations(policy: Policy, argv: string[]): Record<string, readonly Expectation[]> {
  const samples = parseSamples(argv, policy);
  if (!samples || !policy.accepts(samples.refused)) return STRESS;
  return Object.fromEntries(
    Object.entries(STRESS).map(([mode, all]) => [mode, all.filter(([line]) => line !== "refused")]),
  );
}
