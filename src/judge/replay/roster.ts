// The tasks that the log has in the policy, and all that is checked of one whatever its CPU.

import type { Policy } from "../../policy/policy.ts";
import { STF_QUANTUM_MS, STF_RESERVE_MS, StfEvent } from "../../spec/abi.ts";
import { formatArgs } from "../../spec/parameters.ts";
import { type Finding, type Findings, LATENCY } from "../checks.ts";
import type { SettingsLine, Snapshot, TaskLine } from "../log/kernel-line.ts";
import { PackedSlices } from "../model/packed-timeline.ts";
import { describeScore, toMs } from "../model/ranking.ts";
import { newLife, type Outcome, type TaskLife, type Timeline } from "../model/timeline.ts";
import { checkEnd, checkOverdue, endCheck } from "./ends.ts";
import { LateEnds } from "./late-ends.ts";
import { describe, Member, nameOf } from "./member.ts";

const OUTCOMES: Record<number, Outcome> = { [StfEvent.Exits]: "exited", [StfEvent.Leaves]: "left" };

/** A time in which STF tasks were runnable and real-time or dying tasks had the CPU. */
export interface Stall {
  from: number;
  to: number;
  startsAndEnds: number;
  cpu: number | undefined;
}

export function outcomeOf({ end, event }: TaskLine): Outcome | undefined {
  return end ?? OUTCOMES[event];
}

export class Roster {
  readonly slices = new PackedSlices();
  readonly stalls: Stall[] = [];
  /** Only where times are not exact. */
  readonly lateEnds = new LateEnds();
  /** The longest that a task took to get to the CPU that it was chosen for. */
  longestMove = 0;
  settings: SettingsLine | undefined;
  /** The time of the line that is being read. */
  at = 0;
  private readonly lives: TaskLife[] = [];
  private lineNumber = 0;
  private readonly members = new Map<number, Member>();

  constructor(
    readonly policy: Policy,
    readonly findings: Findings,
    /** Whether times can be held to the millisecond, as under exact virtual time. */
    public timed: boolean,
  ) {}

  get quantumMs(): number {
    return this.settings?.quantumMs ?? STF_QUANTUM_MS;
  }

  get reserveMs(): number {
    return this.settings?.reserveMs ?? STF_RESERVE_MS;
  }

  get firstJoin(): number {
    return this.lives[0]?.start ?? 0;
  }

  /** What the log has told, with its times counted from `zero`. To be asked for once, at the end. */
  timeline(zero: number): Timeline {
    const { policy, settings, lives } = this;
    for (const life of lives) [life.start, life.end] = [life.start - zero, life.end - zero];
    const rest = { parameters: policy.parameters, ...(settings?.global && { cpus: settings.cpus }), tasks: lives };
    return this.slices.timeline(rest, -zero);
  }

  moveTo(at: number, lineNumber: number): void {
    this.at = at;
    this.lineNumber = lineNumber;
    this.slices.packIfFull();
  }

  /** The log goes no further. The tasks that are left have lived at least until its last line. */
  breakOff(): void {
    if (!this.timed) for (const task of this.members.values()) this.lateEnds.end(task, this.at, this.lineNumber, false);
  }

  close(): void {
    for (const task of this.members.values())
      this.report({ check: "log", message: `the log never tells how ${describe(task)} ended` });
    this.members.clear();
  }

  /** The task that a line is about. A second call ends the first one's task, which `leave` is then given. */
  taskOf({ event, task }: TaskLine, leave: (earlier: Member) => void): Member | undefined {
    const known = this.members.get(task.pid);
    if (event !== StfEvent.Joins) {
      if (known) return known;
      const message = `pid ${task.pid} (${task.comm}) is scheduled by the policy, but never joined it`;
      this.report({ check: "membership", message });
      return undefined;
    }
    if (known) {
      this.end(known, "left", false);
      leave(known);
    }
    return this.join(task);
  }

  /** Rule 2, on every line: R against our own sum of the task's turns, and S against the policy. */
  update(task: Member, told: Snapshot): void {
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
    task.rescore(toMs(this.at), usedMs);
    const sign = policy.order.first === "least" ? 1 : -1;
    if (policy.order.scored) this.findings.met("slack");
    if (policy.order.scored && sign * task.score !== told.score) {
      const due = describeScore(policy, sign * task.score + 0);
      const message = `the kernel gives ${describe(task, usedMs, sign * told.score + 0)}, where the policy gives ${due}`;
      this.report({ check: "slack", message });
    }
    if (!this.timed) this.lateEnds.follow(task, usedMs, this.at, this.lineNumber);
    if (!followed) task.life.cpu = usedMs * 1000;
    task.boosted = false;
    task.usedMs = usedMs;
    task.life.end = this.at;
  }

  end(task: Member, outcome: Outcome, byPolicy: boolean): void {
    if (byPolicy) this.findings.met(endCheck(task));
    if (!this.timed) this.lateEnds.end(task, this.at, this.lineNumber, byPolicy);
    const overdue = this.timed ? checkOverdue(task, this.at) : undefined;
    this.report(overdue ?? (byPolicy ? checkEnd(task, outcome, this.at) : undefined));
    task.stopWaiting(this.at);
    this.members.delete(task.pid);
    task.life.outcome = outcome;
    task.life.end = this.at;
  }

  report(finding: Finding | undefined): void {
    if (finding) this.findings.add({ at: this.at, line: this.lineNumber, ...finding });
  }

  private join({ pid, comm, args }: Snapshot): Member {
    const { policy } = this;
    // A copy: a slice of the line would keep its whole chunk of the log in memory.
    const life = Object.assign(newLife(policy, [...comm].join(""), args, this.at, toMs(this.at)), { pid });
    if (life.refusal) {
      const message = `pid ${pid} joined with ${formatArgs(policy.parameters, args)}, which must be refused`;
      this.report({ check: "calls", message });
    }
    const task = new Member(policy, pid, this.lives.push(life) - 1, life);
    this.members.set(pid, task);
    return task;
  }

  withPid(pid: number): Member | undefined {
    return this.members.get(pid);
  }
}
