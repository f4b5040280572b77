// A job of the grader's own program, as templates/guest/caller/main.c runs it.
import { UNMAPPED } from "./calls.js";
import { inUs } from "./guest.js";
import { MS } from "./machine.js";

const numbersIn = (list) => list.split(",").map(Number);
const inMs = (time) => Math.trunc(time / MS);

export class CallerRun {
  said = [];

  constructor(guest, job) {
    const [, what, numbers, ...lists] = job.argv;
    const [set, get, policy, priority] = numbersIn(numbers);
    this.guest = guest;
    this.machine = guest.machine;
    this.kernel = guest.kernel;
    this.job = job;
    this.what = what;
    this.calls = { set, get, entry: policy ? { policy, priority } : undefined };
    this.lists = lists;
  }

  say(...words) {
    this.said.push(words.join(" "));
  }

  join(list) {
    return this.guest.join(this.calls, numbersIn(list));
  }

  sayParams(name) {
    const words = [-1, -1, -1, -1];
    const result = this.kernel.call(this.calls.get, words);
    this.say(name, result, ...words);
  }

  spawn(body, ...args) {
    return this.machine.spawn(() => body.apply(this, args));
  }

  *reap(child) {
    while (child.status === undefined) yield* this.guest.awaitChild(Infinity);
    return child.status;
  }

  apart(body, ...args) {
    return this.reap(this.spawn(body, ...args));
  }

  *roundTrip() {
    if (this.lists[1]) this.say("refusal", yield* this.join(this.lists[1]));
    this.say("set", yield* this.join(this.lists[0]));
    this.sayParams("round-trip");
    if (this.lists[1] && (yield* this.join(this.lists[1]))) this.sayParams("after-refusal");
  }

  *tryList(list) {
    this.say(list, yield* this.join(list));
  }

  *findEntry() {
    if ((yield* this.join(this.lists[0])) || this.machine.current.policy) return;
    for (let policy = 4; policy < 64; policy++) {
      if (this.kernel.enter(policy, 0)) continue;
      yield;
      this.say("entry", policy, 0);
      return;
    }
  }

  *badPointer(name, pointer) {
    yield;
    this.say(name, this.kernel.call(this.calls.get, pointer));
  }

  *beChild() {
    yield;
    this.sayParams("child");
  }

  *haveChild() {
    yield* this.join(this.lists[0]);
    yield* this.apart(this.beChild);
  }

  *joinAndSleep() {
    yield* this.join(this.lists[0]);
    yield { wakeAt: this.machine.now + 50 * MS };
  }

  *standBy() {
    const caller = this.spawn(this.joinAndSleep);
    yield { wakeAt: this.machine.now + 20 * MS };
    this.sayParams("bystander");
    yield { wall: this.machine.now + 200 * MS };
    yield* this.reap(caller);
  }

  *takeShare(wall) {
    yield { wall };
    this.say("share", inMs(this.machine.current.cpu));
  }

  *askResults() {
    const { machine } = this;
    const [list, call, ...pauses] = this.lists;
    const zero = machine.now;
    if (yield* this.join(list)) return;
    for (const [sleepMs, spinMs = 0] of pauses.map(numbersIn)) {
      yield { wakeAt: machine.now + sleepMs * MS };
      yield { wall: machine.now + spinMs * MS };
      const result = this.kernel.call(Number(call), 0);
      this.say("result", inMs(machine.now - zero), result, inMs(machine.current.cpu));
    }
  }

  *main() {
    const { what, machine } = this;
    machine.setPriority(machine.current, 0);
    if (what === "find") yield* this.apart(this.roundTrip);
    else if (what === "refusals" || what === "accepted")
      for (const list of this.lists) yield* this.apart(this.tryList, list);
    else if (what === "entry") yield* this.apart(this.findEntry);
    else if (what === "pointers") {
      yield* this.apart(this.badPointer, "get-null", 0);
      yield* this.apart(this.badPointer, "get-unmapped", UNMAPPED);
    } else if (what === "family") {
      this.say("bystander-status", yield* this.apart(this.standBy));
      yield* this.apart(this.haveChild);
    } else if (what === "sharing") {
      this.spawn(this.takeShare, machine.now + 600 * MS);
      this.spawn(this.takeShare, machine.now + 600 * MS);
    } else yield* this.apart(this.askResults);
  }

  *runner() {
    const { guest, machine } = this;
    const zero = machine.now;
    const limit = zero + this.job.limitMs * MS;
    guest.record(`zero ${inUs(zero)}`);
    const first = this.spawn(this.main);
    yield* guest.awaitChild(limit);
    if (first.status !== undefined) {
      guest.record(`status ${first.status}`);
      guest.record(`ended ${first.pid} at ${inUs(machine.now - zero)}`);
    }
    // Orphans are the runner's to wait for.
    for (const orphan of machine.processes.slice(1)) orphan.parent = machine.current;
    while (machine.processes.length > 1 && machine.now < limit) yield* guest.awaitChild(limit);
    if (machine.processes.length > 1) guest.record("cut");
    yield* guest.killAll();
    for (const line of this.said) guest.record(`out ${line}`);
  }
}
