// A check that met no case has shown nothing. A run may demand a case for each of its checks.
import type { Policy } from "../../policy/policy.ts";
import { PolicyTask } from "../../policy/task.ts";
import type { Job } from "../../spec/job.ts";
import type { Scenario } from "../../spec/scenario/scenario.ts";
import { CHECK_NAMES, type CheckName } from "../checks.ts";
import { simulate } from "../model/model.ts";
import { toMs } from "../model/ranking.ts";
import { isKilled } from "../model/timeline.ts";
import { endCheck } from "../replay/ends.ts";
import { allPassed, type Verdict } from "../verdict.ts";

export type CheckResult = "ok" | "broken" | "not-exercised";

export interface CheckTally {
  check: CheckName;
  result: CheckResult;
  cases: number;
}

/** These are for --cpus, "stf stress", "stf run" and --as-is. */
const ELSEWHERE: CheckName[] = ["global-order", "placement", "program", "as-is", "ending"];

/** Each check that was made on this job. */
export function talliesOf({ status, checks, findings, cases }: Verdict): CheckTally[] {
  const broken = new Set(findings.map(({ check }) => check));
  if (status === "crashed" || status === "timed-out") broken.add("health");
  return [...new Set([...checks, ...broken])].map((check) => {
    if (broken.has(check)) return { check, result: "broken", cases: Math.max(1, cases[check]) };
    return { check, result: cases[check] > 0 ? "ok" : "not-exercised", cases: cases[check] };
  });
}

/** The checks that must meet a case in the suite. One policy never ties and another never kills, so the model is asked. */
export function suiteChecks(policy: Policy, jobs: Job[]): CheckName[] {
  const foreseen = jobs.flatMap((job) => (job.kind === "scenario" ? [casesIn(job.scenario, policy)] : []));
  const isDue = (check: CheckName): boolean => {
    if (check === "output") return jobs.some(({ name }) => name.startsWith("demo/"));
    return foreseen.some((cases) => cases[check] ?? true);
  };
  return CHECK_NAMES.filter((check) => !ELSEWHERE.includes(check) && isDue(check));
}

/** For each check that depends on the policy: whether this scenario is sure to give it a case. */
function casesIn(scenario: Scenario, policy: Policy): Partial<Record<CheckName, boolean>> {
  const { scored, turns, shareBy } = policy.order;
  const { tasks, slices } = simulate(scenario, policy);
  const kills = tasks
    .filter(isKilled)
    .map(({ args, cpu }) => endCheck({ own: new PolicyTask(policy, args), usedMs: toMs(cpu) }));
  const preempts = slices.some(({ preempted, from, to }) => preempted && to > from);
  // If two tasks open the scenario and spin, the first choice is between them.
  const openers = scenario.tasks.filter(({ startMs, args }) => startMs === 0 && policy.accepts(args));
  const isDuel = shareBy < 0 && openers.length === 2 && openers.every(({ steps }) => steps.length === 0);
  const scores = new Set(isDuel ? openers.map(({ args }) => new PolicyTask(policy, args).score(0, 0)) : []);
  return {
    slack: scored,
    "least-slack": scores.size === 2 || (preempts && !turns),
    ties: scores.size === 1,
    preemption: preempts,
    quantum: !scenario.background && tasks.some(({ longestWait = 0 }) => toMs(longestWait) > scenario.quantumMs),
    "runtime-kill": kills.includes("runtime-kill"),
    "deadline-kill": kills.includes("deadline-kill"),
    "prompt-death": kills.length > 0,
  };
}

/**
 * Those of `required` that no job exercised. A job that did not pass explains the gap by itself,
 * and without exact times some checks are not made at all.
 */
export function unexercised(required: CheckName[], verdicts: Verdict[], timed: boolean): CheckName[] {
  if (!allPassed(verdicts)) return [];
  const tallies = verdicts.flatMap(talliesOf);
  return required.filter((check) => {
    const made = tallies.filter((tally) => tally.check === check);
    return (timed || made.length > 0) && made.every(({ result }) => result === "not-exercised");
  });
}
