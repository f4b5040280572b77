// The system calls of the matrix's kernel, for the process that has the CPU.
import { Crash } from "./machine.js";

const [SET, GET, RESULT] = [451, 452, 453];
const [EINVAL, ENOSYS] = [22, 38];

/** In place of an array of words: a pointer to nothing. */
export const UNMAPPED = "unmapped";

export class SystemCalls {
  lastCall = [0, 0, 0];

  constructor(scheduler) {
    this.scheduler = scheduler;
    this.machine = scheduler.machine;
    this.switches = scheduler.switches;
    this.fault = scheduler.fault;
    this.refused = this.switches.einval === "positive" ? EINVAL : -EINVAL;
  }

  /** A pointer is an array of words, 0 or UNMAPPED. */
  call(number, ...args) {
    if (this.fault === "calls-missing") return -ENOSYS;
    if (number === SET) return this.set(args.map((arg) => (typeof arg === "number" ? arg : 0x1000)));
    if (number === GET) return this.get(typeof args[0] === "number" && args[0] ? UNMAPPED : args[0]);
    return number === RESULT ? this.result() : -ENOSYS;
  }

  runtimeFits(runtime, deadline) {
    const most = deadline * (this.fault === "check-mixes-units" ? 1 : 1000);
    if (runtime <= 0 && this.fault !== "accepts-negative-runtime") return false;
    if (runtime === most) return this.fault !== "refuses-full-runtime";
    return runtime < most || this.fault === "accepts-long-runtime";
  }

  valid([first, second, third]) {
    const holds = (condition, fault) => condition || this.fault === fault;
    if (this.switches.calls === "standard") return first > 0 && this.runtimeFits(second, first);
    if (this.switches.calls === "groups")
      return (
        holds(/[A-Z]/.test(String.fromCharCode(first)), "accepts-any-group") && holds(second > 0, "accepts-any-member")
      );
    return (
      holds(first > 0, "accepts-any-first-deadline") &&
      holds(first < second, "accepts-swapped-deadlines") &&
      this.runtimeFits(third, second)
    );
  }

  set([first = 0, second = 0, third = 0]) {
    const args = [this.switches.calls === "groups" ? (first << 24) >> 24 : first, second, third];
    if (!this.valid(args)) return this.refused;
    this.lastCall = args;
    this.scheduler.join(this.machine.current, args);
    return 0;
  }

  get(words) {
    const { fault } = this;
    const args = fault === "getter-gives-last-call" ? this.lastCall : (this.machine.current.member?.args ?? [0, 0, 0]);
    const fields = args.slice(0, this.switches.calls === "two-deadlines" ? 3 : 2);
    if (fault === "getter-swaps-fields") fields.splice(0, 2, args[1], args[0]);
    if (fault === "getter-gives-ms") fields[0] = Math.imul(fields[0], 1000);
    if (!words) return this.refused;
    if (fault === "getter-fills-nothing") return 0;
    if (words === UNMAPPED && fault === "getter-writes-through")
      throw new Crash("BUG: unable to handle page fault for address: 00001000");
    if (words === UNMAPPED) return this.refused;
    if (fault === "getter-takes-pointers") {
      words[0] = fields[0];
      return this.refused;
    }
    words.splice(0, fields.length, ...fields);
    return fault === "getter-returns-junk" ? 4096 + 4 * fields.length : 0;
  }

  result() {
    if (this.switches.calls !== "two-deadlines" || this.fault === "result-missing") return -ENOSYS;
    return this.machine.current.member?.result ?? this.refused;
  }

  /** sched_setscheduler, to a policy that Linux does not have. */
  enter(policy, priority) {
    const process = this.machine.current;
    if (policy !== this.scheduler.entryPolicy || priority !== 0 || !process.member) return -EINVAL;
    process.policy = policy;
    this.scheduler.setClass(process);
    return 0;
  }
}
