// Follows the kernel's log line by line, and asks the model at each what should have happened.
// Since it goes on from what the kernel really did, microseconds of drift never pile up into a
// false alarm, and each choice can be checked exactly.

import type { Policy } from "../policy/policy.ts";
import { STF_QUANTUM_MS, StfEvent } from "../spec/abi.ts";
import { formatArgs } from "../spec/parameters.ts";
import { type Finding, type Findings, LATENCY } from "./checks.ts";
import type { SettingsLine, Snapshot, TaskLine } from "./kernel-line.ts";
import { describeScore, scoreOf, toMs } from "./ranking.ts";
import { checkChoice, checkEnd, checkKeep, checkOverdue, countChoice, endCheck } from "./replay-decisions.ts";
import { IntervalChecks } from "./replay-intervals.ts";
import { Cpu, describe, Member, nameOf, type Stall, type Turn } from "./replay-state.ts";
import { newLife, noteWait, type Outcome, type Timeline } from "./timeline.ts";

const OUTCOMES: Partial<Record<StfEvent, Outcome>> = { [StfEvent.Exits]: "exited", [StfEvent.Leaves]: "left" };

export class Replay {
  readonly timeline: Timeline;
  readonly stalls: Stall[] = [];
  settings: SettingsLine | undefined;
  /** Whether times can be held to the millisecond: one CPU, under exact virtual time. */
  timed: boolean;
  private readonly policy: Policy;
  private readonly findings: Findings;
  private readonly intervals: IntervalChecks;
  private readonly members = new Map<number, Member>();
  private readonly cpus = new Map<number, Cpu>();
  private at = 0;
  private lineNumber = 0;
  private calls = 0;

  constructor(policy: Policy, findings: Findings, timed: boolean) {
    this.policy = policy;
    this.findings = findings;
    this.timed = timed;
    this.timeline = { parameters: policy.parameters, tasks: [], slices: [] };
    const report = (finding: Finding): void => {
      if (this.timed) this.report(finding);
    };
    this.intervals = new IntervalChecks(policy, this.timeline.slices, findings, report, () => this.timed);
  }

  configure(line: SettingsLine): void {
    this.settings = this.intervals.settings = line;
    if (line.cpus > 1) this.timed = false;
  }

  /** The kernel says that no task is left. */
  close(at: number, lineNumber: number): void {
    for (const task of this.members.values()) {
      this.findings.add({
        check: "log",
        at,
        line: lineNumber,
        message: `the log never tells how ${describe(task)} ended`,
      });
    }
    this.members.clear();
    this.cpus.clear();
  }

  read(line: TaskLine, lineNumber: number): void {
    this.at = line.at;
    this.lineNumber = lineNumber;
    const cpu = this.cpus.get(line.cpu) ?? new Cpu(this.policy, line.at);
    this.cpus.set(line.cpu, cpu);
    if (line.at < cpu.now) this.report({ check: "log", message: "the log's time runs backwards" });
    this.intervals.advance(cpu, line.at);

    const task = line.event === StfEvent.Joins ? this.join(line.task, cpu) : this.find(line.task);
    if (!task) return;
    // A choice rests on each waiting task's S as it was when it began to wait.
    if (line.event === StfEvent.Runs || line.event === StfEvent.Preempts) this.choose(line, task, cpu);
    else this.follow(line, task, cpu);
  }

  private follow({ event, end, task: told }: TaskLine, task: Member, cpu: Cpu): void {
    const waitsOn =
      task.cpu &&
      task !== task.cpu.chosen &&
      (event === StfEvent.WaitsForOrdinary || event === StfEvent.WaitsForUrgent);
    if (!waitsOn) this.update(task, told);
    const outcome = end ?? OUTCOMES[event];
    if (outcome) {
      if (end) this.findings.met(endCheck(task));
      this.end(task, outcome, cpu, end !== undefined);
    } else if (event === StfEvent.Joins || event === StfEvent.Wakes || event === StfEvent.Arrives) {
      this.unqueue(task);
      task.cpu = cpu;
      if (cpu.waiting.size === 0 && !cpu.chosen) this.setTurn(cpu, "none");
      task.waitingSince ??= this.at;
      this.wait(task, cpu);
      cpu.newsAt ??= this.at;
    } else if (event === StfEvent.Reranked) {
      if (cpu.waiting.remove(task)) cpu.waiting.add(task);
    } else if (event === StfEvent.Sleeps || event === StfEvent.Departs || event === StfEvent.Boosted) {
      task.boosted = event === StfEvent.Boosted;
      if (event !== StfEvent.Departs) this.stopWaiting(task);
      this.unqueue(task);
      cpu.newsAt ??= this.at;
    } else if (event === StfEvent.Keeps || event === StfEvent.Resumes) {
      if (event === StfEvent.Keeps) this.rank(cpu);
      this.report(checkKeep(task, cpu, event === StfEvent.Keeps));
      if (event === StfEvent.Keeps) countChoice(this.findings, task, cpu.waiting.first());
      if (event === StfEvent.Keeps && task.usedMs >= task.sliceEndMs) this.intervals.renewQuantum(task, task.usedMs);
      cpu.newsAt = undefined;
      this.setTurn(cpu, "chosen");
    } else {
      this.setTurn(cpu, event === StfEvent.WaitsForOrdinary ? "ordinary" : "urgent");
    }
  }

