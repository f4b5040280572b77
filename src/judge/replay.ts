// Follows the kernel's log line by line, and asks the model at each what should have happened.
// Since it goes on from what the kernel really did, microseconds of drift never pile up into a
// false alarm, and each choice can be checked exactly.

import type { Policy } from "../policy/policy.ts";
import { StfEvent } from "../spec/abi.ts";
import { type Finding, type Findings, LATENCY } from "./checks.ts";
import type { SettingsLine, Snapshot, TaskLine } from "./kernel-line.ts";
import { scoreOf, toMs } from "./ranking.ts";
import { checkChoice, checkEnd, checkKeep, countChoice } from "./replay-decisions.ts";
import { IntervalChecks } from "./replay-intervals.ts";
import { Cpu, describe, type Member, nameOf, type Stall, type Turn } from "./replay-state.ts";
import type { Outcome, Timeline } from "./timeline.ts";

const OUTCOMES: Partial<Record<StfEvent, Outcome>> = {
  [StfEvent.Exhausted]: "runtime-exhausted",
  [StfEvent.Missed]: "deadline-missed",
  [StfEvent.Exits]: "exited",
  [StfEvent.Leaves]: "left",
};

export class Replay {
  readonly timeline: Timeline = { tasks: [], slices: [] };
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

  constructor(policy: Policy, findings: Findings, timed: boolean) {
    this.policy = policy;
    this.findings = findings;
    this.timed = timed;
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
    const cpu = this.cpus.get(line.cpu) ?? Object.assign(new Cpu(), { now: line.at });
    this.cpus.set(line.cpu, cpu);
    if (line.at < cpu.now) this.report({ check: "log", message: "the log's time runs backwards" });
    this.intervals.advance(cpu, line.at);

    const task = line.event === StfEvent.Joins ? this.join(line.task, cpu) : this.find(line.task);
    if (!task) return;
    // A choice rests on each waiting task's S as it was when it began to wait.
    if (line.event === StfEvent.Runs || line.event === StfEvent.Preempts) this.choose(line, task, cpu);
    else this.follow(line, task, cpu);
  }

  private follow({ event, task: told }: TaskLine, task: Member, cpu: Cpu): void {
    const waitsOn =
      task.cpu &&
      task !== task.cpu.chosen &&
      (event === StfEvent.WaitsForOrdinary || event === StfEvent.WaitsForUrgent);
    if (!waitsOn) this.update(task, told);
    const outcome = OUTCOMES[event];
    if (outcome) {
      this.report(checkEnd(task, outcome, this.at, this.timed));
      if (outcome === "runtime-exhausted") this.findings.met("runtime-kill");
      if (outcome === "deadline-missed") this.findings.met("deadline-kill");
      this.end(task, outcome, cpu);
    } else if (event === StfEvent.Joins || event === StfEvent.Wakes || event === StfEvent.Arrives) {
      this.unqueue(task);
      task.cpu = cpu;
      if (cpu.waiting.size === 0 && !cpu.chosen) this.setTurn(cpu, "none");
      cpu.waiting.add(task);
      cpu.newsAt ??= this.at;
    } else if (event === StfEvent.Reranked) {
      if (cpu.waiting.remove(task)) cpu.waiting.add(task);
    } else if (event === StfEvent.Sleeps || event === StfEvent.Departs || event === StfEvent.Boosted) {
      task.boosted = event === StfEvent.Boosted;
      this.unqueue(task);
      cpu.newsAt ??= this.at;
    } else if (event === StfEvent.Keeps || event === StfEvent.Resumes) {
      this.report(checkKeep(task, cpu, event === StfEvent.Keeps));
      if (event === StfEvent.Keeps) countChoice(this.findings, task.score, cpu.waiting.first());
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
    this.report(checkChoice(task, cpu, this.timed));
    this.findings.met(old ? "preemption" : "no-idle");
    if (old && cpu.newsAt === undefined) this.findings.met("quantum");
    if (old && cpu.chosenSlice?.task === old.index) cpu.chosenSlice.preempted = true;
    if (old) cpu.waiting.add(old);
    cpu.chosen = undefined;
    this.unqueue(task);
    countChoice(this.findings, task.score, cpu.waiting.first());
    this.update(task, line.task);
    task.cpu = cpu;
    task.sliceEndMs = task.usedMs + (this.settings?.quantumMs ?? 0);
    cpu.chosen = task;
    cpu.newsAt = undefined;
    this.setTurn(cpu, "chosen");
  }

  private join(told: Snapshot, cpu: Cpu): Member {
    const earlier = this.members.get(told.pid);
    if (earlier) {
      this.report(checkEnd(earlier, "left", this.at, this.timed));
      this.end(earlier, "left", cpu);
    }
    const { pid, deadlineMs, runtimeMs } = told;
    if (deadlineMs <= 0 || runtimeMs <= 0 || runtimeMs > deadlineMs) {
      this.report({
        check: "calls",
        message: `pid ${pid} joined with D=${deadlineMs / 1000}s T=${runtimeMs}ms, which must be refused`,
      });
    }
    const declared = { deadlineMs, runtimeMs, calledAtMs: toMs(this.at) };
    // A copy: a slice of the line would keep its whole chunk of the log in memory.
    const name = [...told.comm].join("");
    const life = { name, pid, ...declared, start: this.at, end: this.at, cpu: 0, outcome: "unfinished" as const };
    const index = this.timeline.tasks.push(life) - 1;
    const task = {
      ...declared,
      pid,
      index,
      life,
      callOrder: index,
      score: 0,
      usedMs: 0,
      sliceEndMs: 0,
      cpu: undefined,
      boosted: false,
    };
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
    const usedMs = task.runtimeMs - told.remainingMs;
    const followed = this.timed && !task.boosted;
    if (told.deadlineMs !== task.deadlineMs || told.runtimeMs !== task.runtimeMs) {
      this.report({ check: "calls", message: `the parameters of ${describe(task)} changed without a call` });
    }
    if (
      usedMs < task.usedMs ||
      (followed && Math.abs(usedMs * 1000 - Math.min(task.life.cpu, task.runtimeMs * 1000)) > LATENCY)
    ) {
      const message = `${nameOf(task)} has R=${told.remainingMs}ms, but it has run for ${toMs(task.life.cpu)}ms of T=${task.runtimeMs}ms`;
      this.report({ check: "accounting", message });
    }
    if (followed && usedMs > task.usedMs) this.findings.met("accounting");
    this.findings.met("slack");
    const score = scoreOf(this.policy, task, usedMs);
    if (score !== told.score) {
      const message = `the kernel gives ${describe(task, usedMs, told.score)}, where the policy gives S=${(score / 1000).toFixed(3)}s`;
      this.report({ check: "slack", message });
    }
    if (!followed) task.life.cpu = usedMs * 1000;
    task.boosted = false;
    task.usedMs = usedMs;
    task.score = score;
    task.life.end = this.at;
  }

  private end(task: Member, outcome: Outcome, cpu: Cpu): void {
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
    if (cpu.waiting.remove(task)) return;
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
