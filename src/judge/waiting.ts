// One CPU's waiting tasks, in the policy's order.
import type { Description } from "../policy/description.ts";
import { compareRank, type Ranked, ranksAnew, scoreOf } from "./ranking.ts";
import { Shares } from "./shares.ts";
import { WaitQueue } from "./wait-queue.ts";

export interface Waiting<T extends Ranked> {
  readonly size: number;
  add(task: T): void;
  remove(task: T): boolean;
  /** The best, as of the last `rank`. */
  first(): T | undefined;
  /** Before a choice: brings every rank up to this moment, with that of the chosen task at this CPU time. */
  rank(chosen: T | undefined, usedMs: number, nowMs: number, quantumMs: number): void;
  /** The task has stopped being runnable here. */
  dropped(task: T, wasChosen: boolean): void;
}

export function newWaiting<T extends Ranked>(policy: Description): Waiting<T> {
  return ranksAnew(policy) ? new Scanned(policy) : new Sorted(policy);
}

/** For scores that stand still while their tasks wait. */
class Sorted<T extends Ranked> extends WaitQueue<T> implements Waiting<T> {
  private readonly policy: Description;

  constructor(policy: Description) {
    super();
    this.policy = policy;
  }

  rank(chosen: T | undefined, usedMs: number, nowMs: number): void {
    if (chosen) chosen.score = scoreOf(this.policy, chosen, usedMs, nowMs);
  }

  dropped(): void {
    // Without shares, a task leaves nothing behind.
  }
}

class Scanned<T extends Ranked> implements Waiting<T> {
  private readonly policy: Description;
  private readonly tasks = new Set<T>();
  private readonly shares: Shares | undefined;

  constructor(policy: Description) {
    this.policy = policy;
    this.shares = policy.order.shareBy >= 0 ? new Shares(policy.order.shareBy, this.tasks) : undefined;
  }

  get size(): number {
    return this.tasks.size;
  }

  add(task: T): void {
    this.tasks.add(task);
  }

  remove(task: T): boolean {
    return this.tasks.delete(task);
  }

  first(): T | undefined {
    let best: T | undefined;
    for (const task of this.tasks) if (!best || compareRank(task, best) < 0) best = task;
    return best;
  }

  rank(chosen: T | undefined, usedMs: number, nowMs: number, quantumMs: number): void {
    if (chosen) this.shares?.charge(chosen, usedMs);
    this.shares?.place(chosen, quantumMs);
    if (chosen) chosen.score = scoreOf(this.policy, chosen, usedMs, nowMs);
    for (const task of this.tasks) task.score = scoreOf(this.policy, task, task.usedMs, nowMs);
  }

  dropped(task: T, wasChosen: boolean): void {
    this.shares?.drop(task, wasChosen);
  }
}
