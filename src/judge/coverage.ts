// A check that met no case has shown nothing. A run may demand a case for each of its checks.
import { isStf, type Policy } from "../policy/policy.ts";
import type { Job } from "../spec/job.ts";
import { CHECK_NAMES, type CheckName } from "./checks.ts";
import { allPassed, type Verdict } from "./verdict.ts";

export type CheckResult = "ok" | "broken" | "not-exercised";

export interface Tally {
  check: CheckName;
  result: CheckResult;
  cases: number;
}

/** Whether these meet a case depends on how the scores fall: one policy never ties, another always does. */
const BY_SCORE: CheckName[] = ["least-slack", "preemption", "ties"];

/** And these on what ends a task under the policy, if anything does, and on whether it has an S at all. */
const BY_ENDS: CheckName[] = ["runtime-kill", "deadline-kill", "prompt-death", "quantum", "slack"];

/** Each check that was made on this job. */
export function talliesOf({ status, checks, findings, cases }: Verdict): Tally[] {
  const broken = new Set(findings.map(({ check }) => check));
  if (status === "crashed" || status === "timed-out") broken.add("health");
  return [...new Set([...checks, ...broken])].map((check) => {
    if (broken.has(check)) return { check, result: "broken", cases: Math.max(1, cases[check]) };
    return { check, result: cases[check] > 0 ? "ok" : "not-exercised", cases: cases[check] };
  });
}

/** The checks that must meet a case in the suite, whose scenarios are written for the stf policy. */
export function suiteChecks(policy: Policy, jobs: Job[]): CheckName[] {
  const excused: CheckName[] = [
    // These are for --cpus, "stf stress", "stf run" and --as-is.
    "global-order",
    "placement",
    "program",
    "as-is",
    "ending",
    ...(isStf(policy) ? [] : BY_SCORE),
    ...(policy.standard.ends && policy.order.scored ? [] : BY_ENDS),
    ...(jobs.some(({ name }) => name.startsWith("demo/")) ? [] : (["output"] as const)),
  ];
  return CHECK_NAMES.filter((check) => !excused.includes(check));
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
