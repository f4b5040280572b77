// Rules 3 and 4, as templates/core/ has them. The model and the verifier both apply them.
import type { Description } from "../../policy/description.ts";
import { compareRank, compareStanding, compareTie, type Ranked, ranksAnew } from "./ranking.ts";
import { Shares } from "./shares.ts";
import { extend, ORDINARY, type Slice } from "./timeline.ts";
import { WaitQueue } from "./wait-queue.ts";

/** How a chosen task fares in a tie. */
enum Hold {
  /** Equals take turns, and its own is over. */
  Spent,
  /** It has not yet run, and counts as waiting. */
  New,
  Running,
}

/** A CPU, as an order and a timeline see it. */
export class Seat<T extends Ranked> {
  chosen: T | undefined = undefined;
  /** Who is on the CPU. In a global order, for a moment after a choice, that is not the chosen task. */
  running: T | undefined = undefined;
  private last: Slice | undefined = undefined;
  private lastOfTask: Slice | undefined = undefined;

  constructor(
    /** Only in a global order. */
    readonly number: number | undefined,
  ) {}

  draw(slices: Slice[], who: number, from: number, to: number): void {
    this.last = extend(slices, this.last, who, from, to);
    if (this.number !== undefined) this.last.cpu = this.number;
    if (who !== ORDINARY) this.lastOfTask = this.last;
  }

  /** A task that was chosen until now is preempted. */
  give(task: T): void {
    if (this.chosen && this.lastOfTask?.task === this.chosen.index) this.lastOfTask.preempted = true;
    this.lastOfTask = undefined;
    this.chosen = task;
  }
}

/** The runnable tasks of one CPU, or in a global order those of all. */
export class RunOrder<T extends Ranked> {
  /** A global order chooses as soon as something happens. A CPU on its own does so just before its task runs. */
  readonly isGlobal: boolean;
  /** How many choices have begun. */
  choices = 0;
  /** Sorted where ranks stand still while their tasks wait. */
  private readonly waiting: WaitQueue<T> | Set<T>;
  private readonly shares: Shares | undefined;
  private tickets = 0;

  constructor(
    private readonly policy: Description,
    /** Only for a global order. */
    private readonly cpus: number | undefined,
  ) {
    this.isGlobal = cpus !== undefined;
    this.waiting = ranksAnew(policy) ? new Set() : new WaitQueue();
    this.shares = policy.order.shareBy >= 0 ? new Shares(policy.order.shareBy) : undefined;
  }

  /** How many tasks wait. */
  get size(): number {
    return this.waiting.size;
  }

  waits(task: T): boolean {
    return this.waiting.has(task);
  }

  /** The best waiting task that suits, as of the last `rank`. */
  first(suits?: (task: T) => boolean): T | undefined {
    const { waiting } = this;
    if (waiting instanceof WaitQueue) {
      const top = waiting.first();
      if (!top || !suits || suits(top)) return top;
    }
    let best: T | undefined;
    for (const task of waiting.values())
      if ((!best || compareRank(task, best) < 0) && (!suits || suits(task))) best = task;
    return best;
  }

  /** Where equals take turns, a ticket puts it behind them. */
  wait(task: T, takesTicket: boolean): void {
    if (takesTicket && this.policy.order.turns) task.callOrder = this.tickets++;
    this.shares?.add(task);
    this.waiting.add(task);
  }

  /** The task is no longer runnable here, if it was. */
  drop(task: T, wasChosen: boolean): void {
    this.waiting.delete(task);
    this.shares?.drop(task, wasChosen);
  }

  /** Brings a chosen task's clocks and score up to this moment. */
  weigh(task: T, nowMs: number, usedMs = task.usedMs): void {
    this.shares?.charge(task, usedMs);
    task.rescore(nowMs, usedMs);
  }

  /** The same for the waiting, once every chosen task is weighed. */
  rank(nowMs: number, quantumMs: number): void {
    if (!ranksAnew(this.policy)) return;
    this.shares?.place(quantumMs);
    if (this.cpus !== undefined) this.shares?.catchUp(2 * this.cpus * quantumMs);
    for (const task of this.waiting.values()) task.rescore(nowMs);
  }

  /** A waiting task gets the CPU, for a whole quantum. The one that had it waits. */
  seat(task: T, cpu: Seat<T>, quantumMs: number): void {
    const old = cpu.chosen;
    this.waiting.delete(task);
    if (old) {
      old.displacedIn = this.choices;
      this.wait(old, !this.isNew(old));
    }
    task.chosenAtMs = task.sharedMs = task.usedMs;
    task.sliceEndMs = task.usedMs + quantumMs;
    cpu.give(task);
  }

  /** Whether a chosen task has yet to run. */
  isNew(task: T): boolean {
    return this.isGlobal && task.usedMs === task.chosenAtMs;
  }

  /** A task that has just lost its CPU wins no tie, or equals would only change places. */
  displaces(waiting: T, chosen: T, quantumIsOver = chosen.isSpent()): boolean {
    const lead = compareStanding(waiting, chosen);
    if (lead !== 0) return lead < 0;
    const hold = this.holdOf(chosen, quantumIsOver);
    if (hold === Hold.Spent) return waiting.displacedIn !== this.choices;
    return hold === Hold.New && compareTie(waiting, chosen) < 0;
  }

  /** Whether `a` is the first of two chosen tasks to give up its CPU. */
  isWeaker(a: T, b: T): boolean {
    const hold = this.holdOf(a, a.isSpent());
    const tie = hold === Hold.Spent ? compareTie(b, a) : compareTie(a, b);
    return (compareStanding(a, b) || this.holdOf(b, b.isSpent()) - hold || tie) > 0;
  }

  private holdOf(task: T, quantumIsOver: boolean): Hold {
    if (this.policy.order.turns && quantumIsOver) return Hold.Spent;
    return this.isNew(task) ? Hold.New : Hold.Running;
  }
}
