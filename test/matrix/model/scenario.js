// A scenario job, as templates/guest/runner/scenario.c runs it under a kernel that stf did not build.
import { maxRuns } from "../../../src/guest/jobs/plan.ts";
import { inUs } from "./guest.js";
import { MS, SECOND } from "./machine.js";

const WAITING_PRIORITY = 40;
const [REFUSED, GAVE_UP] = [3 << 8, 9 << 8];
/** The runner wakes this often, its own work included. */
const ROUND = 46.22 * MS;
/** A task that is off the CPU for no longer than this does not notice. */
const GAP = 0.6 * MS;
const OVERTIME = 100 * MS;

export class ScenarioRun {
  stretches = [];
  lastRun = undefined;
  over = undefined;

  constructor(guest, calls, job) {
    this.guest = guest;
    this.machine = guest.machine;
    this.calls = calls;
    this.job = job;
    this.zero = SECOND;
    this.giveUpAt = this.zero + job.limitMs * MS + OVERTIME;
    this.fates = job.scenario.tasks.map(() => ({}));
  }

  see(who, from, to) {
    if (this.lastRun?.who === who && from - this.lastRun.to <= GAP) this.lastRun.to = to;
    else {
      this.lastRun = { word: "ran", who, from, to };
      this.stretches.push(this.lastRun);
    }
  }

  watch(process, who) {
    process.onRun = (from, to) => this.see(who, Math.max(from, this.zero), Math.max(to, this.zero));
  }

  *task(me, index) {
    const { machine, job, zero } = this;
    const { startMs, args, steps } = job.scenario.tasks[index];
    const fate = this.fates[index];
    me.priority = WAITING_PRIORITY;
    if (startMs >= job.scenario.durationMs) return 0;
    if (job.spentMs?.[index]) {
      machine.setPriority(me, 0);
      yield { cpu: me.cpu + job.spentMs[index] * MS };
      machine.setPriority(me, WAITING_PRIORITY);
    }
    yield { wakeAt: zero + startMs * MS + index };
    machine.setPriority(me, 0);
    yield;
    fate.cpuAtCall = me.cpu;
    fate.called = machine.now;
    fate.result = yield* this.guest.join(this.calls, args);
    if (fate.result) return REFUSED;
    this.watch(me, index);
    return yield* this.followSteps(me, index, steps, fate.called - zero - startMs * MS);
  }

  *followSteps(me, index, steps, callLag) {
    const { machine } = this;
    let cpu = me.cpu;
    for (const { kind, ms } of [...steps, { kind: "spin", ms: Infinity }]) {
      this.see(index, machine.now, machine.now);
      if (machine.now >= this.giveUpAt) break;
      if (kind === "exit") return 0;
      if (kind === "spin") {
        cpu += ms * MS;
        yield { cpu, wall: this.giveUpAt };
      } else if (ms > 0) {
        const wakeAt = (Math.round(machine.now / MS) + ms) * MS + callLag + MS / 10;
        this.stretches.push({ word: "slept", who: index, from: machine.now, to: wakeAt });
        yield { wakeAt };
      }
    }
    return GAVE_UP;
  }

  *background(me, index) {
    this.machine.setPriority(me, 0);
    yield { wakeAt: this.zero + ((this.job.backgroundFromMs ?? 0) - 1) * MS };
    this.watch(me, -1 - index);
    yield { wall: this.giveUpAt };
    return GAVE_UP;
  }

  /** Notes the deaths so far, and counts the tasks that are unaccounted for. */
  alive() {
    for (const fate of this.fates) fate.ended = ![undefined, GAVE_UP].includes(fate.process.status);
    return this.fates.filter(({ ended }) => !ended).length;
  }

  *watchDeaths(limit) {
    const { machine } = this;
    while (this.alive() > (this.job.survivors ?? 0) && machine.now < limit && machine.processes.length > 1)
      yield* this.guest.awaitChild(Math.min(machine.now + ROUND, limit));
  }

  *runner() {
    const { machine, job } = this;
    const { background, durationMs } = job.scenario;
    for (const [index, fate] of this.fates.entries()) fate.process = machine.spawn((me) => this.task(me, index));
    for (let index = 0; index < background; index++) machine.spawn((me) => this.background(me, index));
    yield* this.watchDeaths(this.zero + job.limitMs * MS + (durationMs ? MS / 2 : 0));
    if (durationMs && this.alive() > 0) {
      this.over = machine.now;
      for (const { ended, process } of this.fates) if (!ended) machine.kill(process);
      yield* this.watchDeaths(this.over + 30 * SECOND);
    }
    yield* this.guest.killAll();
    this.report();
  }

  report() {
    const { guest, stretches } = this;
    const at = (time) => inUs(time - this.zero);
    guest.record(`zero ${inUs(this.zero)}`);
    if (this.over) guest.record(`over ${at(this.over)}`);
    for (const [index, { process, called, result, ended, cpuAtCall = 0 }] of this.fates.entries()) {
      const { pid, endedAt, status, cpu } = process;
      guest.record(`task ${index} pid ${pid}`);
      if (called) guest.record(`call ${index} at ${at(called)}`);
      if (result !== undefined) guest.record(`returned ${index} ${result}`);
      if (ended) guest.record(`death ${index} at ${at(endedAt)} status ${status} cpu ${inUs(cpu - cpuAtCall)}`);
    }
    const room = maxRuns(this.job);
    for (const { word, who, from, to } of stretches.slice(0, room))
      guest.record(`${word} ${who} ${at(from)} ${at(to)}`);
    if (stretches.length > room) guest.record("overflow");
  }
}
