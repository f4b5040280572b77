// Was each choice of one order right, and was none left unmade? The kernel makes them under one lock, and tells
// every S that one rests on, so this is exact in real time too. The lines of one choice have one time.

import { type CheckName, type Finding, LATENCY } from "../checks.ts";
import type { UsableLine } from "../log/kernel-line.ts";
import { RunOrder } from "../model/order.ts";
import { compareRank, compareStanding, toMs, wordsFor } from "../model/ranking.ts";
import { Cpu } from "./cpu.ts";
import { describe, type Member } from "./member.ts";
import type { Roster } from "./roster.ts";

const UNTOLD = "a task joined, woke or ended, and no choice is told";

export class Choices {
  readonly order: RunOrder<Member>;
  readonly cpus: Cpu[];
  /** When something happened that calls for a choice, and when the choice that is being told was made. */
  private newsAt: number | undefined;
  private madeAt: number | undefined;
  /** In that choice, some task's quantum was over. */
  private quantumEnded = false;

  /** `cpus`: only for a global order. */
  constructor(
    private readonly roster: Roster,
    private now: number,
    cpus: number | undefined,
  ) {
    this.order = new RunOrder(roster.policy, cpus);
    this.cpus = Array.from({ length: cpus ?? 1 }, (_, number) => new Cpu(roster, this.order, now, cpus && number));
  }

  cpuOf(line: { cpu: number }): Cpu | undefined {
    const cpu = this.cpus[this.order.isGlobal ? line.cpu : 0];
    if (!cpu)
      this.roster.report({ check: "log", message: `the log names CPU ${line.cpu}, but there are ${this.cpus.length}` });
    return cpu;
  }

  /** Before each line. */
  advance(isPartOfChoice: boolean, tellsWhoRuns: boolean): void {
    const { at } = this.roster;
    if (at < this.now) this.roster.report({ check: "log", message: "the log's time runs backwards" });
    this.now = at;
    this.catchUp(isPartOfChoice, tellsWhoRuns);
    // A task that has only just woken was not there when the quanta before that ended.
    const isContested = this.roster.timed && this.order.size > 0 && this.newsAt === undefined;
    for (const cpu of this.cpus) cpu.advance(at, isContested ? this.checkQuantum : undefined);
  }

  /** A line that tells who runs is written only when every choice has been made. */
  catchUp(isPartOfChoice: boolean, tellsWhoRuns: boolean): void {
    const { roster, order, newsAt, madeAt } = this;
    const { at, timed } = roster;
    if (madeAt !== undefined) {
      if (!isPartOfChoice || at !== madeAt) this.finish(madeAt);
    } else if (newsAt !== undefined) {
      const isLate = timed && at - newsAt > LATENCY;
      if (tellsWhoRuns || (isLate && order.isGlobal)) this.finish(newsAt);
      else if (isLate) this.checkUntold(this.cpus[0] as Cpu, newsAt);
    }
    if (!isPartOfChoice || this.madeAt !== undefined) return;
    this.madeAt = at;
    order.choices++;
  }

  enter(task: Member, cpu: Cpu): void {
    // A CPU with a queue of its own tells no turn while that is empty.
    if (!this.order.isGlobal && !cpu.next) cpu.takeTurn("none");
    this.order.wait(task, true);
    this.noteNews();
  }

  withdraw(task: Member): void {
    this.order.drop(task, this.unseat(task));
  }

  /** The task sleeps or ends, which also ends its turn. */
  noteStop(task: Member): void {
    for (const cpu of this.cpus) if (cpu.running === task) cpu.takeTurn("none");
    this.noteNews();
  }

  evict(task: Member): void {
    this.order.weigh(task, toMs(this.roster.at));
    if (this.unseat(task)) this.order.wait(task, false);
    this.noteNews();
  }

  restrict({ pid, cpus }: UsableLine): void {
    const task = pid === undefined ? undefined : this.roster.withPid(pid);
    if (task) task.allowed = new Set(cpus);
    if (pid === undefined) for (const [number, cpu] of this.cpus.entries()) cpu.usable = cpus.includes(number);
    this.noteNews();
  }

  weigh(task: Member): void {
    const { at, quantumMs } = this.roster;
    this.order.weigh(task, toMs(at));
    // A global order may find a quantum over a moment after the log has shown it so.
    const left = task.sliceEndMs - task.usedMs;
    this.quantumEnded ||= left <= 0 || (this.order.isGlobal && left === quantumMs && task.usedMs > task.chosenAtMs);
  }

