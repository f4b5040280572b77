// Rules 2 to 4, as the model and the verifier both apply them.
import { type Description, killsAtDeadline } from "../policy/description.ts";
import type { Policy } from "../policy/policy.ts";
import { PolicyTask } from "../policy/task.ts";
import { type Args, formatArgs } from "../spec/parameters.ts";

/** What decides a choice, in that order. The least wins. */
export interface Rank {
  /** Its group's clock; 0 without shares. */
  groupMs: number;
  /** S, with the sign that makes the best the least. Under shares with no S, its own clock. */
  score: number;
  /** Its deadline in absolute time; 0 where equals take turns. */
  tieMs: number;
  /** Grows with each call, and where equals take turns, each time that a task begins to wait. */
  callOrder: number;
}

export class Ranked implements Rank {
  groupMs = 0;
  score = 0;
  tieMs: number;
  callOrder: number;
  readonly own: PolicyTask;
  /** The CPU time as the policy last saw it. */
  usedMs = 0;
  /** For shares.ts. */
  ownMs = 0;
  sharedMs = 0;
  placed = false;
  /** For global-order.ts: its CPU time when it was chosen, and the number of the choice that last displaced it. */
  chosenAtMs = 0;
  displacedIn = -1;

  constructor(policy: Policy, args: Args, calledAtMs: number, callOrder: number) {
    this.own = new PolicyTask(policy, args, calledAtMs);
    this.tieMs = policy.order.turns ? 0 : calledAtMs + (this.own.deadlineMs ?? 0);
    this.callOrder = callOrder;
  }
}

export function toMs(us: number): number {
  return Math.round(us / 1000);
}

/** Rule 2. `nowMs` is on the policy's clock. */
export function scoreOf({ order }: Description, task: Ranked, usedMs: number, nowMs: number): number {
  if (!order.scored) return task.ownMs;
  const score = task.own.score(usedMs, nowMs - task.own.calledAtMs);
  return order.first === "least" ? score : 0 - score;
}

/** Whether each choice begins with a pass over the waiting tasks. */
export function ranksAnew({ order }: Description): boolean {
  return order.moves || order.shareBy >= 0;
}

/** Rule 3. */
export function compareStanding(a: Rank, b: Rank): number {
  return a.groupMs - b.groupMs || a.score - b.score;
}

/** Rule 4, among waiting tasks. */
export function compareTie(a: Rank, b: Rank): number {
  return a.tieMs - b.tieMs || a.callOrder - b.callOrder;
}

export function compareRank(a: Rank, b: Rank): number {
  return compareStanding(a, b) || compareTie(a, b);
}

/** The running task wins a tie, unless equals take turns and its own is over. */
export function outranks({ order }: Description, waiting: Rank, running: Rank, quantumIsOver: boolean): boolean {
  const lead = compareStanding(waiting, running);
  return lead < 0 || (lead === 0 && order.turns && quantumIsOver);
}

/** A task as dmesg gives it, but for T where R says enough. `score` is S itself. */
export function describeTimes(policy: Description, own: PolicyTask, usedMs: number, score: number): string {
  return [
    killsAtDeadline(policy) ? `D=${own.args[0]}s` : formatArgs(policy.parameters, own.args),
    ...(own.runtimeMs === undefined ? [] : [`R=${own.remaining(usedMs)}ms`]),
    ...(policy.ends.budgeted ? [] : [`U=${usedMs}ms`]),
    ...(policy.order.scored ? [describeScore(policy, score)] : []),
  ].join(" ");
}

export function describeScore(policy: Description, score: number): string {
  return policy.order.inSeconds ? `S=${(score / 1000).toFixed(3)}s` : `S=${score}`;
}
