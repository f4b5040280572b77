// Follows a log in which all CPUs keep one order. It tells each choice, and then when the chosen task gets to run.

import { millis } from "../host/words.ts";
import { StfEvent } from "../spec/abi.ts";
import { LATENCY } from "./checks.ts";
import { GlobalEvent, type SettingsLine, type TaskLine, type UsableLine } from "./kernel-line.ts";
import { GlobalChoices, Seat } from "./replay-global-choices.ts";
import { Intervals } from "./replay-intervals.ts";
import { outcomeOf, type Roster } from "./replay-roster.ts";
import { describe, type Member, nameOf, type Turn } from "./replay-state.ts";

const TURNS: Record<number, Turn> = {
  [GlobalEvent.Runs]: "chosen",
  [GlobalEvent.Stops]: "none",
  [StfEvent.WaitsForOrdinary]: "ordinary",
  [StfEvent.WaitsForUrgent]: "urgent",
};
/** After this much real-time work, a CPU's task must give it up. */
const TAKEN = 500;
const CHOICE: number[] = [GlobalEvent.Weighed, StfEvent.Chosen, StfEvent.Preempts];

export class GlobalReplay {
  private readonly roster: Roster;
  private readonly intervals: Intervals;
  private readonly cpus: Seat[];
  private readonly choices: GlobalChoices;
  private now: number;

  constructor(roster: Roster, { cpus, at }: SettingsLine) {
    this.roster = roster;
    this.now = at;
    this.intervals = new Intervals(roster);
    this.cpus = Array.from({ length: cpus }, (_, number) => new Seat(at, number));
    this.choices = new GlobalChoices(roster, this.intervals, this.cpus);
  }

  read(line: TaskLine | UsableLine): void {
    const { roster, choices } = this;
    const cpu = this.cpus[line.cpu];
    const event = line.type === "task" ? line.event : -1;
    if (line.at < this.now) roster.report({ check: "log", message: "the log's time runs backwards" });
    this.now = line.at;
    choices.catchUp(CHOICE.includes(event), event in TURNS);
    for (const each of this.cpus) this.advance(each, line.at);

    if (!cpu)
      roster.report({ check: "log", message: `the log names CPU ${line.cpu}, but there are ${this.cpus.length}` });
    else if (line.type === "usable") this.restrict(line);
    else {
      const task = roster.taskOf(line, (earlier) => this.leave(earlier));
      if (task) this.follow(line, task, cpu);
    }
  }

  private follow(line: TaskLine, task: Member, cpu: Seat): void {
    const { roster, choices } = this;
    const { event } = line;
    const [outcome, turn] = [outcomeOf(line), TURNS[event]];
    roster.update(task, line.task);
    if (outcome) {
      roster.end(task, outcome, line.end !== undefined);
      this.leave(task);
    } else if (turn) {
      this.takeTurn(cpu, turn, task);
    } else if (event === StfEvent.Joins || event === StfEvent.Wakes) {
      if (event === StfEvent.Joins) for (const each of this.cpus) each.startsAndEnds++;
      // The caller has this CPU and is no longer real-time, which is a break in the real-time work.
      if (event === StfEvent.Joins && cpu.turn === "urgent") cpu.changedAt = roster.at;
      task.waitingSince ??= roster.at;
      choices.enter(task);
    } else if (event === StfEvent.Sleeps || event === StfEvent.Boosted) {
      task.boosted = event === StfEvent.Boosted;
      roster.stopWaiting(task);
      this.withdraw(task);
    } else if (event === StfEvent.Chosen || event === StfEvent.Preempts) {
      if (cpu.chosen && line.rival?.pid === cpu.chosen.pid) roster.update(cpu.chosen, line.rival);
      else if (cpu.chosen || line.rival)
        roster.report({ check: "log", message: `the line that chooses ${nameOf(task)} names the wrong rival` });
      choices.choose(task, cpu);
    } else if (event === GlobalEvent.Weighed) choices.weigh(task);
    else if (event === GlobalEvent.Unseated) choices.evict(task);
    else if (event === StfEvent.Arrives) choices.move(task, cpu);
    else if (event === StfEvent.Reranked) choices.rerank(task);
  }

  private restrict({ pid, cpus }: UsableLine): void {
    const task = pid === undefined ? undefined : this.roster.withPid(pid);
    if (task) task.allowed = new Set(cpus);
    if (pid === undefined) for (const [number, cpu] of this.cpus.entries()) cpu.usable = cpus.includes(number);
    this.choices.noteNews();
  }

  private leave(task: Member): void {
    this.withdraw(task);
    for (const cpu of this.cpus) cpu.startsAndEnds++;
  }

  private withdraw(task: Member): void {
    for (const cpu of this.cpus) if (cpu.running === task) this.takeTurn(cpu, "none", task);
    this.choices.withdraw(task);
  }

  private takeTurn(cpu: Seat, turn: Turn, task: Member): void {
    const { roster } = this;
    if (turn === "chosen" && this.cpus.some((other) => other !== cpu && other.running === task))
      roster.report({ check: "log", message: `${describe(task)} runs on two CPUs at once` });
    if (turn === "chosen" && task === cpu.chosen && cpu.turn !== "ordinary" && cpu.turn !== "urgent") {
      roster.longestMove = Math.max(roster.longestMove, roster.at - cpu.changedAt);
      roster.findings.met("no-idle");
    }
    this.intervals.setTurn(cpu, turn);
    cpu.running = turn === "chosen" ? task : undefined;
  }

  /** A choice must be carried out within the rules' latency, unless others have a right to the CPU. */
  private advance(cpu: Seat, to: number): void {
    const { chosen, running, turn } = cpu;
    if (to <= cpu.now) return;
    if (running) this.intervals.run(cpu, running, to, running === chosen ? this.choices.quantumCheck(cpu) : undefined);
    else if (chosen && turn === "ordinary") this.intervals.runOrdinary(cpu, chosen, to);
    cpu.now = to;

    const at = Math.max(cpu.changedAt, cpu.turnSince);
    if (running === chosen || turn === "ordinary" || to - at <= LATENCY + (turn === "urgent" ? TAKEN : 0)) return;
    const [ran, expected] = [running ? describe(running) : "no STF task", chosen && describe(chosen)];
    const what = chosen
      ? `the task that was chosen for CPU ${cpu.number} did not get there`
      : `CPU ${cpu.number} kept a task that had lost it`;
    const message = `${what} for ${millis(to - at)}`;
    this.intervals.report({ check: running ? "global-order" : "no-idle", at, message, ran, expected });
  }
}
