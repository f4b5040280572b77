// The model's state as the kernel's log builds it up. Times are microseconds on the log's clock.

import type { Ranked } from "./ranking.ts";
import type { Slice, TaskLife } from "./timeline.ts";
import { WaitQueue } from "./wait-queue.ts";

export interface Member extends Ranked {
  pid: number;
  /** Its place in the timeline's tasks. */
  index: number;
  life: TaskLife;
  /** As its last line gave it. `life.cpu` is our own sum of its turns. */
  usedMs: number;
  sliceEndMs: number;
  /** Where it is queued. */
  cpu: Cpu | undefined;
  /** The log does not follow a task while it runs as real-time. */
  boosted: boolean;
}

export type Turn = "none" | "chosen" | "ordinary" | "urgent";

export class Cpu {
  readonly waiting = new WaitQueue<Member>();
  chosen: Member | undefined;
  turn: Turn = "none";
  turnSince = 0;
  now = 0;
  /** When something happened that calls for a new choice, until that choice is made. */
  newsAt: number | undefined;
  /** Joins and ends in this turn: each may hold the CPU for a moment. */
  startsAndEnds = 0;
  period = -1;
  ordinaryTime = 0;
  lastSlice: Slice | undefined;
  chosenSlice: Slice | undefined;
}

/** A time in which STF tasks were runnable and real-time or dying tasks had the CPU. */
export interface Stall {
  from: number;
  to: number;
  startsAndEnds: number;
}

export function describe(task: Member, usedMs = task.usedMs, score = task.score): string {
  return `${task.life.name} (pid ${task.pid}, ${describeTimes(task.life, usedMs, score)})`;
}

export function nameOf({ life, pid }: Member): string {
  return `${life.name} (pid ${pid})`;
}

export function describeTimes({ deadlineMs, runtimeMs }: TaskLife, usedMs: number, score: number): string {
  return `D=${deadlineMs / 1000}s R=${runtimeMs - usedMs}ms S=${(score / 1000).toFixed(3)}s`;
}
