// What each check claims. CHECKS says it of a runtime, a deadline and a least S, which not every policy has.
import { type Description, killsAtDeadline } from "../policy/description.ts";
import { runtimeIndex } from "../spec/parameters.ts";
import { CHECKS, type CheckName } from "./checks.ts";
import { wordsFor } from "./model/ranking.ts";

export type Claims = Partial<Record<CheckName, string>>;

/** The claims that depend on the policy. */
export function ownClaims(policy: Description): Claims {
  const { order, parameters } = policy;
  return {
    ...(!killsAtDeadline(policy) && {
      accounting: `${runtimeIndex(parameters) >= 0 ? "R follows" : "U is"} the CPU time used`,
      "runtime-kill": "an end that CPU time brings comes when it is due, and not before",
      "deadline-kill": "an end that the passing of time brings comes when it is due, and not before",
    }),
    ...(!order.inSeconds && { slack: "S is what the policy's score() gives" }),
    "least-slack":
      order.shareBy >= 0 ? "each choice takes the task whose turn it is" : `each choice takes the ${order.first} S`,
    "global-order": `on M CPUs, the M runnable tasks ${order.shareBy >= 0 ? "whose turn it is" : `with the ${order.first} S`} run`,
    preemption: `a task with ${wordsFor(policy).better} gets the CPU without delay`,
    ...(order.turns && { ties: "tasks with equal S take turns, and the one that has waited longest goes first" }),
  };
}

export function claimOf(check: CheckName, claims: Claims | undefined): string {
  return claims?.[check] ?? CHECKS[check].claim;
}
