// What must not be left undone while time passes between two lines of the log.

import { millis } from "../host/words.ts";
import type { Policy } from "../policy/policy.ts";
import { STF_PERIOD_MS, STF_QUANTUM_MS, STF_RESERVE_MS } from "../spec/abi.ts";
import { LIMITS } from "../spec/scenario.ts";
import { type Finding, type Findings, LATENCY } from "./checks.ts";
import { compareStanding, outranks, toMs } from "./ranking.ts";
import { countChoice } from "./replay-decisions.ts";
import { type Cpu, describe, type Member, nameOf, wordsFor } from "./replay-state.ts";
import { extend, noteWait, ORDINARY, type Slice } from "./timeline.ts";

const PERIOD = STF_PERIOD_MS * 1000;

export class IntervalChecks {
  settings = { quantumMs: STF_QUANTUM_MS, reserveMs: STF_RESERVE_MS };
  private readonly policy: Policy;
  private readonly slices: Slice[];
  private readonly findings: Findings;
  private readonly report: (finding: Finding) => void;
  private readonly isTimed: () => boolean;

  constructor(
    policy: Policy,
    slices: Slice[],
    findings: Findings,
    report: (finding: Finding) => void,
    isTimed: () => boolean,
  ) {
    this.policy = policy;
    this.slices = slices;
    this.findings = findings;
    this.report = report;
    this.isTimed = isTimed;
  }

  advance(cpu: Cpu, to: number): void {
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

  /** Moves the end of the task's quantum to the first one after `usedMs`. */
  renewQuantum(task: Member, usedMs: number): void {
    const { quantumMs } = this.settings;
    task.sliceEndMs += (Math.floor((usedMs - task.sliceEndMs) / quantumMs) + 1) * quantumMs;
  }

  private runChosen(cpu: Cpu, task: Member, to: number): void {
    const before = task.life.cpu;
    const timeOf = (usedMs: number): number => cpu.now + usedMs * 1000 - before;
    task.life.cpu += to - cpu.now;
    noteWait(task.life, task.waitingSince, cpu.now);
    task.waitingSince = to;
    if (this.policy.order.moves) {
      const edges = [...cpu.edges, { at: cpu.now, cpu: before }, { at: to, cpu: task.life.cpu }];
      cpu.edges = edges.filter((edge) => edge.cpu >= task.sliceEndMs * 1000 - LATENCY);
    }
    cpu.chosenSlice = cpu.lastSlice = extend(this.slices, cpu.lastSlice, task.index, cpu.now, to);

    if (this.isTimed() && cpu.newsAt !== undefined && to - cpu.newsAt > LATENCY) {
      const usedMs = toMs(before);
      if (!this.checkOutranked(cpu, task, usedMs, cpu.newsAt, false)) {
        this.report({ check: "log", at: cpu.newsAt, message: "a task joined, woke or ended, and no choice is told" });
      }
    }
    // The kernel is silent when a quantum ends and the same task goes on.
    const settledMs = Math.floor((task.life.cpu - LATENCY) / 1000);
    // A task that has only just woken was not there when those quanta ended.
    const contested = this.isTimed() && cpu.waiting.size > 0 && cpu.newsAt === undefined;
    for (let quanta = 0; contested && quanta < LIMITS.events && task.sliceEndMs <= settledMs; quanta++) {
      if (this.checkOutranked(cpu, task, task.sliceEndMs, timeOf(task.sliceEndMs), true)) break;
      this.findings.met("quantum");
      task.sliceEndMs += this.settings.quantumMs;
    }
    if (task.sliceEndMs <= settledMs) this.renewQuantum(task, settledMs);
    if (task.life.cpu > task.cpuLimitMs * 1000 + LATENCY) {
      const limit = this.policy.standard.ends ? `T=${task.cpuLimitMs}ms` : `the ${task.cpuLimitMs}ms that end it`;
      const message = `${nameOf(task)} ran on after using up ${limit}`;
      this.report({ check: "runtime-kill", at: timeOf(task.cpuLimitMs), message });
    }
  }

  /** A choice that the log does not tell was made at about `at`, and the task was kept. */
  private checkOutranked(cpu: Cpu, task: Member, usedMs: number, at: number, quantumIsOver: boolean): boolean {
    const rivalAt = (time: number): Member | undefined => {
      cpu.waiting.rank(task, usedMs, toMs(time), this.settings.quantumMs);
      const best = cpu.waiting.first();
      return best && outranks(this.policy, best, task, quantumIsOver) ? best : undefined;
    };
    const best = rivalAt(at);
    countChoice(this.findings, task, cpu.waiting.first());
    if (!best) return false;
    const [ran, expected] = [describe(task, usedMs), describe(best)];
    const isTie = compareStanding(best, task) === 0;
    // A quantum that ends as the task is paused may have ended before the pause, or be found over after it.
    const pauses = cpu.edges.filter((edge) => Math.abs(edge.cpu - usedMs * 1000) <= LATENCY).map((edge) => edge.at);
    const times = this.policy.order.moves
      ? [at, ...pauses].flatMap((time) => [time - LATENCY, time, time + LATENCY])
      : [];
    if (!times.every(rivalAt)) return false;
    const message = isTie
      ? "an equal task was left waiting when its turn had come"
      : `a task with ${wordsFor(this.policy).better} was left waiting`;
    this.report({ check: isTie ? "ties" : "preemption", at, message, ran, expected });
    return true;
  }

  private runOrdinary(cpu: Cpu, waiting: Member, to: number): void {
    this.findings.met("priority");
    const allowed = this.settings.reserveMs * 1000;
    cpu.lastSlice = extend(this.slices, cpu.lastSlice, ORDINARY, cpu.now, to);
    for (let from = cpu.now; from < to; ) {
      const period = Math.floor(from / PERIOD);
      const until = Math.min(to, (period + 1) * PERIOD);
      cpu.ordinaryTime = (cpu.period === period ? cpu.ordinaryTime : 0) + until - from;
      cpu.period = period;
      if (cpu.ordinaryTime > allowed + LATENCY || to - from > 2 * PERIOD) {
        const at = Math.max(from, until - (cpu.ordinaryTime - allowed));
        const message = `ordinary tasks kept the CPU beyond their reserve of ${millis(allowed)}`;
        this.report({ check: "priority", at, message, ran: "ordinary tasks", expected: describe(waiting) });
        return;
      }
      from = until;
    }
  }
}
