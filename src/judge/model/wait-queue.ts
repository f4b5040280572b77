import TinyQueue from "tinyqueue";
import { compareRank, type Rank, type Ranked } from "./ranking.ts";

interface Queued<T> extends Rank {
  task: T;
}

/** A set of tasks that knows its best. A task keeps the rank that it had when it was added. */
export class WaitQueue<T extends Ranked> {
  /** By the task's index. */
  private readonly current: (Queued<T> | undefined)[] = [];
  size = 0;
  /** A removed task's entry stays here until it reaches the top, or the heap is rebuilt. */
  private heap = new TinyQueue<Queued<T>>([], compareRank);
  /** Entries live long enough to cost the collector, so they are used again. */
  private readonly spare: Queued<T>[] = [];

  add(task: T): void {
    const entry = this.spare.pop() ?? { groupMs: 0, score: 0, tieMs: 0, callOrder: 0, task };
    entry.groupMs = task.groupMs;
    entry.score = task.score;
    entry.tieMs = task.tieMs;
    entry.callOrder = task.callOrder;
    entry.task = task;
    if (!this.has(task)) this.size++;
    this.current[task.index] = entry;
    this.heap.push(entry);
    if (this.heap.length > 2 * this.size + 64) this.heap = new TinyQueue(this.live(), compareRank);
  }

  has(task: T): boolean {
    return this.current[task.index] !== undefined;
  }

  delete(task: T): void {
    if (!this.has(task)) return;
    this.current[task.index] = undefined;
    this.size--;
  }

  values(): T[] {
    return this.live().map(({ task }) => task);
  }

  first(): T | undefined {
    for (let top = this.heap.peek(); top; top = this.heap.peek()) {
      if (this.current[top.task.index] === top) return top.task;
      this.spare.push(this.heap.pop() as Queued<T>);
    }
    return undefined;
  }

  private live(): Queued<T>[] {
    return this.heap.data.filter((each) => this.current[each.task.index] === each);
  }
}
