// One of the policy's tasks: its times, its score and its end, as kernel/rules.c has them.
import { MS, SECOND, TICK } from "./machine.js";

const inMs = (time) => Math.trunc(time / MS);
const within100 = (value) => Math.min(Math.max(value, 0), 100);

export class Member {
  killed = false;
  enqueued = false;
  ticked = 0;
  sleptBefore = 0;
  asleepSince = 0;
  chosenAt = 0;
  /** For groups.js. */
  charged = 0;
  clock = 0;
  credit = 0;
  placed = false;

  constructor(scheduler, process, args) {
    this.scheduler = scheduler;
    this.switches = scheduler.switches;
    this.fault = scheduler.switches.fault;
    this.process = process;
    this.args = args;
    const last = this.switches.calls === "two-deadlines" ? 1 : 0;
    this.firstDeadline = this.fromSeconds(args[0]);
    this.deadline = this.fromSeconds(args[last]);
    this.runtime = args[last + 1] * ({ "runtime-as-seconds": SECOND, "runtime-as-ticks": TICK }[this.fault] ?? MS);
    this.joined = scheduler.machine.now;
    this.called = scheduler.wall;
    this.cpuBefore = process.cpu;
    this.firstScore = this.freshScore();
  }

  fromSeconds(seconds) {
    if (this.fault === "deadline-us-in-32-bits") return Math.imul(seconds, 1e6) * 1000;
    return seconds * (this.fault === "deadline-as-ms" ? MS : SECOND);
  }

  get entered() {
    return this.scheduler.walks ? this.process.fair : this.process.inClass;
  }

  get runnable() {
    return this.process.queued && this.entered;
  }

  get slept() {
    return this.sleptBefore + (this.asleepSince && this.scheduler.machine.now - this.asleepSince);
  }

  get used() {
    const ran = this.switches.counts === "ticks" ? this.ticked : this.process.cpu - this.cpuBefore;
    switch (this.fault) {
      case "waiting-charged":
        return this.scheduler.machine.now - this.joined - this.slept;
      case "sleep-charged":
        return ran + this.slept;
      case "last-tick-charged":
        return Math.min(ran, TICK);
      case "time-before-call-charged":
        return ran + this.cpuBefore;
      case "used-ns-in-32-bits":
        return ran >>> 0;
      default:
        return ran;
    }
  }

  get remaining() {
    const left = this.runtime - this.used;
    if (this.fault === "remaining-ns-in-32-bits") return left | 0;
    return this.fault === "remaining-us-in-32-bits" ? ((left / 1000) | 0) * 1000 : left;
  }

  get elapsed() {
    const time = this.scheduler.wall - this.called;
    return this.fault === "elapsed-ns-in-32-bits" ? time >>> 0 : time;
  }

  get timeLeft() {
    return this.deadline - this.elapsed;
  }

  unboundedValue(time) {
    return Math.trunc((100 * inMs(this.deadline - time)) / Math.max(inMs(this.deadline - this.firstDeadline), 1));
  }

  freshScore() {
    const work = this.remaining * (this.fault === "score-mixes-units" ? 1000 : 1);
    switch (this.switches.order) {
      case "stf":
        return this.deadline - work;
      case "llf":
        return this.timeLeft - work;
      case "edf":
        return this.timeLeft;
      case "lrt":
        return work;
      case "rm":
        return this.deadline;
      case "ltf": {
        const scaled = 1000 * inMs(this.timeLeft);
        return Math.trunc((this.fault === "time-left-overflows" ? scaled | 0 : scaled) / Math.max(inMs(work), 1));
      }
      default:
        return -within100(this.unboundedValue(this.elapsed + work));
    }
  }

  /** The least runs. */
  get score() {
    const score = this.fault === "score-once" ? this.firstScore : this.freshScore();
    if (this.fault === "score-ns-in-32-bits") return score | 0;
    return this.fault === "opposite-order" ? -score : score;
  }

  get result() {
    const value = this.unboundedValue(this.elapsed + (this.fault === "result-adds-remaining" ? this.remaining : 0));
    if (this.fault === "result-unbounded") return value;
    return this.fault === "result-rises" ? 100 - within100(value) : within100(value);
  }

  get exhausted() {
    if (this.switches.ends === "none" || this.fault === "no-runtime-end") return false;
    return this.remaining <= 0 && (this.enqueued || this.fault !== "budget-on-enqueue");
  }

  get spared() {
    const { chosen, machine } = this.scheduler;
    switch (this.fault) {
      case "spared-running":
        return this.runnable && this === chosen;
      case "spared-waiting":
        return this.runnable && this !== chosen && this.process !== machine.current;
      case "spared-asleep":
        return !this.runnable;
      case "spared-once-run":
        return this.used > 2 * TICK;
      default:
        return this.fault === "no-deadline-end";
    }
  }

  get late() {
    const { ends, clock } = this.switches;
    if (this.spared) return false;
    if (ends === "ltf") return this.timeLeft < this.remaining;
    return ends === "standard" && (clock === "seconds-past" ? this.timeLeft < 0 : this.timeLeft <= 0);
  }
}
