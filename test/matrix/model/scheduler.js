// The student's scheduler: the hooks of kernel/stf.c, and the choice of kernel/choice.c, walk.c and class.c.
import { competes, walks } from "../designs.js";
import { Shares } from "./groups.js";
import { Crash, MS, SECOND, SIGKILL, TICK } from "./machine.js";
import { Member } from "./rules.js";

/** In a booted kernel, the wall clock's seconds begin 70 ms after the guest's. */
const WALL_PHASE = 930 * MS;
/** And its jiffies reach a multiple of 100 after 100 ms. */
const JIFFIES_PHASE = 90;
const isRunnable = (member) => member.runnable;

export class Scheduler {
  members = [];
  chosen = undefined;
  choices = 0;
  period = -1;
  undecided = false;
  wasCfsTime = false;

  constructor(machine, switches) {
    this.machine = machine;
    this.switches = switches;
    this.fault = switches.fault;
    this.walks = walks(switches);
    this.competes = competes(switches);
    /** Among the priorities of real-time tasks. */
    this.rank = switches.design === "above-rt" ? 100 : 0.5;
    this.entryPolicy = { "policy-4": 4, "policy-8": 8 }[switches.design];
    this.periodTicks = { "100ms": 10, "250ms": 25 }[switches.decides];
    this.shares = new Shares(switches.fault);
  }

  get wall() {
    const { now } = this.machine;
    return this.switches.clock === "nanoseconds" ? now : Math.floor((now + WALL_PHASE) / SECOND) * SECOND;
  }

  get jiffies() {
    return this.machine.jiffies + JIFFIES_PHASE;
  }

  join(process, args) {
    this.forget(process);
    process.member = new Member(this, process, args);
    this.members.push(process.member);
    if (this.walks) this.members.sort((a, b) => a.process.pid - b.process.pid);
    this.setClass(process);
  }

  setClass(process) {
    if (!this.walks && process.policy === (this.entryPolicy ?? process.policy) && this.rank > process.priority)
      process.inClass = true;
    this.machine.needsSchedule ||= process.member.entered;
  }

  forked(child, parent) {
    if (!parent?.member || this.switches.child !== "inherits") {
      child.policy = 0;
      return;
    }
    this.join(child, parent.member.args);
    child.member.called = parent.member.called;
  }

  forget({ member }) {
    if (!member) return;
    this.members.splice(this.members.indexOf(member), 1);
    if (this.chosen === member) this.chosen = undefined;
  }

  fellAsleep({ member }) {
    if (member) member.asleepSince = this.machine.now;
  }

  woken({ member, inClass }) {
    if (!member) return;
    member.sleptBefore = member.slept;
    member.asleepSince = 0;
    member.enqueued = true;
    if (inClass) this.members.push(...this.members.splice(this.members.indexOf(member), 1));
    this.machine.needsSchedule ||= this.switches.decides !== "schedule";
  }

  get inCfsTime() {
    const { jiffies } = this;
    switch (this.switches.cfs) {
      case "5-percent":
        return jiffies % 100 < 5;
      case "100ms":
        return jiffies % 20 >= 10;
      case "250ms":
        return jiffies % 50 >= 25;
      default:
        return false;
    }
  }

  get periodNow() {
    return Math.floor(this.jiffies / this.periodTicks);
  }

  get decisionDue() {
    return !this.periodTicks || this.periodNow !== this.period;
  }

  tick({ member }) {
    if (this.members.length === 0) return;
    if (member) member.ticked += TICK;
    const { inCfsTime } = this;
    if (inCfsTime || this.wasCfsTime || (this.switches.decides !== "schedule" && this.decisionDue))
      this.machine.needsSchedule = true;
    this.wasCfsTime = inCfsTime;
  }

  reap() {
    if (this.members.length === 0 || !this.decisionDue) return;
    if (this.periodTicks) this.period = this.periodNow;
    this.undecided = true;
    let victims;
    for (const member of this.members) {
      if (member.killed || !member.entered) continue;
      member.killed = member.exhausted || member.late;
      member.enqueued = false;
      if (member.killed) victims = [...(victims ?? []), member];
    }
    for (const { process } of victims ?? []) this.machine.kill(process, this.switches.kill === "exit" ? 0 : SIGKILL);
  }

  /** Each call counts as one choice. */
  cfsHasTurn() {
    this.choices++;
    if (this.fault === "ordinary-first") return true;
    if (this.switches.cfs === "3-in-10") return this.choices % 10 < 3;
    return this.switches.cfs === "1-in-2" ? this.choices % 2 === 1 : this.inCfsTime;
  }

  /** Who runs, given the choices of the real-time class and of CFS. */
  pick(realTime, fair) {
    this.machine.uncharged = undefined;
    const other = realTime ?? fair;
    if (realTime?.priority > this.rank || (realTime && this.walks) || !this.members.some(isRunnable)) return other;
    if (this.walks) return this.overrule(fair);
    return this.cfsHasTurn() && other ? other : this.choose();
  }

  overrule(next) {
    if (this.fault === "pick-ignored") return next;
    const cfsTurn = this.cfsHasTurn();
    if (cfsTurn && (this.competes || !next.member)) return next;
    const process = (cfsTurn && this.machine.leftmost(true)) || this.choose();
    if (process !== next && this.fault === "pick-corrupts-cfs")
      throw new Crash("BUG: kernel NULL pointer dereference, address: 00000000");
    if (this.switches.design === "walk-uncharged") this.machine.uncharged = process;
    return process;
  }

  choose() {
    for (const member of this.members) if (member.killed && member.runnable) return member.process;
    if (!this.chosen?.runnable || (this.undecided && this.fault !== "no-preemption")) {
      this.chosen = this.chooseAfresh();
      this.chosen.chosenAt = this.machine.now;
      this.undecided = false;
    }
    return this.chosen.process;
  }

  chooseAfresh() {
    const { members, switches } = this;
    if (this.fault === "first-candidate") return members.find(isRunnable);
    if (this.fault === "last-candidate") return members.findLast(isRunnable);
    if (switches.order === "clocks") return this.shares.byClock(members);
    if (switches.order === "slices") return this.shares.bySlice(members, this.chosen);
    let best;
    let least = Infinity;
    for (const member of members) {
      if (!member.runnable) continue;
      const { score } = member;
      if (score < least || (score === least && this.winsTie(member, best))) {
        best = member;
        least = score;
      }
    }
    return best;
  }

  winsTie(member, best) {
    const { tie } = this.switches;
    if (tie === "turns") return member.chosenAt < best.chosenAt;
    return tie === "last" || (tie === "stays" && member === this.chosen);
  }
}
