// Equal shares for groups, and within each for its tasks: the clocks of templates/core/share.c.
import { compareTie, type Ranked } from "./ranking.ts";

export class Shares {
  private readonly runnable = new Set<Ranked>();
  private hasNewcomers = false;

  constructor(private readonly shareBy: number) {}

  add(task: Ranked): void {
    this.runnable.add(task);
    this.hasNewcomers ||= !task.placed;
  }

  /** The chosen task's CPU time so far goes to its own clock and to its group's. */
  charge(chosen: Ranked, usedMs: number): void {
    const ms = usedMs - chosen.sharedMs;
    if (ms === 0) return;
    chosen.sharedMs += ms;
    chosen.ownMs += ms;
    chosen.groupMs += ms;
    for (const other of this.runnable)
      if (other !== chosen && other.placed && this.areMates(other, chosen)) other.groupMs += ms;
  }

  /** The task is no longer runnable here. Only one that was chosen can be in debt. */
  drop(task: Ranked, wasChosen: boolean): void {
    if (!this.runnable.delete(task)) return;
    if (wasChosen) this.charge(task, task.usedMs);
    else if (task.placed) task.groupMs = task.ownMs = 0;
    task.placed = false;
  }

  /** A newcomer gets no credit, and keeps at most a quantum of its debt. */
  place(quantumMs: number): void {
    if (!this.hasNewcomers) return;
    this.hasNewcomers = false;
    const level = (clock: number, least: number): number =>
      least === Infinity ? clock : Math.min(Math.max(clock, least), least + quantumMs);
    const all = [...this.runnable];
    for (const task of all.filter(({ placed }) => !placed).sort(compareTie)) {
      const others = all.filter(({ placed }) => placed);
      const mates = others.filter((other) => this.areMates(other, task));
      task.groupMs = mates[0]?.groupMs ?? level(task.groupMs, Math.min(...others.map(({ groupMs }) => groupMs)));
      task.ownMs = level(task.ownMs, Math.min(...mates.map(({ ownMs }) => ownMs)));
      task.placed = true;
    }
  }

  /** A group with too few tasks for its share of the CPUs must not bank what it cannot use. */
  catchUp(mostLagMs: number): void {
    let least = -Infinity;
    for (const task of this.runnable) least = Math.max(least, task.groupMs - mostLagMs);
    for (const task of this.runnable) task.groupMs = Math.max(task.groupMs, least);
  }

  private areMates(a: Ranked, b: Ranked): boolean {
    return a.own.args[this.shareBy] === b.own.args[this.shareBy];
  }
}
