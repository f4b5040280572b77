// Follows the kernel's log line by line, and asks the model at each what should have happened.
// Since it goes on from what the kernel really did, microseconds of drift never pile up into a
// false alarm, and each choice can be checked exactly.

import type { Policy } from "../../policy/policy.ts";
import { StfEvent } from "../../spec/abi.ts";
import type { Findings } from "../checks.ts";
import { GlobalEvent, type SettingsLine, type TaskLine, type UsableLine } from "../log/kernel-line.ts";
import { Choices } from "./choices.ts";
import type { Cpu, Turn } from "./cpu.ts";
import { describe, type Member, nameOf } from "./member.ts";
import { outcomeOf, Roster } from "./roster.ts";

type Event = TaskLine["event"];

const TURNS = new Map<Event, Turn>([
  [GlobalEvent.Runs, "chosen"],
  [GlobalEvent.Stops, "none"],
  [StfEvent.WaitsForOrdinary, "ordinary"],
  [StfEvent.WaitsForUrgent, "urgent"],
]);

export class Replay {
  readonly roster: Roster;
  private readonly givesWay: boolean;
  /** The choices of a global order, if the CPUs keep one, and else those of each CPU by its number. */
  private global: Choices | undefined;
  private readonly own = new Map<number, Choices>();

  /** `givesWay`: the tasks are the runner's, which keep virtual time exact on several CPUs too. */
  constructor(policy: Policy, findings: Findings, timed: boolean, givesWay: boolean) {
    this.roster = new Roster(policy, findings, timed);
    this.givesWay = givesWay;
  }

  configure(line: SettingsLine): void {
    const { roster } = this;
    roster.settings = line;
    if (line.cpus > 1 && !(line.global && this.givesWay)) roster.timed = false;
    if (line.global && this.own.size === 0) this.global ??= new Choices(roster, line.at, line.cpus);
  }

  /** The kernel says that no task is left. */
  close(at: number, lineNumber: number): void {
    this.roster.moveTo(at, lineNumber);
    this.roster.close();
    this.own.clear();
    this.global = undefined;
  }

  read(line: TaskLine | UsableLine, lineNumber: number): void {
    const { roster, global } = this;
    roster.moveTo(line.at, lineNumber);
    if (line.type === "usable") {
      global?.advance(false, false);
      if (global?.cpuOf(line)) global.restrict(line);
      return;
    }
    const choices = global ?? this.ownChoices(line);
    const event = global ? line.event : translate(line.event);
    const isPartOfChoice = event === GlobalEvent.Weighed || isSeating(event);
    choices.advance(isPartOfChoice, global !== undefined && TURNS.has(event));
    const cpu = choices.cpuOf(line);
    const task = cpu && roster.taskOf(line, (earlier) => this.leave(earlier, choices));
    if (!task) return;

    this.follow(line, event, task, cpu, choices);
    if (global || !(isPartOfChoice || event === GlobalEvent.Runs)) return;
    // On a CPU with a queue of its own, one line is the whole choice, and also tells that the task runs.
    if (task !== cpu.chosen)
      roster.report({ check: "log", message: `${describe(task)} goes on, but it was never chosen` });
    choices.catchUp(false, true);
    cpu.takeTurn("chosen", cpu.next);
  }

  private ownChoices({ cpu, at }: TaskLine): Choices {
    if (!this.own.has(cpu)) this.own.set(cpu, new Choices(this.roster, at, undefined));
    return this.own.get(cpu) as Choices;
  }

  private follow(line: TaskLine, event: Event, task: Member, cpu: Cpu, choices: Choices): void {
    const { roster, global } = this;
    if (isSeating(event)) {
      this.choose(line, task, cpu, choices);
      return;
    }
    const [outcome, turn] = [outcomeOf(line), TURNS.get(event)];
    // Until its task is chosen, a CPU's own queue keeps the S that it had when it began to wait.
    if (global || !turn || turn === "chosen" || !choices.order.waits(task)) roster.update(task, line.task);
    if (outcome) {
      roster.end(task, outcome, line.end !== undefined);
      this.leave(task, choices);
    } else if (turn) {
      if (global && turn === "chosen") global.arrive(task, cpu);
      cpu.takeTurn(turn, task);
    } else if (event === StfEvent.Joins || event === StfEvent.Wakes) {
      if (event === StfEvent.Joins) for (const each of choices.cpus) each.startsAndEnds++;
      // The caller has this CPU and is no longer real-time, which is a break in the real-time work.
      if (event === StfEvent.Joins && cpu.turn === "urgent") cpu.changedAt = roster.at;
      task.waitingSince ??= roster.at;
      this.withdraw(task);
      choices.enter(task, cpu);
    } else if (event === StfEvent.Sleeps || event === StfEvent.Boosted) {
      task.boosted = event === StfEvent.Boosted;
      if (line.event !== StfEvent.Departs) task.stopWaiting(roster.at);
      this.withdraw(task);
      choices.noteStop(task);
    } else if (event === GlobalEvent.Weighed) choices.weigh(task);
    else if (event === GlobalEvent.Unseated) choices.evict(task);
    else if (event === StfEvent.Arrives) choices.move(task, cpu);
    else if (event === StfEvent.Reranked && choices.order.waits(task)) choices.order.wait(task, false);
  }

  private choose(line: TaskLine, task: Member, cpu: Cpu, choices: Choices): void {
    const { roster, global } = this;
    const old = cpu.chosen;
    if (global) roster.update(task, line.task);
    if (old && line.rival?.pid === old.pid) roster.update(old, line.rival);
    else if (old || line.rival)
      roster.report({ check: "log", message: `the line that chooses ${nameOf(task)} names the wrong rival` });
    if (old && !global) choices.weigh(old);
    const waits = choices.order.waits(task);
    if (!waits) roster.report({ check: "log", message: `${describe(task)} is chosen, but it was not waiting` });
    choices.judge(task, cpu);
    if (!waits) this.withdraw(task);
    if (!global) roster.update(task, line.task);
    choices.seat(task, cpu);
  }

  private leave(task: Member, choices: Choices): void {
    this.withdraw(task);
    choices.noteStop(task);
    for (const cpu of choices.cpus) cpu.startsAndEnds++;
  }

  /** Where each CPU has a queue, the task may be in another's than that of the line. */
  private withdraw(task: Member): void {
    this.global?.withdraw(task);
    for (const choices of this.own.values()) choices.withdraw(task);
  }
}

/**
 * The replay speaks the words of a global order, which tells each choice, and then when the chosen task gets to run.
 * This is what a CPU with a queue of its own means by its words. One that it does not have cannot show that a task runs.
 */
function translate(event: Event): Event {
  if (event === StfEvent.Arrives) return StfEvent.Wakes;
  if (event === StfEvent.Departs) return StfEvent.Sleeps;
  if (event === StfEvent.Keeps) return GlobalEvent.Weighed;
  if (event === StfEvent.Resumes) return GlobalEvent.Runs;
  return event < GlobalEvent.Runs ? event : StfEvent.WaitsForUrgent;
}

function isSeating(event: Event): boolean {
  return event === StfEvent.Chosen || event === StfEvent.Preempts;
}
