// What a CPU with a queue of its own must not leave undone while time passes between two lines of the log.

import { millis } from "../host/words.ts";
import { LATENCY } from "./checks.ts";
import { compareStanding, outranks, toMs } from "./ranking.ts";
import { countChoice } from "./replay-decisions.ts";
import { Intervals } from "./replay-intervals.ts";
import { describe, type Member, type Queue, wordsFor } from "./replay-state.ts";

export class QueueIntervals extends Intervals {
  advance(cpu: Queue, to: number): void {
    const next = cpu.chosen ?? cpu.waiting.first();
    if (next && to > cpu.now) {
      if (cpu.turn === "chosen") this.runChosen(cpu, next, to);
      else if (cpu.turn === "ordinary") this.runOrdinary(cpu, next, to);
      else if (cpu.turn === "none" && to - cpu.turnSince > LATENCY) {
        const message = `no choice was made for ${millis(to - cpu.turnSince)}`;
        this.report({ check: "no-idle", at: cpu.turnSince, message, ran: "no STF task", expected: describe(next) });
      }
    }
    cpu.now = to;
  }

  private runChosen(cpu: Queue, task: Member, to: number): void {
    const { timed } = this.roster;
    const usedMs = toMs(task.life.cpu);
    // A task that has only just woken was not there when those quanta ended.
    const contested = timed && cpu.waiting.size > 0 && cpu.newsAt === undefined;
    this.run(cpu, task, to, contested ? (used, at) => this.checkOutranked(cpu, task, used, at, true) : undefined);
    if (!timed || cpu.newsAt === undefined || to - cpu.newsAt <= LATENCY) return;
    if (!this.checkOutranked(cpu, task, usedMs, cpu.newsAt, false))
      this.report({ check: "log", at: cpu.newsAt, message: "a task joined, woke or ended, and no choice is told" });
  }

  /** A choice that the log does not tell was made at about `at`, and the task was kept. */
  private checkOutranked(cpu: Queue, task: Member, usedMs: number, at: number, quantumIsOver: boolean): boolean {
    const rivalAt = (time: number): Member | undefined => {
      cpu.waiting.rank(task, usedMs, toMs(time), this.roster.quantumMs);
      const best = cpu.waiting.first();
      return best && outranks(this.roster.policy, best, task, quantumIsOver) ? best : undefined;
    };
    const best = rivalAt(at);
    countChoice(this.roster.findings, task, cpu.waiting.first());
    if (!best) return false;
    const [ran, expected] = [describe(task, usedMs), describe(best)];
    const isTie = compareStanding(best, task) === 0;
    if (!this.timesNear(cpu, usedMs, at).every(rivalAt)) return false;
    const message = isTie
      ? "an equal task was left waiting when its turn had come"
      : `a task with ${wordsFor(this.roster.policy).better} was left waiting`;
    this.report({ check: isTie ? "ties" : "preemption", at, message, ran, expected });
    return true;
  }
}
