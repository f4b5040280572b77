// The model's CPUs: who gets each, and for how long.
import type { Policy } from "../../policy/policy.ts";
import { STF_PERIOD_MS } from "../../spec/abi.ts";
import { LIMITS, type Scenario } from "../../spec/scenario/scenario.ts";
import { RunOrder, Seat } from "./order.ts";
import { Ranked, ranksAnew, toMs } from "./ranking.ts";
import { ORDINARY, type Slice } from "./timeline.ts";

const PERIOD = STF_PERIOD_MS * 1000;

export class Process extends Ranked {
  step = 0;
  /** The sum of its spin steps so far, and the CPU time at which the current one ends. */
  spun = 0;
  stepEnd = 0;
  /** The moment that may end it. */
  timeLimit = -1;
  lastCpu: ModelCpu | undefined = undefined;
}

class ModelCpu extends Seat<Process> {
  /** When the chosen task gets there. */
  readyAt = 0;
  reserveLeft = 0;
  next: ModelCpu | undefined = undefined;
}

export class Cpus {
  /** A list and no array: on one CPU, loops over an array slow the model down. */
  readonly first: ModelCpu | undefined = undefined;
  runnable = 0;
  /** For the limit on events: choices that took no step, and passes over many tasks, which are the work of several. */
  extraEvents = 0;
  private readonly order: RunOrder<Process>;
  /** A task has joined, woken, slept, ended or used up its quantum since the last choice. */
  private news = false;
  private periodEnd = 0;

  constructor(
    private readonly scenario: Scenario,
    private readonly policy: Policy,
    private readonly originMs: number,
    /** How long a switch takes, or a task of a global order to get to a free CPU. */
    private readonly overhead: () => number,
  ) {
    this.order = new RunOrder(policy, scenario.cpus);
    for (let number = (scenario.cpus ?? 1) - 1; number >= 0; number--) {
      const cpu = new ModelCpu(scenario.cpus && number);
      cpu.next = this.first;
      this.first = cpu;
    }
  }

  /** What the policy's clock reads. */
  clockAt(now: number): number {
    return this.originMs + toMs(now);
  }

  add(task: Process, now: number): void {
    task.rescore(this.clockAt(now));
    this.order.wait(task, true);
    this.runnable++;
    this.news = true;
  }

  /** The task has stopped being runnable, or was not. */
  drop(task: Process): void {
    const cpu = task.lastCpu?.chosen === task ? task.lastCpu : undefined;
    if (cpu || this.order.waits(task)) this.runnable--;
    this.order.drop(task, cpu !== undefined);
    if (cpu) cpu.chosen = undefined;
    this.news = true;
  }

  /** Calls that come one by one hold up only the first CPU, where they are made. */
  holdUpFirst(now: number, time: number): void {
    const first = this.first as ModelCpu;
    if (first.reserveLeft > 0) first.reserveLeft += time;
    else first.readyAt = Math.max(first.readyAt, now) + time;
  }

  /** Makes the choices that are due. Returns `limit`, or the end of the reserve's period if that is sooner. */
  dispatch(now: number, limit: number): number {
    const { order, scenario } = this;
    if (scenario.background > 0 && now >= this.periodEnd) {
      this.periodEnd = now - (now % PERIOD) + PERIOD;
      for (let cpu = this.first; cpu; cpu = cpu.next) cpu.reserveLeft = this.reserve();
    }
    if (this.news && (order.isGlobal || this.first?.reserveLeft === 0)) this.choose(now);
    if (order.isGlobal) this.movePaused(now);
    return scenario.background > 0 ? Math.min(limit, this.periodEnd) : limit;
  }

  /** When something next happens on this CPU, if that is before `limit`. With no rival, a task's quanta change nothing. */
  nextChange({ running, chosen, reserveLeft, readyAt }: ModelCpu, now: number, limit: number): number {
    if (!chosen && this.order.size === 0) return limit;
    if (!running) return Math.min(limit, reserveLeft > 0 ? now + reserveLeft : readyAt);
    const zero = now - running.life.cpu;
    const limitMs = this.policy.ends.watched ? running.usedMs + 1 : running.cpuLimitMs;
    const goal = Math.min(limit, zero + Math.min(limitMs * 1000, running.stepEnd));
    if (this.order.size === 0) return goal;
    this.keepAhead(running, zero, goal);
    return Math.min(goal, zero + running.sliceEndMs * 1000);
  }

