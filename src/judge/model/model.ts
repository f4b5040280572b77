// The reference model, stepped from event to event: how tasks start, take their steps and end. Times are microseconds.
import TinyQueue from "tinyqueue";
import { UserError } from "../../host/errors.ts";
import { ALIVE } from "../../policy/description.ts";
import type { Policy } from "../../policy/policy.ts";
import { LIMITS, neverStarts, type Scenario, type Step } from "../../spec/scenario/scenario.ts";
import { Cpus, Process } from "./cpus.ts";
import { toMs } from "./ranking.ts";
import { newLife, type Outcome, type TaskLife, type Timeline } from "./timeline.ts";

/** The small delays of a real machine. The ideal one has none. */
export interface Delays {
  /** The CPU time that a start or a death takes from everyone. */
  overhead(): number;
  wake(): number;
  /** How much longer than planned a spin step takes; may be negative. */
  spin(): number;
  /** How late each task calls. With this, the calls of one instant come one by one, and each is followed by a choice. */
  calls?: number[];
  /** The CPU time that a task spends before a sleep with no spin before it, as it waits for the instant's other events. */
  linger?(): number;
}

export interface Conditions {
  /** What the policy's clock reads at the scenario's start. */
  originMs?: number;
  delays?: Delays;
}

const IDEAL: Delays = { overhead: () => 0, wake: () => 0, spin: () => 0 };

/** Events of one instant happen in this order, after the running task's own, and before the choice. */
enum Alarm {
  TimeLimit,
  Start,
  Wake,
}

interface Pending {
  at: number;
  alarm: Alarm;
  /** The task's place in the scenario. */
  index: number;
}

export function simulate(scenario: Scenario, policy: Policy, conditions: Conditions = {}): Timeline {
  return new Machine(scenario, policy, conditions).run();
}

class Machine {
  private readonly scenario: Scenario;
  private readonly policy: Policy;
  private readonly delays: Delays;
  private readonly timeline: Timeline;
  private readonly cpus: Cpus;
  /** Those in the policy, by their place in the scenario. */
  private readonly tasks: (Process | undefined)[] = [];
  private readonly alarms = new TinyQueue<Pending>([], (a, b) => a.at - b.at || a.alarm - b.alarm || a.index - b.index);
  private now = 0;
  private calls = 0;
  private events = 0;
  private unfinished = 0;

  constructor(scenario: Scenario, policy: Policy, { originMs = 0, delays = IDEAL }: Conditions) {
    this.scenario = scenario;
    this.policy = policy;
    this.delays = delays;
    this.cpus = new Cpus(scenario, policy, originMs, () => delays.overhead());
    this.timeline = {
      parameters: policy.parameters,
      ...(scenario.cpus && { cpus: scenario.cpus }),
      tasks: [],
      slices: [],
    };
    scenario.tasks.forEach((plan, index) => {
      const at = Math.min(plan.startMs, scenario.durationMs ?? Infinity) * 1000;
      this.timeline.tasks.push(newLife(policy, plan.name, plan.args, at, 0));
      if (neverStarts(scenario, plan)) return;
      this.alarms.push({ at: at + (delays.calls?.[index] ?? 0), alarm: Alarm.Start, index });
      this.unfinished++;
    });
  }

  /** What happens at the very instant of the scenario's end still counts. */
  run(): Timeline {
    const { name, durationMs } = this.scenario;
    const over = durationMs === undefined ? Infinity : durationMs * 1000 + this.delays.wake();
    while (this.unfinished > 0) {
      if (this.events++ + this.cpus.extraEvents > LIMITS.events) {
        const cause = `scenario "${name}" is over the limit of ${LIMITS.events} events`;
        throw new UserError(cause, "Shorten its tasks, give it a shorter duration, or lengthen its quantum.");
      }
      const next = Math.min(this.alarms.peek()?.at ?? Infinity, over + 1);
      if (next <= Math.min(this.now, over)) this.ring(this.alarms.pop() as Pending);
      else if (this.now >= over) break;
      else if (this.cpus.runnable === 0) this.now = Math.min(next, over);
      else this.share(Math.min(next, over));
    }
    for (const task of this.tasks) {
      if (!task) continue;
      task.life.end = (durationMs ?? 0) * 1000;
      task.stopWaiting(task.life.end);
    }
    return this.timeline;
  }

  /** Lets some time pass, but not beyond `until`. */
  private share(until: number): void {
    const { cpus } = this;
    const from = this.now;
    let to = cpus.dispatch(from, until);
    for (let cpu = cpus.first; cpu; cpu = cpu.next) {
      cpu.running = cpu.reserveLeft === 0 && cpu.readyAt <= from ? cpu.chosen : undefined;
      if (cpu.running && !this.takeSteps(cpu.running)) return;
      to = cpus.nextChange(cpu, from, to);
    }
    this.now = to;
    for (let cpu = cpus.first; cpu; cpu = cpu.next) {
      cpus.pass(cpu, this.timeline.slices, from, to);
      if (cpu.running) this.review(cpu.running);
    }
  }

