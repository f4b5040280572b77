// The reference model: one CPU, stepped from event to event. Times are microseconds.
import TinyQueue from "tinyqueue";
import { UserError } from "../host/errors.ts";
import { ALIVE } from "../policy/description.ts";
import type { Policy } from "../policy/policy.ts";
import { STF_PERIOD_MS } from "../spec/abi.ts";
import { LIMITS, neverStarts, type Scenario, type ScenarioTask } from "../spec/scenario.ts";
import { newRanked, outranks, type Ranked, ranksAnew, scoreOf, toMs } from "./ranking.ts";
import {
  extend,
  newLife,
  noteWait,
  ORDINARY,
  type Outcome,
  type Slice,
  type TaskLife,
  type Timeline,
} from "./timeline.ts";
import { newWaiting, type Waiting } from "./waiting.ts";

/** The small delays of a real machine. The ideal one has none. */
export interface Delays {
  /** The CPU time that a start or a death takes from everyone. */
  overhead(): number;
  wake(): number;
  /** How much longer than planned a spin step takes; may be negative. */
  spin(): number;
}

export interface Conditions {
  /** What the policy's clock reads at the scenario's start. */
  originMs?: number;
  delays?: Delays;
}

export function simulate(scenario: Scenario, policy: Policy, conditions: Conditions = {}): Timeline {
  return new Machine(scenario, policy, conditions).run();
}

const PERIOD = STF_PERIOD_MS * 1000;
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

interface Process extends Ranked {
  index: number;
  plan: ScenarioTask;
  life: TaskLife;
  step: number;
  /** The sum of its spin steps so far, and the CPU time at which the current one ends. */
  spun: number;
  stepEnd: number;
  sliceEnd: number;
  /** The CPU time that ends it, and the moment that may. */
  cpuLimit: number;
  timeLimit: number;
  waitingSince: number | undefined;
}

class Machine {
  private readonly scenario: Scenario;
  private readonly policy: Policy;
  private readonly originMs: number;
  private readonly delays: Delays;
  private readonly timeline: Timeline;
  /** Those in the policy, by their place in the scenario. */
  private readonly tasks: (Process | undefined)[] = [];
  private readonly waiting: Waiting<Process>;
  private readonly alarms = new TinyQueue<Pending>([], (a, b) => a.at - b.at || a.alarm - b.alarm || a.index - b.index);
  private chosen: Process | undefined;
  private last: Slice | undefined;
  private chosenSlice: Slice | undefined;
  private news = false;
  private now = 0;
  private events = 0;
  private calls = 0;
  private unfinished = 0;
  private periodEnd = 0;
  private reserveLeft = 0;

  constructor(scenario: Scenario, policy: Policy, { originMs = 0, delays = IDEAL }: Conditions) {
    this.scenario = scenario;
    this.policy = policy;
    this.originMs = originMs;
    this.delays = delays;
    this.waiting = newWaiting(policy);
    this.timeline = { parameters: policy.parameters, tasks: [], slices: [] };
    scenario.tasks.forEach((plan, index) => {
      const at = Math.min(plan.startMs, scenario.durationMs ?? Infinity) * 1000;
      this.timeline.tasks.push(newLife(policy, plan.name, plan.args, at, 0));
      if (neverStarts(scenario, plan)) return;
      this.alarms.push({ at, alarm: Alarm.Start, index });
      this.unfinished++;
    });
  }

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
      else if (this.chosen || this.waiting.size > 0) this.share(Math.min(next, over));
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
    const ranked = newRanked(this.policy, plan.args, life.calledAtMs, this.calls++);
    const cpuLimit = ranked.own.cpuLimit() * 1000;
    const progress = { step: 0, spun: 0, stepEnd: 0, sliceEnd: 0, cpuLimit, timeLimit: -1, waitingSince: undefined };
    const task = Object.assign(ranked, { index, plan, life }, progress);
    this.tasks[index] = task;
    this.awaitEnd(task);
    this.wake(task);
    this.now += this.delays.overhead();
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