  /**
   * On one CPU, a task that has been kept once mostly is again. Those choices are made here, which saves a step for each.
   * `zero` is when it would have begun, had it run without a pause.
   */
  private keepAhead(task: Process, zero: number, goal: number): void {
    const { order } = this;
    if (order.isGlobal || task.usedMs === task.chosenAtMs) return;
    while (zero + task.sliceEndMs * 1000 < goal && this.extraEvents < LIMITS.events) {
      this.rank(zero + task.sliceEndMs * 1000, task.sliceEndMs - task.usedMs);
      if (order.displaces(order.first() as Process, task, true)) return;
      task.sliceEndMs += this.scenario.quantumMs;
      this.extraEvents++;
    }
  }

  /** Rule 6 holds on each CPU: its ordinary tasks go first while they have reserve left. */
  pass(cpu: ModelCpu, slices: Slice[], from: number, to: number): void {
    const task = cpu.running;
    if (task) {
      cpu.draw(slices, task.index, from, to);
      task.run(from, to);
      task.usedMs = toMs(task.life.cpu);
      // A quantum that ends at this very instant is left for the next choice.
      if (task.life.cpu > task.sliceEndMs * 1000)
        task.renewQuantum(Math.ceil(task.life.cpu / 1000) - 1, this.scenario.quantumMs);
      if (task.life.cpu === task.sliceEndMs * 1000) this.news = true;
    } else if (cpu.reserveLeft > 0 && (cpu.chosen || this.order.size > 0)) {
      cpu.draw(slices, ORDINARY, from, to);
      cpu.reserveLeft -= to - from;
    }
  }

  /** A CPU's reserve for one period. The switches to it and from it each come a moment late. */
  private reserve(): number {
    const planned = this.scenario.reserveMs * 1000;
    return planned && planned + this.overhead() - this.overhead();
  }

  /** Rules 3 and 4: the best waiting task takes a free CPU, or else that of the weakest chosen task, and so on. */
  private choose(now: number): void {
    const { order } = this;
    const { quantumMs } = this.scenario;
    this.news = false;
    if (order.size > 0) this.rank(now, 0);
    // On one CPU, the best task leaves nothing to choose.
    for (let task = order.first(); task; task = order.isGlobal ? order.first() : undefined) {
      const cpu = this.cpuFor(task);
      if (cpu.chosen && !order.displaces(task, cpu.chosen)) break;
      this.send(task, cpu, now);
      order.seat(task, cpu, quantumMs);
    }
    for (let cpu = this.first; cpu; cpu = cpu.next) cpu.chosen?.renewQuantum(this.quantumClock(cpu.chosen), quantumMs);
  }

  /** Begins a choice, for which each chosen task has run this much longer than it has so far. */
  private rank(at: number, moreMs: number): void {
    const { order } = this;
    const nowMs = this.clockAt(at);
    order.choices++;
    for (let cpu = this.first; cpu; cpu = cpu.next)
      if (cpu.chosen) order.weigh(cpu.chosen, nowMs, cpu.chosen.usedMs + moreMs);
    if (ranksAnew(this.policy)) this.extraEvents += order.size >> 4;
    order.rank(nowMs, this.scenario.quantumMs);
  }

  /** A task does not wait for one CPU's reserve while another could run it at once. */
  private movePaused(now: number): void {
    for (let cpu = this.first; cpu; cpu = cpu.next) {
      const task = cpu.reserveLeft > 0 ? cpu.chosen : undefined;
      const free = task && this.cpuFor(task);
      if (!free || free.chosen || free.reserveLeft > 0) continue;
      cpu.chosen = undefined;
      this.send(task, free, now);
      free.give(task);
    }
  }

  private send(task: Process, cpu: ModelCpu, now: number): void {
    if (this.order.isGlobal && !cpu.chosen) cpu.readyAt = now + this.overhead();
    task.lastCpu = cpu;
  }

  /** The free one where the task waits least for the reserve; among equals, where it last ran. Or else the weakest's. */
  private cpuFor({ lastCpu }: Process): ModelCpu {
    let best = lastCpu && !lastCpu.chosen ? lastCpu : (this.first as ModelCpu);
    for (let cpu = this.first; cpu; cpu = cpu.next) if (cpu !== best && this.isFitter(cpu, best)) best = cpu;
    return best;
  }

  private isFitter({ chosen: a, reserveLeft }: ModelCpu, { chosen: b, reserveLeft: otherLeft }: ModelCpu): boolean {
    if (a && b) return this.order.isWeaker(a, b);
    return !a && (b !== undefined || reserveLeft < otherLeft);
  }

  /** The milliseconds of CPU time by which a choice finds a task's quantum over. */
  private quantumClock({ usedMs, life }: Process): number {
    return ranksAnew(this.policy) || this.policy.order.turns ? usedMs : Math.floor(life.cpu / 1000);
  }
}