  private ring({ at, alarm, index }: Pending): void {
    const task = this.tasks[index];
    if (alarm === Alarm.Start) this.start(index);
    else if (task && alarm === Alarm.Wake) this.wake(task);
    else if (task?.timeLimit === at && !this.judge(task)) this.awaitEnd(task);
  }

  private start(index: number): void {
    const life = this.timeline.tasks[index] as TaskLife;
    life.start = this.now;
    life.calledAtMs = this.cpus.clockAt(this.now);
    if (life.refusal) {
      this.finish(life, "refused");
      return;
    }
    const task = new Process(this.policy, index, life, this.calls++);
    this.tasks[index] = task;
    this.awaitEnd(task);
    this.wake(task);
    if (this.delays.calls) this.cpus.holdUpFirst(this.now, this.delays.overhead());
    else this.now += this.delays.overhead();
  }

  /** If the task runs meanwhile, the alarm may come too early, and is then set again. */
  private awaitEnd(task: Process): void {
    const limit = task.own.timeLimit(task.usedMs, this.elapsedMs(task)) * 1000;
    // Even an end that is due at the call takes a real machine a moment, in which the task may exit.
    const at = task.life.start + (limit || this.delays.wake());
    if (at !== task.timeLimit && at < Infinity) this.alarms.push({ at, alarm: Alarm.TimeLimit, index: task.index });
    task.timeLimit = at;
  }

  private wake(task: Process): void {
    task.waitingSince = this.now;
    this.cpus.add(task, this.now);
  }

  /** What follows at once from the time that the task has just had. */
  private review(task: Process): void {
    const { life } = task;
    const { watched } = this.policy.ends;
    // An end that is not watched cannot come before the millisecond of one of its two limits.
    const mayEnd = watched || task.usedMs >= task.cpuLimitMs || this.now + 1000 > task.timeLimit;
    // The kernel looks at a watched task on each whole millisecond, and an exit may come just before that.
    const slipsOut = watched && life.cpu >= task.stepEnd && life.cpu < task.usedMs * 1000;
    if (mayEnd && !(slipsOut && this.nextStep(task)?.kind === "exit") && this.judge(task)) return;
    if (watched) this.awaitEnd(task);
    this.takeSteps(task);
  }

  /** A task needs the CPU even to go to sleep or to exit. Returns whether it is now spinning. */
  private takeSteps(task: Process): boolean {
    while (task.life.cpu >= task.stepEnd) {
      const step = this.nextStep(task);
      task.step++;
      if (!step) {
        task.stepEnd = Infinity;
        this.checkEnds(task);
      } else if (step.kind === "exit") {
        this.end(task, "exited");
        return false;
      } else if (step.kind === "spin") {
        task.spun += step.ms * 1000;
        task.stepEnd = task.spun >= task.cpuLimitMs * 1000 ? Infinity : task.spun + this.delays.spin();
      } else if (step.ms > 0) {
        if (this.delays.linger && this.scenario.tasks[task.index]?.steps[task.step - 2]?.kind !== "spin") {
          task.life.cpu += this.delays.linger();
          task.usedMs = toMs(task.life.cpu);
          if (this.judge(task)) return false;
        }
        const at = (toMs(this.now) + step.ms) * 1000 + this.delays.wake();
        this.alarms.push({ at, alarm: Alarm.Wake, index: task.index });
        this.dequeue(task);
        // Falling asleep takes a moment too. A task that wakes meanwhile is in time for the next choice.
        const next = (this.alarms.peek() as Pending).at;
        if (next > this.now && next <= this.now + this.delays.overhead()) this.now = next;
        return false;
      }
    }
    return true;
  }

  private nextStep({ index, step }: Process): Step | undefined {
    return this.scenario.tasks[index]?.steps[step];
  }

  /** For a task that now spins until something ends it. */
  private checkEnds({ cpuLimitMs, timeLimit, life }: Process): void {
    const { name, durationMs } = this.scenario;
    if (durationMs !== undefined || this.policy.ends.watched || Math.min(cpuLimitMs, timeLimit) < Infinity) return;
    throw new UserError(
      `in scenario "${name}", task "${life.name}" would spin for ever: the policy ${this.policy.name} never ends it`,
      'Give the scenario a "duration: 6s", or end the task\'s steps with "exit".',
    );
  }

  private judge(task: Process): boolean {
    const verdict = task.own.verdict(task.usedMs, this.elapsedMs(task));
    if (verdict !== ALIVE) this.end(task, verdict);
    return verdict !== ALIVE;
  }

  private dequeue(task: Process): void {
    task.stopWaiting(this.now);
    this.cpus.drop(task);
  }

  private end(task: Process, outcome: Outcome): void {
    this.dequeue(task);
    this.tasks[task.index] = undefined;
    this.finish(task.life, outcome);
  }

  private finish(life: TaskLife, outcome: Outcome): void {
    life.outcome = outcome;
    life.end = this.now;
    this.unfinished--;
    this.now += this.delays.overhead();
  }

  private elapsedMs({ life }: Process): number {
    return Math.floor((this.now - life.start) / 1000);
  }
}
