import { verdict } from "../../policies/stf.ts";
import type { Policy } from "../policy/policy.ts";
import type { Task, Verdict } from "../policy/types.ts";

/** What the rules need to know of a task. The model and the verifier both rank tasks with this. */
export interface Ranked {
  deadlineMs: number;
  runtimeMs: number;
  calledAtMs: number;
  /** Grows with each call. */
  callOrder: number;
  score: number;
}

export function toMs(us: number): number {
  return Math.round(us / 1000);
}

function view({ deadlineMs, runtimeMs, calledAtMs }: Omit<Ranked, "callOrder" | "score">, usedMs: number): Task {
  const used = Math.min(usedMs, runtimeMs);
  return {
    deadline: deadlineMs,
    runtime: runtimeMs,
    remaining: runtimeMs - used,
    used,
    calledAt: calledAtMs,
    absoluteDeadline: calledAtMs + deadlineMs,
  };
}

/** Rule 2. */
export function scoreOf(policy: Policy, task: Omit<Ranked, "callOrder" | "score">, usedMs: number): number {
  return policy.score(view(task, usedMs));
}

/** Rule 5. */
export function verdictOf(task: Ranked, usedMs: number, elapsedMs: number): Verdict {
  return verdict(Object.assign(view(task, usedMs), { elapsed: elapsedMs }));
}

/** Rules 3 and 4, among waiting tasks: the least S, then the earlier deadline, then the earlier call. */
export function compareRank(a: Ranked, b: Ranked): number {
  return a.score - b.score || a.calledAtMs + a.deadlineMs - (b.calledAtMs + b.deadlineMs) || a.callOrder - b.callOrder;
}