  private enqueue(task: Process): void {
    task.score = scoreOf(this.policy, task, task.usedMs, this.nowMs());
    if (this.policy.order.turns) task.callOrder = this.calls++;
    this.waiting.add(task);
  }

  /** Rule 6: ordinary tasks go first while they have reserve left. */
  private share(nextAlarm: number): void {
    if (this.scenario.background === 0) {
      this.runTask(this.choose(), nextAlarm);
      return;
    }
    if (this.now >= this.periodEnd) {
      this.periodEnd = this.now - (this.now % PERIOD) + PERIOD;
      this.reserveLeft = this.scenario.reserveMs * 1000;
    }
    const until = Math.min(nextAlarm, this.periodEnd);
    if (this.reserveLeft > 0) this.reserveLeft -= this.pass(ORDINARY, Math.min(until - this.now, this.reserveLeft));
    else this.runTask(this.choose(), until);
  }

  /** Rules 3 and 4. A task that is chosen over another gets a whole quantum. */
  private choose(): Process {
    const { chosen: old, policy, waiting } = this;
    const quantum = this.scenario.quantumMs * 1000;
    if (old && !this.news && old.life.cpu < old.sliceEnd) return old;
    this.news = false;
    // A pass over many tasks is as much work as several events.
    if (ranksAnew(policy)) this.events += waiting.size >> 4;
    waiting.rank(old, old?.usedMs ?? 0, this.nowMs(), this.scenario.quantumMs);
    const task = waiting.first() as Process;
    if (old) {
      const over = (ranksAnew(policy) || policy.order.turns ? old.usedMs * 1000 : old.life.cpu) - old.sliceEnd;
      if (waiting.size === 0 || !outranks(policy, task, old, over >= 0)) {
        if (over >= 0) old.sliceEnd += (Math.floor(over / quantum) + 1) * quantum;
        return old;
      }
      if (this.chosenSlice?.task === old.index) this.chosenSlice.preempted = true;
    }
    waiting.remove(task);
    if (old) this.enqueue(old);
    this.chosen = task;
    task.sharedMs = task.usedMs;
    task.sliceEnd = task.usedMs * 1000 + quantum;
    return task;
  }

  private runTask(task: Process, until: number): void {
    const { life } = task;
    const { watched } = this.policy.ends;
    if (!this.takeSteps(task)) return;
    // Alone, its quanta change nothing.
    const sliceEnd = this.waiting.size > 0 ? task.sliceEnd : Infinity;
    const goal = Math.min(sliceEnd, task.stepEnd, watched ? (task.usedMs + 1) * 1000 : task.cpuLimit);
    noteWait(life, task.waitingSince, this.now);
    life.cpu += this.pass(task.index, Math.min(until - this.now, goal - life.cpu));
    const quantum = this.scenario.quantumMs * 1000;
    if (life.cpu > task.sliceEnd) task.sliceEnd += Math.ceil((life.cpu - task.sliceEnd) / quantum) * quantum;
    task.usedMs = toMs(life.cpu);
    task.waitingSince = this.now;
    this.chosenSlice = this.last;
    // The kernel looks at a watched task on each whole millisecond, and an exit may come just before that.
    const slipsOut = watched && life.cpu >= task.stepEnd && life.cpu < task.usedMs * 1000;
    if (!(slipsOut && task.plan.steps[task.step]?.kind === "exit") && this.judge(task)) return;
    if (watched) this.awaitEnd(task);
    this.takeSteps(task);
  }

  /** A task needs the CPU even to go to sleep or to exit. Returns whether it is now spinning. */
  private takeSteps(task: Process): boolean {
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
    this.waiting.remove(task);
    this.waiting.dropped(task, this.chosen === task);
    if (this.chosen === task) this.chosen = undefined;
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

  private nowMs(): number {
    return this.originMs + toMs(this.now);
  }

  private elapsedMs({ life }: Process): number {
    return Math.floor((this.now - life.start) / 1000);
  }

  private pass(who: number, time: number): number {
    this.last = extend(this.timeline.slices, this.last, who, this.now, this.now + time);
    this.now += time;
    return time;
  }
}
