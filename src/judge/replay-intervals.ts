// The time between two lines of the log, on one CPU: who had it, and for how long they may.

import { millis } from "../host/words.ts";
import { killsAtDeadline } from "../policy/description.ts";
import { STF_PERIOD_MS } from "../spec/abi.ts";
import { LIMITS } from "../spec/scenario.ts";
import { type Finding, LATENCY } from "./checks.ts";
import type { Roster } from "./replay-roster.ts";
import { type Cpu, describe, type Member, nameOf, type Turn } from "./replay-state.ts";
import { extend, noteWait, ORDINARY, type Slice } from "./timeline.ts";

const PERIOD = STF_PERIOD_MS * 1000;

/** Judges a quantum that ended at about `at` with no line. Returns whether that was wrong. */
export type QuantumCheck = (usedMs: number, at: number) => boolean;

export class Intervals {
  protected readonly roster: Roster;

  constructor(roster: Roster) {
    this.roster = roster;
  }

  setTurn(cpu: Cpu, turn: Turn): void {
    const { stalls, at, timed } = this.roster;
    if (timed && cpu.turn === "urgent" && cpu.hasWork())
      stalls.push({ from: cpu.turnSince, to: at, startsAndEnds: cpu.startsAndEnds, cpu: cpu.number });
    if (turn === "chosen" || turn === "ordinary") cpu.startsAndEnds = 0;
    cpu.turn = turn;
    cpu.turnSince = at;
  }

  /** Moves the end of the task's quantum to the first one after `usedMs`. */
  renewQuantum(task: Member, usedMs: number): void {
    const { quantumMs } = this.roster;
    task.sliceEndMs += (Math.floor((usedMs - task.sliceEndMs) / quantumMs) + 1) * quantumMs;
  }

  /** The task has had the CPU until `to`. The kernel is silent when a quantum ends and the same task goes on. */
  run(cpu: Cpu, task: Member, to: number, checkQuantum: QuantumCheck | undefined): void {
    const { policy, findings, quantumMs } = this.roster;
    const before = task.life.cpu;
    const zero = cpu.now - before;
    task.life.cpu += to - cpu.now;
    noteWait(task.life, task.waitingSince, cpu.now);
    task.waitingSince = to;
    if (policy.order.moves) {
      const edges = [...cpu.edges, { at: cpu.now, cpu: before }, { at: to, cpu: task.life.cpu }];
      cpu.edges = edges.filter((edge) => edge.cpu >= task.sliceEndMs * 1000 - LATENCY);
    }
    cpu.chosenSlice = this.draw(cpu, task.index, to);

    const settledMs = Math.floor((task.life.cpu - LATENCY) / 1000);
    for (let quanta = 0; checkQuantum && quanta < LIMITS.events && task.sliceEndMs <= settledMs; quanta++) {
      if (checkQuantum(task.sliceEndMs, zero + task.sliceEndMs * 1000)) break;
      findings.met("quantum");
      task.sliceEndMs += quantumMs;
    }
    if (task.sliceEndMs <= settledMs) this.renewQuantum(task, settledMs);
    if (task.life.cpu > task.cpuLimitMs * 1000 + LATENCY) {
      const limit = killsAtDeadline(policy) ? `T=${task.cpuLimitMs}ms` : `the ${task.cpuLimitMs}ms that end it`;
      const message = `${nameOf(task)} ran on after using up ${limit}`;
      this.report({ check: "runtime-kill", at: zero + task.cpuLimitMs * 1000, message });
    }
  }

  /**
   * Where scores move: the other times at which a choice that the log does not tell may have been made. A quantum that
   * ends as the task is paused may have ended before the pause, or be found over after it.
   */
  timesNear(cpu: Cpu, usedMs: number, at: number): number[] {
    if (!this.roster.policy.order.moves) return [];
    const pauses = cpu.edges.filter((edge) => Math.abs(edge.cpu - usedMs * 1000) <= LATENCY).map((edge) => edge.at);
    return [at, ...pauses].flatMap((time) => [time - LATENCY, time, time + LATENCY]);
  }

  runOrdinary(cpu: Cpu, waiting: Member, to: number): void {
    this.roster.findings.met("priority");
    const allowed = this.roster.reserveMs * 1000;
    this.draw(cpu, ORDINARY, to);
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

  /** For what only exact times can show. */
  report(finding: Finding): void {
    if (this.roster.timed) this.roster.report(finding);
  }

  private draw(cpu: Cpu, who: number, to: number): Slice {
    cpu.lastSlice = extend(this.roster.slices.open, cpu.lastSlice, who, cpu.now, to);
    if (cpu.number !== undefined) cpu.lastSlice.cpu = cpu.number;
    return cpu.lastSlice;
  }
}
