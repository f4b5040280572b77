// Was each choice of a global order right, and was none left unmade? The kernel makes them under one lock, and tells
// every S that one rests on, so this is exact in real time too. The lines of one choice have one time.

import { type Finding, LATENCY } from "./checks.ts";
import { GlobalOrder, Hold, holdOf } from "./global-order.ts";
import { compareRank, compareStanding, scoreOf, toMs } from "./ranking.ts";
import { countChoice, wrongTask } from "./replay-decisions.ts";
import type { Intervals, QuantumCheck } from "./replay-intervals.ts";
import type { Roster } from "./replay-roster.ts";
import { Cpu, describe, type Member, wordsFor } from "./replay-state.ts";

export class Seat extends Cpu {
  /** Who is on the CPU. For a moment after a choice, that is not the chosen task. */
  running: Member | undefined;
  /** When `chosen` last changed. */
  changedAt = 0;
  usable = true;

  readonly suits = (task: Member): boolean => this.usable && (task.allowed?.has(this.number ?? 0) ?? true);
}

export class GlobalChoices {
  private readonly roster: Roster;
  private readonly intervals: Intervals;
  private readonly cpus: Seat[];
  private readonly order: GlobalOrder<Member>;
  /** When something happened that calls for a choice, and when the choice that is being told was made. */
  private newsAt: number | undefined;
  private madeAt: number | undefined;
  /** In that choice, some task's quantum was over. */
  private quantumEnded = false;

  constructor(roster: Roster, intervals: Intervals, cpus: Seat[]) {
    this.roster = roster;
    this.intervals = intervals;
    this.cpus = cpus;
    this.order = new GlobalOrder(roster.policy, cpus.length);
  }

  /** Before each line. One that tells who runs is written only when every choice has been made. */
  catchUp(isPartOfChoice: boolean, tellsWhoRuns: boolean): void {
    const { at, timed } = this.roster;
    if (this.madeAt !== undefined) {
      if (!isPartOfChoice || at !== this.madeAt) this.finish(this.madeAt);
    } else if (this.newsAt !== undefined && (tellsWhoRuns || (timed && at - this.newsAt > LATENCY))) {
      this.finish(this.newsAt);
    }
    if (!isPartOfChoice || this.madeAt !== undefined) return;
    this.madeAt = at;
    this.order.choices++;
  }

  noteNews(): void {
    this.newsAt ??= this.roster.at;
  }

  enter(task: Member): void {
    this.withdraw(task);
    this.wait(task, true);
  }

  withdraw(task: Member): void {
    this.order.drop(task, this.unseat(task));
    this.noteNews();
  }

  evict(task: Member): void {
    this.order.weigh(task, toMs(this.roster.at));
    if (this.unseat(task)) this.wait(task, false);
    this.noteNews();
  }

  rerank(task: Member): void {
    if (this.order.stopWaiting(task)) this.order.wait(task);
  }

  weigh(task: Member): void {
    this.order.weigh(task, toMs(this.roster.at));
    // The kernel may find a quantum over a moment after the log has shown it so.
    const left = task.sliceEndMs - task.usedMs;
    this.quantumEnded ||= left <= 0 || (left === this.roster.quantumMs && task.usedMs > task.chosenAtMs);
  }

  /** A chosen task goes to a free CPU, and keeps its quantum. */
  move(task: Member, cpu: Seat): void {
    const edges = this.cpus.find(({ chosen }) => chosen === task)?.edges ?? [];
    if (cpu.chosen || !cpu.suits(task) || !this.unseat(task))
      this.roster.report({
        check: "global-order",
        message: `${describe(task)} was moved to a CPU that it may not take`,
      });
    else this.seat(cpu, task, edges);
  }

  choose(task: Member, cpu: Seat): void {
    const { roster, order } = this;
    const old = cpu.chosen;
    this.rank(roster.at);
    roster.report(this.checkChoice(task, cpu));
    if (old) {
      roster.findings.met("preemption");
      if (this.newsAt === undefined) roster.findings.met("quantum");
      if (cpu.chosenSlice?.task === old.index) cpu.chosenSlice.preempted = true;
      old.displacedIn = order.choices;
      this.wait(old, old.usedMs !== old.chosenAtMs);
    }
    if (!order.stopWaiting(task)) {
      roster.report({ check: "log", message: `${describe(task)} is chosen, but it was not waiting` });
      this.unseat(task);
    }
    countChoice(roster.findings, task, order.first(cpu.suits));
    task.chosenAtMs = task.sharedMs = task.usedMs;
    task.sliceEndMs = task.usedMs + roster.quantumMs;
    this.seat(cpu, task, []);
  }