  /** A chosen task goes to a free CPU, and keeps its quantum. */
  move(task: Member, cpu: Cpu): void {
    const edges = this.cpus.find(({ chosen }) => chosen === task)?.edges ?? [];
    if (cpu.chosen || !cpu.suits(task) || !this.unseat(task)) {
      this.roster.report({
        check: "global-order",
        message: `${describe(task)} was moved to a CPU that it may not take`,
      });
      return;
    }
    cpu.give(task);
    cpu.edges = edges;
  }

  /** In a global order, a task gets to run. */
  arrive(task: Member, cpu: Cpu): void {
    const { roster } = this;
    if (this.cpus.some((other) => other !== cpu && other.running === task))
      roster.report({ check: "log", message: `${describe(task)} runs on two CPUs at once` });
    if (task !== cpu.chosen || cpu.turn === "ordinary" || cpu.turn === "urgent") return;
    roster.longestMove = Math.max(roster.longestMove, roster.at - cpu.changedAt);
    roster.findings.met("no-idle");
  }

  /** Rules 3 and 4: the task is chosen for this CPU, in place of `cpu.chosen` if there is one. */
  judge(task: Member, cpu: Cpu): void {
    const { roster } = this;
    const old = cpu.chosen;
    this.rank(roster.at);
    roster.report(this.checkBest(task, cpu));
    if (old) {
      roster.report(this.checkDisplaced(old, task));
      roster.findings.met("preemption");
      if (this.newsAt === undefined) roster.findings.met("quantum");
    } else if (!this.order.isGlobal) roster.findings.met("no-idle");
  }

  seat(task: Member, cpu: Cpu): void {
    this.order.seat(task, cpu, this.roster.quantumMs);
    if (this.order.isGlobal) this.count(task, this.order.first(cpu.suits));
  }

  private checkBest(task: Member, { suits, name, chosen }: Cpu): Finding | undefined {
    const { policy } = this.roster;
    if (!suits(task))
      return { check: "global-order", message: `${describe(task)} is chosen for ${name}, which it may not use` };
    const best = this.order.first(suits) ?? task;
    if (compareStanding(best, task) < 0) {
      const due = chosen && compareStanding(chosen, best) <= 0 ? chosen : best;
      const check = this.order.isGlobal ? "global-order" : "least-slack";
      return wrongTask(check, `${name} was given a task ${wordsFor(policy).best}`, task, due);
    }
    if (compareRank(best, task) >= 0) return undefined;
    const due = policy.order.turns
      ? "the task that has waited longest"
      : "the earlier deadline, or else the earlier call";
    return wrongTask("ties", `a tie did not go to ${due}`, task, best);
  }

  private checkDisplaced(old: Member, task: Member): Finding | undefined {
    const { policy, timed } = this.roster;
    if (compareStanding(old, task) < 0)
      return wrongTask("least-slack", `a task was chosen ${wordsFor(policy).best}`, task, old);
    const fitter = this.cpus.find(({ suits, chosen }) => suits(task) && (!chosen || compareStanding(old, chosen) < 0));
    if (fitter) {
      const has = fitter.chosen ? describe(fitter.chosen) : "no task";
      return { check: "global-order", message: `${describe(old)} was displaced, though ${fitter.name} had ${has}` };
    }
    const left = old.sliceEndMs - old.usedMs;
    // A late timer hides where a quantum ended.
    if (!this.order.displaces(task, old, left <= 0 || (!timed && !this.order.isNew(old))))
      return wrongTask("ties", "the running task lost a tie", task, old);
    if (timed && this.newsAt === undefined && !this.quantumEnded)
      return wrongTask("quantum", `the running task was displaced with ${left}ms of its quantum left`, task, old);
    return undefined;
  }

