// Rules 2 to 4, as the model and the verifier both apply them.
import type { Description } from "../../policy/description.ts";
import type { Policy } from "../../policy/policy.ts";
import { PolicyTask } from "../../policy/task.ts";
import { formatArg, runtimeIndex } from "../../spec/parameters.ts";
import type { TaskLife } from "./timeline.ts";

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

/** A task in the policy. */
export class Ranked implements Rank {
  groupMs = 0;
  score = 0;
  tieMs: number;
  readonly own: PolicyTask;
  /** The CPU time as the policy last saw it, that which ends it, and that at which its quantum ends. */
  usedMs = 0;
  readonly cpuLimitMs: number;
  sliceEndMs = 0;
  waitingSince: number | undefined = undefined;
  /** For shares.ts. */
  ownMs = 0;
  sharedMs = 0;
  placed = false;
  /** For order.ts: its CPU time when it was chosen, and the number of the choice that last displaced it. */
  chosenAtMs = 0;
  displacedIn = -1;

  constructor(
    readonly policy: Policy,
    /** Its place in the timeline's tasks. */
    readonly index: number,
    readonly life: TaskLife,
    public callOrder: number,
  ) {
    this.own = new PolicyTask(policy, life.args, life.calledAtMs);
    this.cpuLimitMs = this.own.cpuLimit();
    this.tieMs = policy.order.turns ? 0 : life.calledAtMs + (this.own.deadlineMs ?? 0);
  }

  /** Rule 2. `nowMs` is on the policy's clock. */
  rescore(nowMs: number, usedMs = this.usedMs): void {
    const { scored, first } = this.policy.order;
    const score = scored ? this.own.score(usedMs, nowMs - this.own.calledAtMs) : this.ownMs;
    this.score = scored && first === "greatest" ? 0 - score : score;
  }

  run(from: number, to: number): void {
    this.stopWaiting(from);
    this.life.cpu += to - from;
    this.waitingSince = to;
  }

  stopWaiting(at: number): void {
    this.life.longestWait = Math.max(this.life.longestWait ?? 0, at - (this.waitingSince ?? at));
    this.waitingSince = undefined;
  }

  isSpent(): boolean {
    return this.usedMs >= this.sliceEndMs;
  }

  /** If its quantum is over at this CPU time, moves the end to the first one after that. */
  renewQuantum(usedMs: number, quantumMs: number): void {
    if (usedMs >= this.sliceEndMs)
      this.sliceEndMs += (Math.floor((usedMs - this.sliceEndMs) / quantumMs) + 1) * quantumMs;
  }
}

export function toMs(us: number): number {
  return Math.round(us / 1000);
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

/** The words for the best S, and for a better one. */
export function wordsFor({ order }: Description): { best: string; better: string } {
  if (order.shareBy >= 0) return { best: "whose turn it is not", better: "a better claim" };
  return { best: `whose S is not the ${order.first}`, better: order.first === "least" ? "a lesser S" : "a greater S" };
}

/** A task as dmesg gives it, but for T where R says enough. `score` is S itself. */
export function describeTimes(policy: Description, own: PolicyTask, usedMs: number, score: number): string {
  const omitted = policy.ends.budgeted ? runtimeIndex(policy.parameters) : -1;
  return [
    ...policy.parameters.flatMap((each, at) =>
      at === omitted ? [] : `${each.label}=${formatArg(each, own.args[at] ?? 0)}`,
    ),
    ...(own.runtimeMs === undefined ? [] : [`R=${own.remaining(usedMs)}ms`]),
    ...(policy.ends.budgeted ? [] : [`U=${usedMs}ms`]),
    ...(policy.order.scored ? [describeScore(policy, score)] : []),
  ].join(" ");
}

export function describeScore(policy: Description, score: number): string {
  return policy.order.inSeconds ? `S=${(score / 1000).toFixed(3)}s` : `S=${score}`;
}