  private choose(line: TaskLine, task: Member, cpu: Cpu): void {
    const old = cpu.chosen;
    if (old && line.rival?.pid === old.pid) this.update(old, line.rival);
    else if (old || line.rival)
      this.report({
        check: "log",
        message: `the line that chooses ${nameOf(task)} names the wrong task as the running one`,
      });
    this.rank(cpu);
    this.report(checkChoice(task, cpu, this.timed));
    this.findings.met(old ? "preemption" : "no-idle");
    if (old && cpu.newsAt === undefined) this.findings.met("quantum");
    if (old && cpu.chosenSlice?.task === old.index) cpu.chosenSlice.preempted = true;
    if (old) this.wait(old, cpu);
    cpu.chosen = undefined;
    if (!cpu.waiting.remove(task)) this.unqueue(task);
    countChoice(this.findings, task, cpu.waiting.first());
    this.update(task, line.task);
    task.cpu = cpu;
    task.sliceEndMs = task.usedMs + (this.settings?.quantumMs ?? 0);
    task.sharedMs = task.usedMs;
    cpu.chosen = task;
    cpu.edges = [];
    cpu.newsAt = undefined;
    this.setTurn(cpu, "chosen");
  }

  private rank({ waiting, chosen }: Cpu): void {
    waiting.rank(chosen, chosen?.usedMs ?? 0, toMs(this.at), this.settings?.quantumMs ?? STF_QUANTUM_MS);
  }

  private wait(task: Member, cpu: Cpu): void {
    if (this.policy.order.turns) task.callOrder = this.calls++;
    cpu.waiting.add(task);
  }

  private stopWaiting(task: Member): void {
    noteWait(task.life, task.waitingSince, this.at);
    task.waitingSince = undefined;
  }

  private join({ pid, comm, args }: Snapshot, cpu: Cpu): Member {
    const { policy } = this;
    const earlier = this.members.get(pid);
    if (earlier) this.end(earlier, "left", cpu, false);
    // A copy: a slice of the line would keep its whole chunk of the log in memory.
    const life = Object.assign(newLife(policy, [...comm].join(""), args, this.at, toMs(this.at)), { pid });
    if (life.refusal) {
      const message = `pid ${pid} joined with ${formatArgs(policy.parameters, args)}, which must be refused`;
      this.report({ check: "calls", message });
    }
    const task = new Member(policy, pid, this.timeline.tasks.push(life) - 1, life, this.calls++);
    this.members.set(pid, task);
    cpu.startsAndEnds++;
    return task;
  }

  private find(told: Snapshot): Member | undefined {
    const task = this.members.get(told.pid);
    if (!task)
      this.report({
        check: "membership",
        message: `pid ${told.pid} (${told.comm}) is scheduled by the policy, but never joined it`,
      });
    return task;
  }

  /** Rule 2, on every line: R against our own sum of the task's turns, and S against the policy. */
  private update(task: Member, told: Snapshot): void {
    const { policy } = this;
    const { own, life } = task;
    const { usedMs, remainingMs } = told;
    const followed = this.timed && !task.boosted;
    if (told.args.some((value, at) => value !== own.args[at])) {
      this.report({ check: "calls", message: `the parameters of ${describe(task)} changed without a call` });
    }
    if (
      usedMs < task.usedMs ||
      (!policy.ends.budgeted && remainingMs !== own.remaining(usedMs)) ||
      (followed && Math.abs(usedMs * 1000 - Math.min(life.cpu, own.mostUsedMs * 1000)) > LATENCY)
    ) {
      const has = policy.ends.budgeted ? `R=${remainingMs}ms` : `U=${usedMs}ms`;
      const budget = own.runtimeMs === undefined ? "" : ` of T=${own.runtimeMs}ms`;
      const message = `${nameOf(task)} has ${has}, but it has run for ${toMs(life.cpu)}ms${budget}`;
      this.report({ check: "accounting", message });
    }
    if (followed && usedMs > task.usedMs) this.findings.met("accounting");
    const score = scoreOf(policy, task, usedMs, toMs(this.at));
    const sign = policy.order.first === "least" ? 1 : -1;
    if (policy.order.scored) this.findings.met("slack");
    if (policy.order.scored && sign * score !== told.score) {
      const due = describeScore(policy, sign * score + 0);
      const message = `the kernel gives ${describe(task, usedMs, sign * told.score + 0)}, where the policy gives ${due}`;
      this.report({ check: "slack", message });
    }
    if (!followed) task.life.cpu = usedMs * 1000;
    task.boosted = false;
    task.usedMs = usedMs;
    task.score = score;
    task.life.end = this.at;
  }

  private end(task: Member, outcome: Outcome, cpu: Cpu, byPolicy: boolean): void {
    const overdue = this.timed ? checkOverdue(task, this.at) : undefined;
    this.report(overdue ?? (byPolicy ? checkEnd(task, outcome, this.at) : undefined));
    this.stopWaiting(task);
    this.unqueue(task);
    this.members.delete(task.pid);
    task.life.outcome = outcome;
    task.life.end = this.at;
    cpu.newsAt ??= this.at;
    cpu.startsAndEnds++;
  }

  private unqueue(task: Member): void {
    const { cpu } = task;
    if (!cpu) return;
    task.cpu = undefined;
    const wasChosen = !cpu.waiting.remove(task);
    cpu.waiting.dropped(task, wasChosen);
    if (!wasChosen) return;
    cpu.chosen = undefined;
    if (cpu.turn === "chosen") this.setTurn(cpu, "none");
  }

  private setTurn(cpu: Cpu, turn: Turn): void {
    if (cpu.turn === "urgent" && cpu.waiting.size + Number(Boolean(cpu.chosen)) > 0) {
      this.stalls.push({ from: cpu.turnSince, to: this.at, startsAndEnds: cpu.startsAndEnds });
    }
    if (turn === "chosen" || turn === "ordinary") cpu.startsAndEnds = 0;
    cpu.turn = turn;
    cpu.turnSince = this.at;
  }

  private report(finding: Finding | undefined): void {
    if (finding) this.findings.add({ at: this.at, line: this.lineNumber, ...finding });
  }
}
