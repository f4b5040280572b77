// Follows a log in which each CPU has a queue of its own: that of one CPU, or of a kernel with no global order.

import { StfEvent } from "../spec/abi.ts";
import type { TaskLine } from "./kernel-line.ts";
import { toMs } from "./ranking.ts";
import { checkChoice, checkKeep, countChoice } from "./replay-decisions.ts";
import { QueueIntervals } from "./replay-queue-intervals.ts";
import { outcomeOf, type Roster } from "./replay-roster.ts";
import { type Member, nameOf, Queue } from "./replay-state.ts";

export class QueuesReplay {
  private readonly roster: Roster;
  private readonly intervals: QueueIntervals;
  private readonly cpus = new Map<number, Queue>();

  constructor(roster: Roster) {
    this.roster = roster;
    this.intervals = new QueueIntervals(roster);
  }

  read(line: TaskLine): void {
    const cpu = this.cpus.get(line.cpu) ?? new Queue(this.roster.policy, line.at);
    this.cpus.set(line.cpu, cpu);
    if (line.at < cpu.now) this.roster.report({ check: "log", message: "the log's time runs backwards" });
    this.intervals.advance(cpu, line.at);

    const task = this.roster.taskOf(line, (earlier) => this.leave(earlier, cpu));
    if (!task) return;
    if (line.event === StfEvent.Joins) cpu.startsAndEnds++;
    // A choice rests on each waiting task's S as it was when it began to wait.
    if (line.event === StfEvent.Chosen || line.event === StfEvent.Preempts) this.choose(line, task, cpu);
    else this.follow(line, task, cpu);
  }

  private leave(task: Member, cpu: Queue): void {
    this.unqueue(task);
    cpu.newsAt ??= this.roster.at;
    cpu.startsAndEnds++;
  }

  private follow(line: TaskLine, task: Member, cpu: Queue): void {
    const { event, end, task: told } = line;
    const waitsOn =
      task.queue &&
      task !== task.queue.chosen &&
      (event === StfEvent.WaitsForOrdinary || event === StfEvent.WaitsForUrgent);
    if (!waitsOn) this.roster.update(task, told);
    const outcome = outcomeOf(line);
    if (outcome) {
      this.roster.end(task, outcome, end !== undefined);
      this.leave(task, cpu);
    } else if (event === StfEvent.Joins || event === StfEvent.Wakes || event === StfEvent.Arrives) {
      this.unqueue(task);
      task.queue = cpu;
      if (cpu.waiting.size === 0 && !cpu.chosen) this.intervals.setTurn(cpu, "none");
      task.waitingSince ??= this.roster.at;
      this.wait(task, cpu);
      cpu.newsAt ??= this.roster.at;
    } else if (event === StfEvent.Reranked) {
      if (cpu.waiting.remove(task)) cpu.waiting.add(task);
    } else if (event === StfEvent.Sleeps || event === StfEvent.Departs || event === StfEvent.Boosted) {
      task.boosted = event === StfEvent.Boosted;
      if (event !== StfEvent.Departs) this.roster.stopWaiting(task);
      this.unqueue(task);
      cpu.newsAt ??= this.roster.at;
    } else if (event === StfEvent.Keeps || event === StfEvent.Resumes) {
      if (event === StfEvent.Keeps) this.rank(cpu);
      this.roster.report(checkKeep(task, cpu, event === StfEvent.Keeps));
      if (event === StfEvent.Keeps) countChoice(this.roster.findings, task, cpu.waiting.first());
      if (event === StfEvent.Keeps && task.usedMs >= task.sliceEndMs) this.intervals.renewQuantum(task, task.usedMs);
      cpu.newsAt = undefined;
      this.intervals.setTurn(cpu, "chosen");
    } else {
      this.intervals.setTurn(cpu, event === StfEvent.WaitsForOrdinary ? "ordinary" : "urgent");
    }
  }

  private choose(line: TaskLine, task: Member, cpu: Queue): void {
    const old = cpu.chosen;
    if (old && line.rival?.pid === old.pid) this.roster.update(old, line.rival);
    else if (old || line.rival)
      this.roster.report({
        check: "log",
        message: `the line that chooses ${nameOf(task)} names the wrong task as the running one`,
      });
    this.rank(cpu);
    this.roster.report(checkChoice(task, cpu, this.roster.timed));
    this.roster.findings.met(old ? "preemption" : "no-idle");
    if (old && cpu.newsAt === undefined) this.roster.findings.met("quantum");
    if (old && cpu.chosenSlice?.task === old.index) cpu.chosenSlice.preempted = true;
    if (old) this.wait(old, cpu);
    cpu.chosen = undefined;
    if (!cpu.waiting.remove(task)) this.unqueue(task);
    countChoice(this.roster.findings, task, cpu.waiting.first());
    this.roster.update(task, line.task);
    task.queue = cpu;
    task.sliceEndMs = task.usedMs + this.roster.quantumMs;
    task.sharedMs = task.usedMs;
    cpu.chosen = task;
    cpu.edges = [];
    cpu.newsAt = undefined;
    this.intervals.setTurn(cpu, "chosen");
  }

  private rank({ waiting, chosen }: Queue): void {
    waiting.rank(chosen, chosen?.usedMs ?? 0, toMs(this.roster.at), this.roster.quantumMs);
  }

  private wait(task: Member, cpu: Queue): void {
    if (this.roster.policy.order.turns) task.callOrder = this.roster.calls++;
    cpu.waiting.add(task);
  }

  private unqueue(task: Member): void {
    const cpu = task.queue;
    if (!cpu) return;
    task.queue = undefined;
    const wasChosen = !cpu.waiting.remove(task);
    cpu.waiting.dropped(task, wasChosen);
    if (!wasChosen) return;
    cpu.chosen = undefined;
    if (cpu.turn === "chosen") this.intervals.setTurn(cpu, "none");
  }
}
