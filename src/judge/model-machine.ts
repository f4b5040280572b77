// The model's tasks: how they start, take their steps and end. Who gets a CPU is left to the two kinds of machine.
import TinyQueue from "tinyqueue";
import { UserError } from "../host/errors.ts";
import { ALIVE } from "../policy/description.ts";
import type { Policy } from "../policy/policy.ts";
import { STF_PERIOD_MS } from "../spec/abi.ts";
import { LIMITS, neverStarts, type Scenario, type ScenarioTask } from "../spec/scenario.ts";
import { Ranked, ranksAnew, scoreOf, toMs } from "./ranking.ts";
import { newLife, noteWait, type Outcome, type TaskLife, type Timeline } from "./timeline.ts";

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

export const PERIOD = STF_PERIOD_MS * 1000;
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

export class Process extends Ranked {
  readonly index: number;
  readonly plan: ScenarioTask;
  readonly life: TaskLife;
  step = 0;
  /** The sum of its spin steps so far, and the CPU time at which the current one ends. */
  spun = 0;
  stepEnd = 0;
  sliceEnd = 0;
  /** The CPU time that ends it, and the moment that may. */
  readonly cpuLimit: number;
  timeLimit = -1;
  waitingSince: number | undefined = undefined;

  constructor(policy: Policy, index: number, plan: ScenarioTask, life: TaskLife, callOrder: number) {
    super(policy, plan.args, life.calledAtMs, callOrder);
    this.index = index;
    this.plan = plan;
    this.life = life;
    this.cpuLimit = this.own.cpuLimit() * 1000;
  }
}

export abstract class Machine {
  protected readonly scenario: Scenario;
  protected readonly policy: Policy;
  protected readonly delays: Delays;
  protected readonly timeline: Timeline;
  protected readonly quantum: number;
  /** A task has joined, woken or ended since the last choice. */
  protected news = false;
  protected now = 0;
  protected calls = 0;
  private readonly originMs: number;
  /** Those in the policy, by their place in the scenario. */
  private readonly tasks: (Process | undefined)[] = [];
  private readonly alarms = new TinyQueue<Pending>([], (a, b) => a.at - b.at || a.alarm - b.alarm || a.index - b.index);
  private events = 0;
  private unfinished = 0;

