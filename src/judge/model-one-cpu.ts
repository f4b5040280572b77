// The model of one CPU.
import { Machine, PERIOD, type Process } from "./model-machine.ts";
import { outranks } from "./ranking.ts";
import { extend, ORDINARY, type Slice } from "./timeline.ts";
import { newWaiting } from "./waiting.ts";

export class OneCpu extends Machine {
  private readonly waiting = newWaiting<Process>(this.policy);
  private chosen: Process | undefined;
  private last: Slice | undefined;
  private chosenSlice: Slice | undefined;
  private periodEnd = 0;
  private reserveLeft = 0;

  protected hasRunnable(): boolean {
    return this.chosen !== undefined || this.waiting.size > 0;
  }

  protected add(task: Process): void {
    this.waiting.add(task);
  }

  protected drop(task: Process): void {
    this.waiting.remove(task);
    this.waiting.dropped(task, this.chosen === task);
    if (this.chosen === task) this.chosen = undefined;
  }

  /** Rule 6: ordinary tasks go first while they have reserve left. */
  protected share(nextAlarm: number): void {
    if (this.scenario.background === 0) {
      this.runTask(this.choose(), nextAlarm);
      return;
    }
    if (this.now >= this.periodEnd) {
      this.periodEnd = this.now - (this.now % PERIOD) + PERIOD;
      this.reserveLeft = this.reserve();
    }
    const until = Math.min(nextAlarm, this.periodEnd);
    if (this.reserveLeft > 0) this.reserveLeft -= this.pass(ORDINARY, Math.min(until - this.now, this.reserveLeft));
    else this.runTask(this.choose(), until);
  }

  /** Rules 3 and 4. A task that is chosen over another gets a whole quantum. */
  private choose(): Process {
    const { chosen: old, policy, waiting } = this;
    if (old && !this.news && old.life.cpu < old.sliceEnd) return old;
    this.news = false;
    this.countPass(waiting.size);
    waiting.rank(old, old?.usedMs ?? 0, this.nowMs(), this.scenario.quantumMs);
    const task = waiting.first() as Process;
    if (old) {
      if (waiting.size === 0 || !outranks(policy, task, old, this.overrun(old) >= 0)) {
        this.renewQuantum(old);
        return old;
      }
      if (this.chosenSlice?.task === old.index) this.chosenSlice.preempted = true;
    }
    waiting.remove(task);
    if (old) this.enqueue(old);
    this.chosen = task;
    task.sharedMs = task.usedMs;
    task.sliceEnd = task.usedMs * 1000 + this.quantum;
    return task;
  }

  private runTask(task: Process, until: number): void {
    if (!this.takeSteps(task)) return;
    const from = this.now;
    this.pass(task.index, Math.min(until - from, this.timeToGoal(task, this.waiting.size > 0)));
    this.charge(task, from, this.now);
    this.chosenSlice = this.last;
    this.review(task);
  }

  private pass(who: number, time: number): number {
    this.last = extend(this.timeline.slices, this.last, who, this.now, this.now + time);
    this.now += time;
    return time;
  }
}
