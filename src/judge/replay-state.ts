// The model's state as the kernel's log builds it up. Times are microseconds on the log's clock.

import type { Description } from "../policy/description.ts";
import type { Policy } from "../policy/policy.ts";
import { describeTimes, Ranked } from "./ranking.ts";
import type { Slice, TaskLife } from "./timeline.ts";
import { newWaiting, type Waiting } from "./waiting.ts";

export class Member extends Ranked {
  readonly pid: number;
  /** Its place in the timeline's tasks. */
  readonly index: number;
  /** `usedMs` is as its last line gave it, and `life.cpu` is our own sum of its turns. */
  readonly life: TaskLife;
  readonly policy: Description;
  readonly cpuLimitMs: number;
  sliceEndMs = 0;
  waitingSince: number | undefined = undefined;
  /** Where it is, if each CPU has a queue of its own. */
  queue: Queue | undefined = undefined;
  /** The log does not follow a task while it runs as real-time. */
  boosted = false;
  /** The CPUs that it may run on, if not all. */
  allowed: ReadonlySet<number> | undefined = undefined;

  constructor(policy: Policy, pid: number, index: number, life: TaskLife, callOrder: number) {
    super(policy, life.args, life.calledAtMs, callOrder);
    this.pid = pid;
    this.index = index;
    this.life = life;
    this.policy = policy;
    this.cpuLimitMs = this.own.cpuLimit();
  }
}

export type Turn = "none" | "chosen" | "ordinary" | "urgent";

export class Cpu {
  /** Only in a global order. */
  readonly number: number | undefined;
  chosen: Member | undefined;
  turn: Turn = "none";
  turnSince = 0;
  now: number;
  /** Joins and ends in this turn: each may hold the CPU for a moment. */
  startsAndEnds = 0;
  period = -1;
  ordinaryTime = 0;
  lastSlice: Slice | undefined;
  chosenSlice: Slice | undefined;
  /** Where scores move: when the chosen task lately got or lost the CPU, and how much it had used by then. */
  edges: { at: number; cpu: number }[] = [];

  constructor(now: number, number?: number) {
    this.now = now;
    this.number = number;
  }

  hasWork(): boolean {
    return this.chosen !== undefined;
  }
}

/** A CPU with waiting tasks of its own. */
export class Queue extends Cpu {
  readonly waiting: Waiting<Member>;
  /** When something happened that calls for a new choice, until that choice is made. */
  newsAt: number | undefined;

  constructor(policy: Description, now: number) {
    super(now);
    this.waiting = newWaiting(policy);
  }

  override hasWork(): boolean {
    return super.hasWork() || this.waiting.size > 0;
  }
}

/** A time in which STF tasks were runnable and real-time or dying tasks had the CPU. */
export interface Stall {
  from: number;
  to: number;
  startsAndEnds: number;
  cpu: number | undefined;
}

/** `score` has the sign of Rank's. */
export function describe(task: Member, usedMs = task.usedMs, score = task.score): string {
  const { policy, own, life, pid, groupMs, ownMs } = task;
  const times = describeTimes(policy, own, usedMs, policy.order.first === "least" ? score : 0 - score);
  const clocks = policy.order.shareBy >= 0 ? `, its group's clock at ${groupMs}ms and its own at ${ownMs}ms` : "";
  return `${life.name} (pid ${pid}, ${times}${clocks})`;
}

/** The words for the best S, and for a better one. */
export function wordsFor({ order }: Description): { best: string; better: string } {
  if (order.shareBy >= 0) return { best: "whose turn it is not", better: "a better claim" };
  return { best: `whose S is not the ${order.first}`, better: order.first === "least" ? "a lesser S" : "a greater S" };
}

export function nameOf({ life, pid }: Member): string {
  return `${life.name} (pid ${pid})`;
}
