// The model's state as the kernel's log builds it up. Times are microseconds on the log's clock.

import type { Description } from "../policy/description.ts";
import { describeTimes, type Ranked } from "./ranking.ts";
import type { Slice, TaskLife } from "./timeline.ts";
import { newWaiting, type Waiting } from "./waiting.ts";

export interface Member extends Ranked {
  pid: number;
  /** Its place in the timeline's tasks. */
  index: number;
  life: TaskLife;
  policy: Description;
  /** As its last line gave it. `life.cpu` is our own sum of its turns. */
  usedMs: number;
  sliceEndMs: number;
  cpuLimitMs: number;
  waitingSince: number | undefined;
  /** Where it is queued. */
  cpu: Cpu | undefined;
  /** The log does not follow a task while it runs as real-time. */
  boosted: boolean;
}

export type Turn = "none" | "chosen" | "ordinary" | "urgent";

export class Cpu {
  readonly waiting: Waiting<Member>;
  chosen: Member | undefined;
  turn: Turn = "none";
  turnSince = 0;
  now: number;
  /** When something happened that calls for a new choice, until that choice is made. */
  newsAt: number | undefined;
  /** Joins and ends in this turn: each may hold the CPU for a moment. */
  startsAndEnds = 0;
  period = -1;
  ordinaryTime = 0;
  lastSlice: Slice | undefined;
  chosenSlice: Slice | undefined;
  /** Where scores move: when the chosen task lately got or lost the CPU, and how much it had used by then. */
  edges: { at: number; cpu: number }[] = [];

  constructor(policy: Description, now: number) {
    this.waiting = newWaiting(policy);
    this.now = now;
  }
}

/** A time in which STF tasks were runnable and real-time or dying tasks had the CPU. */
export interface Stall {
  from: number;
  to: number;
  startsAndEnds: number;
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