  /** For the quanta of this CPU's task that end with no line. Nothing, if those cannot matter. */
  quantumCheck(cpu: Seat): QuantumCheck | undefined {
    const { roster, order } = this;
    const { policy } = roster;
    const task = cpu.chosen;
    if (!task || !roster.timed || order.size === 0 || this.newsAt !== undefined) return undefined;
    return (usedMs, at) => {
      if (policy.order.turns || policy.order.shareBy >= 0) {
        roster.report({ check: "quantum", at, message: "a quantum ended while tasks waited, and no choice is told" });
        return true;
      }
      const rivalAt = (time: number): Member | undefined => {
        order.rank(toMs(time), roster.quantumMs);
        task.score = scoreOf(policy, task, usedMs, toMs(time));
        const best = order.first(cpu.suits);
        return best && compareStanding(best, task) < 0 ? best : undefined;
      };
      const best = this.intervals.timesNear(cpu, usedMs, at).every(rivalAt) ? rivalAt(at) : undefined;
      const message = `a task with ${wordsFor(policy).better} was left waiting`;
      if (best)
        roster.report({ check: "preemption", at, message, ran: describe(task, usedMs), expected: describe(best) });
      return best !== undefined;
    };
  }

  private checkChoice(task: Member, cpu: Seat): Finding | undefined {
    const { policy, timed } = this.roster;
    const old = cpu.chosen;
    const best = this.order.first(cpu.suits) ?? task;
    if (!cpu.suits(task))
      return {
        check: "global-order",
        message: `${describe(task)} is chosen for CPU ${cpu.number}, which it may not use`,
      };
    if (compareStanding(best, task) < 0)
      return wrongTask("global-order", `CPU ${cpu.number} was given a task ${wordsFor(policy).best}`, task, best);
    if (compareRank(best, task) < 0) return wrongTask("ties", "a tie went to the wrong waiting task", task, best);
    if (!old) return undefined;
    if (compareStanding(old, task) < 0)
      return wrongTask("least-slack", `a task was chosen ${wordsFor(policy).best}`, task, old);
    const fitter = this.cpus.find(({ suits, chosen }) => suits(task) && (!chosen || compareStanding(old, chosen) < 0));
    if (fitter) {
      const has = fitter.chosen ? describe(fitter.chosen) : "no task";
      return {
        check: "global-order",
        message: `${describe(old)} was displaced, though CPU ${fitter.number} had ${has}`,
      };
    }
    // A late timer hides where a quantum ended.
    const mayBeOver = old.usedMs >= old.sliceEndMs || (!timed && old.usedMs > old.chosenAtMs);
    if (!this.order.displaces(task, old, holdOf(policy, old, mayBeOver)))
      return wrongTask("ties", "the running task lost a tie", task, old);
    if (timed && this.newsAt === undefined && !this.quantumEnded)
      return wrongTask("quantum", "a running task was displaced, though no task's quantum was over", task, old);
    return undefined;
  }

  /** After a choice, no waiting task may have a claim to any CPU. */
  private finish(at: number): void {
    const { roster, order } = this;
    if (order.size > 0) this.rank(at);
    for (const cpu of this.cpus) {
      const best = order.first(cpu.suits);
      if (best) roster.findings.met("global-order");
      const finding = best && this.checkPassedOver(best, cpu);
      if (finding) roster.report({ at, ...finding });
    }
    if (this.madeAt === undefined && order.size > 0 && this.cpus.some(({ chosen }) => chosen))
      roster.report({ check: "log", message: "a task joined, woke or ended, and no choice is told" });
    for (const { chosen } of this.cpus)
      if (chosen && chosen.usedMs >= chosen.sliceEndMs) this.intervals.renewQuantum(chosen, chosen.usedMs);
    this.newsAt = this.madeAt = undefined;
    this.quantumEnded = false;
  }

  private checkPassedOver(best: Member, { chosen, number }: Seat): Finding | undefined {
    const { policy, timed } = this.roster;
    if (!chosen) {
      const message = `CPU ${number} was left without a task while one that may run there waited`;
      return { check: "no-idle", message, ran: "no STF task", expected: describe(best) };
    }
    // A quantum that ended just before some news may have been renewed with no line.
    const hold = holdOf(policy, chosen, timed && this.newsAt === undefined && chosen.usedMs >= chosen.sliceEndMs);
    if (!this.order.displaces(best, chosen, hold)) return undefined;
    if (compareStanding(best, chosen) < 0) {
      const message = `CPU ${number} kept its task while one with ${wordsFor(policy).better} waited`;
      return wrongTask("global-order", message, chosen, best);
    }
    const message =
      hold === Hold.Spent ? "an equal task was left waiting when its turn had come" : "a tie went to the wrong task";
    return wrongTask("ties", message, chosen, best);
  }

  private rank(at: number): void {
    const { policy, quantumMs } = this.roster;
    this.order.rank(toMs(at), quantumMs);
    for (const { chosen } of this.cpus) if (chosen) chosen.score = scoreOf(policy, chosen, chosen.usedMs, toMs(at));
  }

  private wait(task: Member, takesTicket: boolean): void {
    if (takesTicket && this.roster.policy.order.turns) task.callOrder = this.roster.calls++;
    this.order.wait(task);
  }

  private seat(cpu: Seat, task: Member, edges: Cpu["edges"]): void {
    cpu.chosen = task;
    cpu.edges = edges;
    cpu.changedAt = this.roster.at;
  }

  /** Returns whether the task was chosen. */
  private unseat(task: Member): boolean {
    const cpu = this.cpus.find(({ chosen }) => chosen === task);
    if (!cpu) return false;
    if (!cpu.running) this.intervals.setTurn(cpu, "none");
    cpu.chosen = undefined;
    cpu.changedAt = this.roster.at;
    return true;
  }
}
