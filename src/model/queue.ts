import TinyQueue from "tinyqueue";
import { compareRank, type Ranked } from "./task.ts";

interface Entry<T> extends Ranked {
  task: T;
}

/** The waiting tasks, best first. A task keeps the rank that it had when it was added. */
export class WaitQueue<T extends Ranked> {
  private readonly current = new Map<T, Entry<T>>();
  /** A removed task's entry stays here until it reaches the top, or the heap is rebuilt. */
  private heap = new TinyQueue<Entry<T>>([], compareRank);

  get size(): number {
    return this.current.size;
  }

  add(task: T): void {
    const { deadlineMs, runtimeMs, calledAtMs, callOrder, score } = task;
    const entry = { deadlineMs, runtimeMs, calledAtMs, callOrder, score, task };
    this.current.set(task, entry);
    this.heap.push(entry);
    if (this.heap.length > 2 * this.size + 64) this.heap = new TinyQueue([...this.current.values()], compareRank);
  }

  remove(task: T): boolean {
    return this.current.delete(task);
  }

  first(): T | undefined {
    for (let top = this.heap.peek(); top; top = this.heap.peek()) {
      if (this.current.get(top.task) === top) return top.task;
      this.heap.pop();
    }
    return undefined;
  }
}
