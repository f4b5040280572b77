// The model of several CPUs in one global order.
import { compareWeakness, GlobalOrder, type Hold, holdOf } from "./global-order.ts";
import { Machine, PERIOD, type Process } from "./model-machine.ts";
import { extend, ORDINARY, type Slice } from "./timeline.ts";

interface Cpu {
  number: number;
  chosen: Process | undefined;
  /** When the chosen task gets there. */
  readyAt: number;
  reserveLeft: number;
  last: Slice | undefined;
  chosenSlice: Slice | undefined;
}

type Busy = Cpu & { chosen: Process };

export class SeveralCpus extends Machine {
  private readonly cpus = Array.from({ length: this.scenario.cpus ?? 1 }, (_, number): Cpu => {
    return { number, chosen: undefined, readyAt: 0, reserveLeft: 0, last: undefined, chosenSlice: undefined };
  });
  private readonly order = new GlobalOrder<Process>(this.policy, this.cpus.length);
  private readonly lastCpu = new Map<Process, Cpu>();
  private periodEnd = 0;

  protected hasRunnable(): boolean {
    return this.order.size > 0 || this.cpus.some(isBusy);
  }

  protected add(task: Process): void {
    this.order.wait(task);
  }

  protected drop(task: Process): void {
    const cpu = this.cpus.find(({ chosen }) => chosen === task);
    this.order.drop(task, cpu !== undefined);
    if (cpu) cpu.chosen = undefined;
    this.news = true;
  }

  /** Calls that come one by one hold up only the first CPU, where they are made. */
  protected override payForCall(time: number): void {
    const first = this.cpus[0] as Cpu;
    if (!this.delays.calls) super.payForCall(time);
    else if (first.reserveLeft > 0) first.reserveLeft += time;
    else first.readyAt = Math.max(first.readyAt, this.now) + time;
  }

  /** Rule 6 holds on each CPU: its ordinary tasks go first while they have reserve left. */
  protected share(nextAlarm: number): void {
    const { background } = this.scenario;
    if (background > 0 && this.now >= this.periodEnd) {
      this.periodEnd = this.now - (this.now % PERIOD) + PERIOD;
      for (const cpu of this.cpus) cpu.reserveLeft = this.reserve();
    }
    if (this.news || this.busy().some(({ chosen }) => chosen.life.cpu >= chosen.sliceEnd)) this.choose();
    this.movePaused();

    const from = this.now;
    const busy = this.busy();
    const running = busy.filter((cpu) => cpu.reserveLeft === 0 && cpu.readyAt <= from).map(({ chosen }) => chosen);
    if (!running.every((task) => this.takeSteps(task))) return;
    let until = background > 0 ? Math.min(nextAlarm, this.periodEnd) : nextAlarm;
    for (const { chosen, reserveLeft, readyAt } of busy) {
      const time = reserveLeft || Math.max(0, readyAt - from) || this.timeToGoal(chosen, this.order.size > 0);
      until = Math.min(until, from + time);
    }
    for (const cpu of busy) this.pass(cpu, from, until);
    this.now = until;
    for (const task of running) this.review(task);
  }

  private pass(cpu: Busy, from: number, to: number): void {
    if (cpu.reserveLeft === 0 && cpu.readyAt > from) return;
    const who = cpu.reserveLeft > 0 ? ORDINARY : cpu.chosen.index;
    cpu.last = extend(this.timeline.slices, cpu.last, who, from, to);
    cpu.last.cpu = cpu.number;
    if (who === ORDINARY) cpu.reserveLeft -= to - from;
    else this.charge(cpu.chosen, from, to);
    if (who !== ORDINARY) cpu.chosenSlice = cpu.last;
  }

  /** Rules 3 and 4: the best waiting task takes a free CPU, or else that of the weakest chosen task, and so on. */
  private choose(): void {
    const { order } = this;
    this.news = false;
    order.choices++;
    if (order.size > 0) {
      for (const { chosen } of this.busy()) order.weigh(chosen, this.nowMs());
      this.countPass(order.size);
      order.rank(this.nowMs(), this.scenario.quantumMs);
    }
    for (let task = order.first(); task; task = order.first()) {
      const cpu = this.freeCpu(task) ?? this.weakest();
      if (cpu.chosen && !order.displaces(task, cpu.chosen, this.hold(cpu.chosen))) break;
      this.seat(task, cpu);
    }
    for (const { chosen } of this.busy()) this.renewQuantum(chosen);
  }

  private seat(task: Process, cpu: Cpu): void {
    const old = cpu.chosen;
    this.order.stopWaiting(task);
    if (old) {
      if (cpu.chosenSlice?.task === old.index) cpu.chosenSlice.preempted = true;
      old.displacedIn = this.order.choices;
      this.enqueue(old, old.usedMs !== old.chosenAtMs);
    }
    task.chosenAtMs = task.sharedMs = task.usedMs;
    task.sliceEnd = task.usedMs * 1000 + this.quantum;
    this.put(task, cpu);
  }

  private put(task: Process, cpu: Cpu): void {
    if (!cpu.chosen) cpu.readyAt = this.now + this.delays.overhead();
    cpu.chosen = task;
    cpu.chosenSlice = undefined;
    this.lastCpu.set(task, cpu);
  }

  /** A task does not wait for one CPU's reserve while another could run it at once. */
  private movePaused(): void {
    for (const cpu of this.cpus) {
      const task = cpu.reserveLeft > 0 ? cpu.chosen : undefined;
      const free = task && this.freeCpu(task);
      if (!task || free?.reserveLeft !== 0) continue;
      cpu.chosen = undefined;
      this.put(task, free);
    }
  }

  /** The one where the task waits least for the reserve; among equals, where it last ran. */
  private freeCpu(task: Process): Cpu | undefined {
    const home = this.lastCpu.get(task);
    let best = home?.chosen ? undefined : home;
    for (const cpu of this.cpus) if (!cpu.chosen && (!best || cpu.reserveLeft < best.reserveLeft)) best = cpu;
    return best;
  }

  private weakest(): Busy {
    return this.busy().reduce((a, b) =>
      compareWeakness(b.chosen, this.hold(b.chosen), a.chosen, this.hold(a.chosen)) > 0 ? b : a,
    );
  }

  private hold(task: Process): Hold {
    return holdOf(this.policy, task, this.overrun(task) >= 0);
  }

  private busy(): Busy[] {
    return this.cpus.filter(isBusy);
  }
}

function isBusy(cpu: Cpu): cpu is Busy {
  return cpu.chosen !== undefined;
}