  constructor(scenario: Scenario, policy: Policy, { originMs = 0, delays = IDEAL }: Conditions) {
    this.scenario = scenario;
    this.policy = policy;
    this.originMs = originMs;
    this.delays = delays;
    this.quantum = scenario.quantumMs * 1000;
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

  protected abstract hasRunnable(): boolean;
  /** Lets some time pass, but not beyond `until`. */
  protected abstract share(until: number): void;
  protected abstract add(task: Process): void;
  /** The task has stopped being runnable, or was not. */
  protected abstract drop(task: Process): void;

  /** What happens at the very instant of the scenario's end still counts. */
  run(): Timeline {
    const { name, durationMs } = this.scenario;
    const over = durationMs === undefined ? Infinity : durationMs * 1000 + this.delays.wake();
    while (this.unfinished > 0) {
      if (this.events++ > LIMITS.events) {
        const cause = `scenario "${name}" is over the limit of ${LIMITS.events} events`;
        throw new UserError(cause, "Shorten its tasks, give it a shorter duration, or lengthen its quantum.");
      }
      const next = Math.min(this.alarms.peek()?.at ?? Infinity, over + 1);
      if (next <= Math.min(this.now, over)) this.ring(this.alarms.pop() as Pending);
      else if (this.now >= over) break;
      else if (this.hasRunnable()) this.share(Math.min(next, over));
      else this.now = Math.min(next, over);
    }
    for (const task of this.tasks) {
      if (!task) continue;
      task.life.end = (durationMs ?? 0) * 1000;
      noteWait(task.life, task.waitingSince, task.life.end);
    }
    return this.timeline;
  }

  private ring({ at, alarm, index }: Pending): void {
    const task = this.tasks[index];
    if (alarm === Alarm.Start) this.start(index);
    else if (task && alarm === Alarm.Wake) this.wake(task);
    else if (task?.timeLimit === at && !this.judge(task)) this.awaitEnd(task);
  }

  private start(index: number): void {
    const [plan, life] = [this.scenario.tasks[index] as ScenarioTask, this.timeline.tasks[index] as TaskLife];
    life.start = this.now;
    life.calledAtMs = this.nowMs();
    if (life.refusal) {
      this.finish(life, "refused");
      return;
    }
    const task = new Process(this.policy, index, plan, life, this.calls++);
    this.tasks[index] = task;
    this.awaitEnd(task);
    this.wake(task);
    this.payForCall(this.delays.overhead());
  }

  protected payForCall(time: number): void {
    this.now += time;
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
    this.enqueue(task);
    this.news = true;
  }

  protected enqueue(task: Process, takesTicket = true): void {
    task.score = scoreOf(this.policy, task, task.usedMs, this.nowMs());
    if (this.policy.order.turns && takesTicket) task.callOrder = this.calls++;
    this.add(task);
  }

  /** A CPU's reserve for one period. The switches to it and from it each come a moment late. */
  protected reserve(): number {
    const planned = this.scenario.reserveMs * 1000;
    return planned && planned + this.delays.overhead() - this.delays.overhead();
  }

  /** A pass over many tasks is as much work as several events. */
  protected countPass(tasks: number): void {
    if (ranksAnew(this.policy)) this.events += tasks >> 4;
  }

  /** How far a task's quantum is exceeded; negative while it lasts. */
  protected overrun(task: Process): number {
    const isRounded = ranksAnew(this.policy) || this.policy.order.turns;
    return (isRounded ? task.usedMs * 1000 : task.life.cpu) - task.sliceEnd;
  }

  protected renewQuantum(task: Process): void {
    const over = this.overrun(task);
    if (over >= 0) task.sliceEnd += (Math.floor(over / this.quantum) + 1) * this.quantum;
  }

  /** How long a spinning task can run before something happens. With no rival, its quanta change nothing. */
  protected timeToGoal(task: Process, hasRival: boolean): number {
    const limit = this.policy.ends.watched ? (task.usedMs + 1) * 1000 : task.cpuLimit;
    return Math.min(hasRival ? task.sliceEnd : Infinity, task.stepEnd, limit) - task.life.cpu;
  }

  protected charge(task: Process, from: number, to: number): void {
    const { life } = task;
    noteWait(life, task.waitingSince, from);
    life.cpu += to - from;
    if (life.cpu > task.sliceEnd) task.sliceEnd += Math.ceil((life.cpu - task.sliceEnd) / this.quantum) * this.quantum;
    task.usedMs = toMs(life.cpu);
    task.waitingSince = to;
  }

  /** What follows at once from the time that the task has just had. */
  protected review(task: Process): void {
    const { life } = task;
    const { watched } = this.policy.ends;
    // The kernel looks at a watched task on each whole millisecond, and an exit may come just before that.
    const slipsOut = watched && life.cpu >= task.stepEnd && life.cpu < task.usedMs * 1000;
    if (!(slipsOut && task.plan.steps[task.step]?.kind === "exit") && this.judge(task)) return;
    if (watched) this.awaitEnd(task);
    this.takeSteps(task);
  }

  /** A task needs the CPU even to go to sleep or to exit. Returns whether it is now spinning. */
  protected takeSteps(task: Process): boolean {
    while (task.life.cpu >= task.stepEnd) {
      const step = task.plan.steps[task.step++];
      if (!step) {
        task.stepEnd = Infinity;
        this.checkEnds(task);
      } else if (step.kind === "exit") {
        this.end(task, "exited");
        return false;
      } else if (step.kind === "spin") {
        task.spun += step.ms * 1000;
        task.stepEnd = task.spun >= task.cpuLimit ? Infinity : task.spun + this.delays.spin();
      } else if (step.ms > 0) {
        if (this.delays.linger && task.plan.steps[task.step - 2]?.kind !== "spin") {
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

  /** For a task that now spins until something ends it. */
  private checkEnds({ cpuLimit, timeLimit, life }: Process): void {
    const { name, durationMs } = this.scenario;
    if (durationMs !== undefined || this.policy.ends.watched || Math.min(cpuLimit, timeLimit) < Infinity) return;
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
    noteWait(task.life, task.waitingSince, this.now);
    task.waitingSince = undefined;
    this.drop(task);
  }

  private end(task: Process, outcome: Outcome): void {
    this.dequeue(task);
    this.tasks[task.index] = undefined;
    this.news = true;
    this.finish(task.life, outcome);
  }

  private finish(life: TaskLife, outcome: Outcome): void {
    life.outcome = outcome;
    life.end = this.now;
    this.unfinished--;
    this.now += this.delays.overhead();
  }

  protected nowMs(): number {
    return this.originMs + toMs(this.now);
  }

  private elapsedMs({ life }: Process): number {
    return Math.floor((this.now - life.start) / 1000);
  }
}
