// One CPU with a tick, timers, real-time tasks and a simple CFS. Times are nanoseconds.
//
// A process is a generator. It yields what it waits for: `cpu` or `wall` to spin until that clock reads so, `wakeAt` to
// sleep, or nothing, where it may only be preempted. What it returns is its wait status.

export const MS = 1e6;
export const SECOND = 1e9;
export const TICK = 10 * MS;
export const SIGKILL = 9;

/** How far ahead of the others CFS puts a task that wakes, and how far ahead it must be to preempt. */
const SLEEPER_BONUS = 3 * MS;
const WAKEUP_GRANULARITY = MS;

export class Crash extends Error {}

class Process {
  /** Above 0 for a real-time task. */
  priority = 0;
  policy = 0;
  /** It is in the policy's class, and so neither in CFS nor real-time. */
  inClass = false;
  queued = true;
  cpu = 0;
  vruntime = 0;
  untilCpu = 0;
  untilWall = 0;
  wakeAt = Infinity;
  /** The wait status with which it ends when it next runs. */
  doom = undefined;
  status = undefined;
  endedAt = 0;
  member = undefined;
  /** Told of each stretch in which it spins. */
  onRun = undefined;

  constructor(pid, parent, body) {
    this.pid = pid;
    this.parent = parent;
    this.steps = body(this);
  }

  get fair() {
    return this.priority === 0 && !this.inClass;
  }
}

export class Machine {
  now = SECOND / 2;
  jiffies = this.now / TICK;
  /** Those that live, in the order of their pids. */
  processes = [];
  current = undefined;
  needsSchedule = true;
  minVruntime = 0;
  /** The process whose vruntime stands still. */
  uncharged = undefined;
  nextPid = 20;
  nextWake = Infinity;
  /** The student's scheduler. */
  scheduler = undefined;

  spawn(body) {
    const parent = this.current;
    const child = new Process(this.nextPid++, parent, body);
    child.priority = parent?.priority ?? 0;
    child.policy = parent?.policy ?? 0;
    child.vruntime = this.minVruntime + SLEEPER_BONUS;
    this.processes.push(child);
    this.scheduler.forked(child, parent);
    this.mayPreempt(child);
    return child;
  }

  setPriority(process, priority) {
    if (priority === 0) process.vruntime = this.minVruntime;
    process.priority = priority;
    this.needsSchedule = true;
  }

  kill(process, status = SIGKILL) {
    process.doom ??= status;
    this.wake(process);
  }

  wake(process) {
    if (process.queued || process.status !== undefined) return;
    process.queued = true;
    process.wakeAt = Infinity;
    process.vruntime = Math.max(process.vruntime, this.minVruntime - SLEEPER_BONUS);
    this.mayPreempt(process);
  }

  mayPreempt(process) {
    const { current } = this;
    this.scheduler.woken(process);
    if (!current) this.needsSchedule = true;
    else if (process.fair && current.fair)
      this.needsSchedule ||= current.vruntime - process.vruntime > WAKEUP_GRANULARITY;
    else this.needsSchedule ||= this.rankOf(process) > this.rankOf(current);
  }

  rankOf(process) {
    return process.inClass ? this.scheduler.rank : process.priority;
  }

  /** What CFS would run, of all its tasks or of those that are not the policy's. */
  leftmost(onlyOrdinary = false) {
    let first;
    for (const each of this.processes) {
      if (!each.queued || !each.fair || (onlyOrdinary && each.member)) continue;
      if (!first || each.vruntime < first.vruntime) first = each;
    }
    return first;
  }

  schedule() {
    this.scheduler.reap();
    let realTime;
    for (const each of this.processes)
      if (each.queued && !each.inClass && each.priority > (realTime?.priority ?? 0)) realTime = each;
    this.current = this.scheduler.pick(realTime, this.leftmost());
    this.needsSchedule = false;
  }

  /** Until the process that `body` makes has ended. */
  run(body, priority) {
    const first = this.spawn(body);
    first.priority = priority;
    while (first.status === undefined) {
      if (this.needsSchedule) this.schedule();
      const { current } = this;
      if (current?.doom !== undefined) this.end(current, current.doom);
      else if (current && (current.cpu >= current.untilCpu || this.now >= current.untilWall)) this.step(current);
      else this.advance(current);
    }
  }

  step(process) {
    const { done, value } = process.steps.next();
    if (done) return this.end(process, value ?? 0);
    const spins = value !== undefined && value.wakeAt === undefined;
    process.untilCpu = spins ? (value.cpu ?? Infinity) : 0;
    process.untilWall = spins ? (value.wall ?? Infinity) : 0;
    if (!(value?.wakeAt > this.now)) return;
    process.wakeAt = value.wakeAt;
    process.queued = false;
    this.nextWake = Math.min(this.nextWake, value.wakeAt);
    this.scheduler.fellAsleep(process);
    this.needsSchedule = true;
  }

  end(process, status) {
    process.status = status;
    process.endedAt = this.now;
    process.queued = false;
    this.processes.splice(this.processes.indexOf(process), 1);
    this.scheduler.forget(process);
    process.parent?.onChildEnd?.();
    this.current = undefined;
    this.needsSchedule = true;
  }

  /** To the next event. An idle CPU has no tick. */
  advance(process) {
    const from = this.now;
    if (!process && this.nextWake === Infinity) throw new Error("every process of the model sleeps for ever");
    this.now = process
      ? Math.min(this.nextWake, (this.jiffies + 1) * TICK, process.untilWall, from + process.untilCpu - process.cpu)
      : this.nextWake;
    if (process) this.charge(process, from);
    if (this.now >= (this.jiffies + 1) * TICK) this.tick(process);
    if (this.now < this.nextWake) return;
    this.nextWake = Infinity;
    for (const each of this.processes) {
      if (each.wakeAt <= this.now) this.wake(each);
      this.nextWake = Math.min(this.nextWake, each.wakeAt);
    }
  }

  charge(process, from) {
    process.cpu += this.now - from;
    process.onRun?.(from, this.now);
    if (!process.fair) return;
    if (process !== this.uncharged) process.vruntime += this.now - from;
    this.minVruntime = Math.max(this.minVruntime, this.leftmost().vruntime);
  }

  tick(process) {
    this.jiffies = Math.floor(this.now / TICK);
    if (!process) return;
    // A slice of CFS is shorter than a tick.
    if (process.fair)
      this.needsSchedule ||= this.processes.some((each) => each !== process && each.queued && each.fair);
    this.scheduler.tick(process);
  }
}
