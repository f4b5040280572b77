// What the guest's programs share: joining, waiting for children, and the record.

import { SystemCalls } from "./calls.js";
import { Machine, MS, SECOND } from "./machine.js";
import { Scheduler } from "./scheduler.js";

/** About what a system call with a printk costs. */
const CALL_TIME = MS / 20;

export const inUs = (time) => Math.round(time / 1000);

export class Guest {
  lines = [];

  constructor(switches) {
    this.machine = new Machine();
    this.machine.scheduler = new Scheduler(this.machine, switches);
    this.kernel = new SystemCalls(this.machine.scheduler);
  }

  record(line) {
    this.lines.push(`guest: ${line}\n`);
  }

  *join({ set, entry }, args) {
    yield { cpu: this.machine.current.cpu + CALL_TIME };
    let result = this.kernel.call(set, ...args);
    yield;
    if (result === 0 && entry) result = this.kernel.enter(entry.policy, entry.priority);
    yield;
    return result;
  }

  /** Sleeps until a child ends, or until this time. */
  *awaitChild(wakeAt) {
    const me = this.machine.current;
    me.onChildEnd = () => this.machine.wake(me);
    yield { wakeAt };
    me.onChildEnd = undefined;
  }

  /** As the runner ends each job. */
  *killAll() {
    const { machine } = this;
    const limit = machine.now + 30 * SECOND;
    for (const process of machine.processes) if (process !== machine.current) machine.kill(process);
    while (machine.processes.length > 1 && machine.now < limit) yield* this.awaitChild(machine.now + 50 * MS);
  }
}
