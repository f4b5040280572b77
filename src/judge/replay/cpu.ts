// One CPU in the time between two lines of the log: who had it, and for how long they may.

import { millis } from "../../host/words.ts";
import { STF_PERIOD_MS } from "../../spec/abi.ts";
import { LIMITS } from "../../spec/scenario/scenario.ts";
import { type Finding, LATENCY } from "../checks.ts";
import { type RunOrder, Seat } from "../model/order.ts";
import { ORDINARY } from "../model/timeline.ts";
import { describe, type Member, nameOf } from "./member.ts";
import type { Roster } from "./roster.ts";

const PERIOD = STF_PERIOD_MS * 1000;
/** After this much real-time work, a CPU of a global order must give up its task. */
const TAKEN = 500;

export type Turn = "none" | "chosen" | "ordinary" | "urgent";

/** Judges the task's quantum, which ended at about `at` with no line. Returns whether that was wrong. */
type QuantumCheck = (cpu: Cpu, task: Member, at: number) => boolean;

export class Cpu extends Seat<Member> {
  turn: Turn = "none";
  /** When `chosen` last changed. */
  changedAt = 0;
  usable = true;
  /** Joins and ends in this turn: each may hold the CPU for a moment. */
  startsAndEnds = 0;
  /** Where scores move: when the chosen task lately got or lost the CPU, and how much it had used by then. */
  edges: { at: number; cpu: number }[] = [];
  readonly name = this.number === undefined ? "the CPU" : `CPU ${this.number}`;
  private turnSince = 0;
  private period = -1;
  private ordinaryTime = 0;

  constructor(
    private readonly roster: Roster,
    private readonly order: RunOrder<Member>,
    private now: number,
    number: number | undefined,
  ) {
    super(number);
  }

  readonly suits = (task: Member): boolean => this.usable && (task.allowed?.has(this.number ?? 0) ?? true);

  /** The task that is to run here. A CPU with a queue of its own may not have chosen it yet. */
  get next(): Member | undefined {
    return this.chosen ?? (this.order.isGlobal ? undefined : this.order.first());
  }

  override give(task: Member): void {
    super.give(task);
    this.edges = [];
    this.changedAt = this.roster.at;
  }

  /** This ends the task's turn on a CPU with a queue of its own. In a global order it runs on, and only a pause ends. */
  vacate(): void {
    if (this.order.isGlobal ? !this.running : this.running) this.takeTurn("none");
    this.chosen = undefined;
    this.changedAt = this.roster.at;
  }

  takeTurn(turn: Turn, task?: Member): void {
    const { stalls, at, timed } = this.roster;
    if (timed && this.turn === "urgent" && this.next)
      stalls.push({ from: this.turnSince, to: at, startsAndEnds: this.startsAndEnds, cpu: this.number });
    if (turn === "chosen" || turn === "ordinary") this.startsAndEnds = 0;
    this.running = turn === "chosen" ? task : undefined;
    this.turn = turn;
    this.turnSince = at;
  }

  /** A choice must be made and carried out within the rules' latency, unless others have a right to the CPU. */
  advance(to: number, checkQuantum: QuantumCheck | undefined): void {
    if (to <= this.now) return;
    const { next, running, turn, name } = this;
    if (running) this.run(running, to, running === next ? checkQuantum : undefined);
    else if (next && turn === "ordinary") this.runOrdinary(next, to);
    this.now = to;

    const at = Math.max(this.changedAt, this.turnSince);
    const excuse = turn !== "urgent" ? 0 : this.order.isGlobal ? TAKEN : Infinity;
    if (running === next || turn === "ordinary" || to - at <= LATENCY + excuse) return;
    const [ran, expected] = [running ? describe(running) : "no STF task", next && describe(next)];
    const unchosen = next ? "no choice was made" : `${name} kept a task that had lost it`;
    const what = this.chosen ? `the task that was chosen for ${name} did not get there` : unchosen;
    const check = running && this.order.isGlobal ? "global-order" : "no-idle";
    this.report({ check, at, message: `${what} for ${millis(to - at)}`, ran, expected });
  }

  /**
   * Where scores move: the other times at which a choice that the log does not tell may have been made. A quantum that
   * ends as the task is paused may have ended before the pause, or be found over after it.
   */
  timesNear(usedMs: number, at: number): number[] {
    if (!this.roster.policy.order.moves) return [];
    const pauses = this.edges.filter((edge) => Math.abs(edge.cpu - usedMs * 1000) <= LATENCY).map((edge) => edge.at);
    return [at, ...pauses].flatMap((time) => [time - LATENCY, time, time + LATENCY]);
  }

  /** The task has had the CPU until `to`. The kernel is silent when a quantum ends and the same task goes on. */
  private run(task: Member, to: number, checkQuantum: QuantumCheck | undefined): void {
    const { policy, findings, quantumMs, slices } = this.roster;
    const before = task.life.cpu;
    const zero = this.now - before;
    task.run(this.now, to);
    if (policy.order.moves) {
      const edges = [...this.edges, { at: this.now, cpu: before }, { at: to, cpu: task.life.cpu }];
      this.edges = edges.filter((edge) => edge.cpu >= task.sliceEndMs * 1000 - LATENCY);
    }
    this.draw(slices.open, task.index, this.now, to);

    const settledMs = Math.floor((task.life.cpu - LATENCY) / 1000);
    for (let quanta = 0; checkQuantum && quanta < LIMITS.events && task.sliceEndMs <= settledMs; quanta++) {
      if (checkQuantum(this, task, zero + task.sliceEndMs * 1000)) break;
      findings.met("quantum");
      task.sliceEndMs += quantumMs;
    }
    task.renewQuantum(settledMs, quantumMs);
    if (task.life.cpu > task.cpuLimitMs * 1000 + LATENCY) {
      const message = `${nameOf(task)} ran on after using up the ${task.cpuLimitMs}ms that end it`;
      this.report({ check: "runtime-kill", at: zero + task.cpuLimitMs * 1000, message });
    }
  }

  private runOrdinary(waiting: Member, to: number): void {
    const { findings, reserveMs, slices } = this.roster;
    const allowed = reserveMs * 1000;
    findings.met("priority");
    this.draw(slices.open, ORDINARY, this.now, to);
    for (let from = this.now; from < to; ) {
      const period = Math.floor(from / PERIOD);
      const until = Math.min(to, (period + 1) * PERIOD);
      this.ordinaryTime = (this.period === period ? this.ordinaryTime : 0) + until - from;
      this.period = period;
      if (this.ordinaryTime > allowed + LATENCY || to - from > 2 * PERIOD) {
        const at = Math.max(from, until - (this.ordinaryTime - allowed));
        const message = `ordinary tasks kept the CPU beyond their reserve of ${millis(allowed)}`;
        this.report({ check: "priority", at, message, ran: "ordinary tasks", expected: describe(waiting) });
        return;
      }
      from = until;
    }
  }

  /** For what only exact times can show. */
  private report(finding: Finding): void {
    if (this.roster.timed) this.roster.report(finding);
  }
}