  /** After a choice, no waiting task may have a claim to any CPU. */
  private finish(at: number): void {
    const { roster, order } = this;
    if (order.size > 0) this.rank(at);
    for (const cpu of this.cpus) {
      const best = order.first(cpu.suits);
      if (!best || !(order.isGlobal || cpu.chosen)) continue;
      if (order.isGlobal) roster.findings.met("global-order");
      else if (cpu.chosen) this.count(cpu.chosen, best);
      const finding = this.checkPassedOver(best, cpu);
      if (finding) roster.report({ at, ...finding });
    }
    if (order.isGlobal && this.madeAt === undefined && order.size > 0 && this.cpus.some(({ chosen }) => chosen))
      roster.report({ check: "log", message: UNTOLD });
    for (const { chosen } of this.cpus) chosen?.renewQuantum(chosen.usedMs, roster.quantumMs);
    this.newsAt = this.madeAt = undefined;
    this.quantumEnded = false;
  }

  private checkPassedOver(best: Member, { chosen, name }: Cpu): Finding | undefined {
    if (!chosen) {
      const message = `${name} was left without a task while one that may run there waited`;
      return { check: "no-idle", message, ran: "no STF task", expected: describe(best) };
    }
    // A quantum that ended just before some news may have been renewed with no line.
    const isOver = this.roster.timed && this.newsAt === undefined && chosen.isSpent();
    if (!this.order.displaces(best, chosen, isOver)) return undefined;
    return this.leftWaiting(this.order.isGlobal ? "global-order" : "preemption", name, chosen, chosen.usedMs, best);
  }

  /** A CPU with a queue of its own may put a choice off only while it runs other work. */
  private checkUntold(cpu: Cpu, at: number): void {
    if (cpu.running && !this.checkKept(cpu, cpu.running, toMs(cpu.running.life.cpu), at, false))
      this.roster.report({ check: "log", at, message: UNTOLD });
  }

  /** Where equals take turns or have shares, a global order tells of every quantum. */
  private readonly checkQuantum = (cpu: Cpu, task: Member, at: number): boolean => {
    const { turns, shareBy } = this.roster.policy.order;
    if (!this.order.isGlobal || !(turns || shareBy >= 0)) return this.checkKept(cpu, task, task.sliceEndMs, at, turns);
    this.roster.report({ check: "quantum", at, message: "a quantum ended while tasks waited, and no choice is told" });
    return true;
  };

  /** A choice that the log does not tell was made at about `at`, and the task was kept. Returns whether that was wrong. */
  private checkKept(cpu: Cpu, task: Member, usedMs: number, at: number, losesTies: boolean): boolean {
    const { roster, order } = this;
    const bestAt = (time: number): Member | undefined => {
      order.weigh(task, toMs(time), usedMs);
      order.rank(toMs(time), roster.quantumMs);
      return order.first(cpu.suits);
    };
    const wins = (rival: Member | undefined): boolean =>
      rival !== undefined && compareStanding(rival, task) < (losesTies ? 1 : 0);
    const best = bestAt(at);
    if (!order.isGlobal) this.count(task, best);
    if (!best || !wins(best)) return false;
    const finding = this.leftWaiting("preemption", cpu.name, task, usedMs, best);
    if (!cpu.timesNear(usedMs, at).every((time) => wins(bestAt(time)))) return false;
    roster.report({ at, ...finding });
    return true;
  }

  /** `check` is broken unless the two tie. */
  private leftWaiting(check: CheckName, cpu: string, kept: Member, usedMs: number, best: Member): Finding {
    const tasks = { ran: describe(kept, usedMs), expected: describe(best) };
    if (compareStanding(best, kept) === 0)
      return { check: "ties", message: "an equal task was left waiting when its turn had come", ...tasks };
    return { check, message: `${cpu} kept its task while one with ${wordsFor(kept.policy).better} waited`, ...tasks };
  }

  /** Counts the choice of this task as a case of rule 3 or of rule 4. With no rival it is neither. */
  private count(task: Member, rival: Member | undefined): void {
    if (rival) this.roster.findings.met(compareStanding(rival, task) === 0 ? "ties" : "least-slack");
  }

  private noteNews(): void {
    this.newsAt ??= this.roster.at;
  }

  private rank(at: number): void {
    this.order.rank(toMs(at), this.roster.quantumMs);
    for (const { chosen } of this.cpus) chosen?.rescore(toMs(at));
  }

  /** Returns whether the task was chosen. */
  private unseat(task: Member): boolean {
    const cpu = this.cpus.find(({ chosen }) => chosen === task);
    cpu?.vacate();
    return cpu !== undefined;
  }
}

function wrongTask(check: CheckName, message: string, ran: Member, expected: Member): Finding {
  return { check, message, ran: describe(ran), expected: describe(expected) };
}
