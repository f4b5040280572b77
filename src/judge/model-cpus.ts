// The model's CPUs: who gets each, and for how long.
import type { Policy } from "../policy/policy.ts";
import { STF_PERIOD_MS } from "../spec/abi.ts";
import type { Scenario } from "../spec/scenario.ts";
import { Order, Seat } from "./order.ts";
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
  lastCpu: Cpu | undefined = undefined;
}

class Cpu extends Seat<Process> {
  /** When the chosen task gets there. */
  readyAt = 0;
  reserveLeft = 0;
}

export class Cpus {
  readonly all: Cpu[];
  /** A pass over many waiting tasks is as much work as several events. This is how many the choices add. */
  extraEvents = 0;
  private readonly scenario: Scenario;
  private readonly policy: Policy;
  private readonly order: Order<Process>;
  /** How long a task of a global order takes to get to a free CPU. */
  private readonly travel: () => number;
  /** A task has joined, woken, slept or ended since the last choice. */
  private news = false;
  private periodEnd = 0;

  constructor(scenario: Scenario, policy: Policy, travel: () => number) {
    this.scenario = scenario;
    this.policy = policy;
    this.travel = travel;
    this.order = new Order(policy, scenario.cpus);
    this.all = Array.from({ length: scenario.cpus ?? 1 }, (_, number) => new Cpu(scenario.cpus && number));
  }

  add(task: Process, nowMs: number): void {
    task.rescore(nowMs);
    this.order.wait(task, true);
    this.news = true;
  }

  /** The task has stopped being runnable, or was not. */
  drop(task: Process): void {
    const cpu = task.lastCpu?.chosen === task ? task.lastCpu : undefined;
    this.order.drop(task, cpu !== undefined);
    if (cpu) cpu.chosen = undefined;
    this.news = true;
  }

  /** Settles who runs on each CPU from now on. Rule 6: its ordinary tasks go first while they have reserve left. */
  dispatch(now: number, nowMs: number): void {
    const { all, order, scenario } = this;
    if (scenario.background > 0 && now >= this.periodEnd) {
      this.periodEnd = now - (now % PERIOD) + PERIOD;
      for (const cpu of all) cpu.reserveLeft = scenario.reserveMs * 1000;
    }
    if ((this.news || all.some(endsQuantum)) && (order.isGlobal || all[0]?.reserveLeft === 0)) this.choose(now, nowMs);
    if (order.isGlobal) this.movePaused(now);
    for (const cpu of all) cpu.running = cpu.reserveLeft === 0 && cpu.readyAt <= now ? cpu.chosen : undefined;
  }

  /** Lets time pass until something changes, but not beyond `limit`. Returns the time that it then is. */
  pass(slices: Slice[], from: number, limit: number): number {
    let to = this.scenario.background > 0 ? Math.min(limit, this.periodEnd) : limit;
    for (const cpu of this.all) {
      if (cpu.running) to = Math.min(to, from + this.timeToGoal(cpu.running));
      else if (this.hasWork(cpu)) to = Math.min(to, cpu.reserveLeft > 0 ? from + cpu.reserveLeft : cpu.readyAt);
    }
    for (const cpu of this.all) {
      if (cpu.running) {
        cpu.draw(slices, cpu.running.index, from, to);
        this.charge(cpu.running, from, to);
      } else if (cpu.reserveLeft > 0 && this.hasWork(cpu)) {
        cpu.draw(slices, ORDINARY, from, to);
        cpu.reserveLeft -= to - from;
      }
    }
    return to;
  }

  areIdle(): boolean {
    return this.order.size === 0 && this.all.every(isFree);
  }

  private hasWork(cpu: Cpu): boolean {
    return !isFree(cpu) || this.order.size > 0;
  }

  /** Rules 3 and 4: the best waiting task takes a free CPU, or else that of the weakest chosen task, and so on. */
  private choose(now: number, nowMs: number): void {
    const { all, order } = this;
    const { quantumMs } = this.scenario;
    this.news = false;
    order.choices++;
    if (order.size > 0) {
      for (const { chosen } of all) if (chosen) order.weigh(chosen, nowMs);
      if (ranksAnew(this.policy)) this.extraEvents += order.size >> 4;
      order.rank(nowMs, quantumMs);
    }
    // On one CPU, the best task leaves nothing to choose.
    for (let task = order.first(); task; task = order.isGlobal ? order.first() : undefined) {
      const cpu = this.freeCpu(task) ?? this.weakest();
      if (cpu.chosen && !order.displaces(task, cpu.chosen, this.isSpent(cpu.chosen))) break;
      this.send(task, cpu, now);
      order.seat(task, cpu, quantumMs);
    }
    for (const { chosen } of all) chosen?.renewQuantum(this.quantumClock(chosen), quantumMs);
  }

  /** A task does not wait for one CPU's reserve while another could run it at once. */
  private movePaused(now: number): void {
    for (const cpu of this.all) {
      const task = cpu.reserveLeft > 0 ? cpu.chosen : undefined;
      const free = task && this.freeCpu(task);
      if (!task || free?.reserveLeft !== 0) continue;
      cpu.chosen = undefined;
      this.send(task, free, now);
      free.give(task);
    }
  }

  private send(task: Process, cpu: Cpu, now: number): void {
    if (this.order.isGlobal && isFree(cpu)) cpu.readyAt = now + this.travel();
    task.lastCpu = cpu;
  }

  /** The one where the task waits least for the reserve; among equals, where it last ran. */
  private freeCpu({ lastCpu }: Process): Cpu | undefined {
    let best = lastCpu?.chosen ? undefined : lastCpu;
    for (const cpu of this.all) if (isFree(cpu) && (!best || cpu.reserveLeft < best.reserveLeft)) best = cpu;
    return best;
  }

  /** When none is free. */
  private weakest(): Cpu {
    return this.all.reduce((weakest, cpu) => {
      const [a, b] = [cpu.chosen as Process, weakest.chosen as Process];
      return this.order.isWeaker(a, this.isSpent(a), b, this.isSpent(b)) ? cpu : weakest;
    });
  }

  private isSpent(task: Process): boolean {
    return this.quantumClock(task) >= task.sliceEndMs;
  }

  /** The milliseconds of CPU time by which a choice finds a task's quantum over. */
  private quantumClock({ usedMs, life }: Process): number {
    return ranksAnew(this.policy) || this.policy.order.turns ? usedMs : Math.floor(life.cpu / 1000);
  }

  /** How long a spinning task can run before something happens. With no rival, its quanta change nothing. */
  private timeToGoal(task: Process): number {
    const limitMs = this.policy.ends.watched ? task.usedMs + 1 : task.cpuLimitMs;
    const goalMs = this.order.size > 0 ? Math.min(task.sliceEndMs, limitMs) : limitMs;
    return Math.min(goalMs * 1000, task.stepEnd) - task.life.cpu;
  }

  /** A quantum that ends at this very instant is left for the next choice. */
  private charge(task: Process, from: number, to: number): void {
    task.run(from, to);
    task.renewQuantum(Math.ceil(task.life.cpu / 1000) - 1, this.scenario.quantumMs);
    task.usedMs = toMs(task.life.cpu);
  }
}

function isFree({ chosen }: Cpu): boolean {
  return chosen === undefined;
}

function endsQuantum({ chosen }: Cpu): boolean {
  return chosen !== undefined && chosen.life.cpu >= chosen.sliceEndMs * 1000;
}
