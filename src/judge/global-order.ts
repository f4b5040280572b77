// Rules 3 and 4 on several CPUs, as templates/core/global/ has them. The model and the verifier both apply them.
import type { Description } from "../policy/description.ts";
import { compareRank, compareStanding, compareTie, type Ranked, ranksAnew, scoreOf } from "./ranking.ts";
import { Shares } from "./shares.ts";
import { WaitQueue } from "./wait-queue.ts";

/** How a chosen task fares in a tie. */
export enum Hold {
  /** Equals take turns, and its own is over. */
  Spent,
  /** It has not yet run, and counts as waiting. */
  New,
  Running,
}

export function holdOf({ order }: Description, task: Ranked, quantumIsOver: boolean): Hold {
  if (order.turns && quantumIsOver) return Hold.Spent;
  return task.usedMs === task.chosenAtMs ? Hold.New : Hold.Running;
}

/** Positive if `a` is the first of two chosen tasks to give up its CPU. */
export function compareWeakness(a: Ranked, holdOfA: Hold, b: Ranked, holdOfB: Hold): number {
  return compareStanding(a, b) || holdOfB - holdOfA || (holdOfA === Hold.Spent ? compareTie(b, a) : compareTie(a, b));
}

/** All runnable tasks, of all CPUs. */
export class GlobalOrder<T extends Ranked> {
  /** How many choices have begun. */
  choices = 0;
  private readonly policy: Description;
  private readonly cpus: number;
  private readonly sorted = new WaitQueue<T>();
  private readonly scanned = new Set<T>();
  private readonly runnable = new Set<T>();
  private readonly shares: Shares | undefined;

  constructor(policy: Description, cpus: number) {
    this.policy = policy;
    this.cpus = cpus;
    this.shares = policy.order.shareBy >= 0 ? new Shares(policy.order.shareBy, this.runnable) : undefined;
  }

  /** How many tasks wait. */
  get size(): number {
    return this.sorted.size + this.scanned.size;
  }

  wait(task: T): void {
    if (this.shares) this.runnable.add(task);
    if (ranksAnew(this.policy)) this.scanned.add(task);
    else this.sorted.add(task);
  }

  stopWaiting(task: T): boolean {
    return this.sorted.remove(task) || this.scanned.delete(task);
  }

  /** The task is no longer runnable. */
  drop(task: T, wasChosen: boolean): void {
    this.stopWaiting(task);
    if (this.runnable.delete(task)) this.shares?.drop(task, wasChosen);
  }

  /** Brings a chosen task's clocks and score up to this moment. */
  weigh(task: T, nowMs: number): void {
    this.shares?.charge(task, task.usedMs);
    task.score = scoreOf(this.policy, task, task.usedMs, nowMs);
  }

  /** The same for the waiting, once every chosen task is weighed. */
  rank(nowMs: number, quantumMs: number): void {
    this.shares?.place(undefined, quantumMs);
    this.shares?.catchUp(2 * this.cpus * quantumMs);
    for (const task of this.scanned) task.score = scoreOf(this.policy, task, task.usedMs, nowMs);
  }

  /** The best waiting task that suits. */
  first(suits: (task: T) => boolean = () => true): T | undefined {
    const top = this.sorted.first();
    if (top && suits(top)) return top;
    let best: T | undefined;
    for (const task of top ? this.sorted.all() : this.scanned)
      if ((!best || compareRank(task, best) < 0) && suits(task)) best = task;
    return best;
  }

  /** A task that has just lost its CPU wins no tie, or equals would only change places. */
  displaces(waiting: T, chosen: T, hold: Hold): boolean {
    const lead = compareStanding(waiting, chosen);
    if (lead !== 0) return lead < 0;
    return hold === Hold.Spent
      ? waiting.displacedIn !== this.choices
      : hold === Hold.New && compareTie(waiting, chosen) < 0;
  }
}
