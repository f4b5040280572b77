// The reference model: one CPU, stepped from event to event. Times are microseconds.
import TinyQueue from "tinyqueue";
import { UserError } from "../host/errors.ts";
import type { Policy } from "../policy/policy.ts";
import { STF_PERIOD_MS } from "../spec/abi.ts";
import { isAccepted, LIMITS, type Scenario, type ScenarioTask } from "../spec/scenario.ts";
import { type Ranked, scoreOf, toMs, verdictOf } from "./ranking.ts";
import { extend, ORDINARY, type Outcome, type Slice, type TaskLife, type Timeline } from "./timeline.ts";
import { WaitQueue } from "./wait-queue.ts";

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
  Deadline,
  Start,
  Wake,
}

interface Pending {
  at: number;
  alarm: Alarm;
  task: Process;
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
}

class Machine {
  private readonly scenario: Scenario;
  private readonly policy: Policy;
  private readonly originMs: number;
  private readonly delays: Delays;
  private readonly timeline: Timeline = { tasks: [], slices: [] };
  private readonly waiting = new WaitQueue<Process>();
  private readonly alarms = new TinyQueue<Pending>(
    [],
    (a, b) => a.at - b.at || a.alarm - b.alarm || a.task.index - b.task.index,
  );
  private chosen: Process | undefined;
  private last: Slice | undefined;
  private chosenSlice: Slice | undefined;
  private news = false;
  private now = 0;
  private calls = 0;
  private unfinished: number;
  private periodEnd = 0;
  private reserveLeft = 0;

  constructor(scenario: Scenario, policy: Policy, { originMs = 0, delays = IDEAL }: Conditions) {
    this.scenario = scenario;
    this.policy = policy;
    this.originMs = originMs;
    this.delays = delays;
    this.unfinished = scenario.tasks.length;
    scenario.tasks.forEach((plan, index) => {
      const declared = { deadlineMs: plan.deadlineS * 1000, runtimeMs: plan.runtimeMs, calledAtMs: 0 };
      const life: TaskLife = { name: plan.name, ...declared, start: 0, end: 0, cpu: 0, outcome: "unfinished" };
      const task = {
        ...declared,
        callOrder: 0,
        score: 0,
        index,
        plan,
        life,
        step: 0,
        spun: 0,
        stepEnd: 0,
        sliceEnd: 0,
      };
      this.timeline.tasks.push(life);
      this.alarms.push({ at: plan.startMs * 1000, alarm: Alarm.Start, task });
    });
  }

  run(): Timeline {
    for (let events = 0; this.unfinished > 0; events++) {
      if (events > LIMITS.events) {
        const cause = `scenario "${this.scenario.name}" is over the limit of ${LIMITS.events} events`;
        throw new UserError(cause, "Shorten its tasks, or lengthen its quantum.");
      }
      const next = this.alarms.peek();
      if (next && next.at <= this.now) this.ring(this.alarms.pop() as Pending);
      else if (this.chosen || this.waiting.size > 0) this.share(next?.at ?? Infinity);
      else this.now = next?.at ?? this.now;
    }
    return this.timeline;
  }

  private ring({ alarm, task }: Pending): void {
    if (task.life.outcome !== "unfinished") return;
    if (alarm === Alarm.Deadline) this.judge(task);
    else if (alarm === Alarm.Wake) this.enqueue(task);
    else this.start(task);
  }

  private start(task: Process): void {
    task.life.start = this.now;
    task.life.calledAtMs = task.calledAtMs = this.originMs + toMs(this.now);
    if (!isAccepted(task.plan)) {
      this.finish(task, "refused");
      return;
    }
    task.callOrder = this.calls++;
    this.alarms.push({ at: this.now + task.deadlineMs * 1000, alarm: Alarm.Deadline, task });
    this.enqueue(task);
    this.now += this.delays.overhead();
  }

  private enqueue(task: Process): void {
    task.score = scoreOf(this.policy, task, toMs(task.life.cpu));
    this.waiting.add(task);
    this.news = true;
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
    const old = this.chosen;
    const quantum = this.scenario.quantumMs * 1000;
    if (old && !this.news && old.life.cpu < old.sliceEnd) return old;
    const best = this.waiting.first();
    if (old && (!best || scoreOf(this.policy, old, toMs(old.life.cpu)) <= best.score)) {
      if (old.sliceEnd <= old.life.cpu)
        old.sliceEnd += (Math.floor((old.life.cpu - old.sliceEnd) / quantum) + 1) * quantum;
      this.news = false;
      return old;
    }
    const task = best as Process;
    this.waiting.remove(task);
    if (old) this.enqueue(old);
    if (old && this.chosenSlice?.task === old.index) this.chosenSlice.preempted = true;
    this.news = false;
    this.chosen = task;
    task.sliceEnd = toMs(task.life.cpu) * 1000 + quantum;
    return task;
  }

  private runTask(task: Process, until: number): void {
    const { life } = task;
    if (!this.takeSteps(task)) return;
    // Alone, its quanta change nothing.
    const sliceEnd = this.waiting.size > 0 ? task.sliceEnd : Infinity;
    life.cpu += this.pass(
      task.index,
      Math.min(until - this.now, Math.min(sliceEnd, task.stepEnd, task.runtimeMs * 1000) - life.cpu),
    );
    this.chosenSlice = this.last;
    if (!this.judge(task)) this.takeSteps(task);
  }

  /** A task needs the CPU even to go to sleep or to exit. Returns whether it is now spinning. */
  private takeSteps(task: Process): boolean {
    while (task.life.cpu >= task.stepEnd) {
      const step = task.plan.steps[task.step++];
      if (!step) {
        task.stepEnd = Infinity;
      } else if (step.kind === "exit") {
        this.finish(task, "exited");
        return false;
      } else if (step.kind === "spin") {
        task.spun += step.ms * 1000;
        task.stepEnd = task.spun >= task.runtimeMs * 1000 ? Infinity : task.spun + this.delays.spin();
      } else if (step.ms > 0) {
        this.alarms.push({ at: (toMs(this.now) + step.ms) * 1000 + this.delays.wake(), alarm: Alarm.Wake, task });
        this.chosen = undefined;
        return false;
      }
    }
    return true;
  }

  private judge(task: Process): boolean {
    const verdict = verdictOf(task, toMs(task.life.cpu), Math.floor((this.now - task.life.start) / 1000));
    if (verdict !== "alive") this.finish(task, verdict);
    return verdict !== "alive";
  }

  private finish(task: Process, outcome: Outcome): void {
    task.life.outcome = outcome;
    task.life.end = this.now;
    this.unfinished--;
    this.waiting.remove(task);
    if (this.chosen === task) this.chosen = undefined;
    if (outcome !== "refused") this.news = true;
    this.now += this.delays.overhead();
  }

  private pass(who: number, time: number): number {
    this.last = extend(this.timeline.slices, this.last, who, this.now, this.now + time);
    this.now += time;
    return time;
  }
}
