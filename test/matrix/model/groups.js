// Group Fairness by virtual clocks and by slices, as kernel/groups.c has them.
import { MS } from "./machine.js";

const ROUND = 300 * MS;

function newlyUsed(member) {
  const time = member.used - member.charged;
  member.charged += time;
  return time;
}

export class Shares {
  floor = 0;
  groups = new Map();

  constructor(fault) {
    this.fault = fault;
  }

  groupOf({ args }) {
    const key = this.fault === "shares-by-task" ? 0 : args[this.fault === "shares-by-member" ? 1 : 0] & 255;
    if (!this.groups.has(key)) this.groups.set(key, { clock: 0, floor: 0 });
    return this.groups.get(key);
  }

  byClock(members) {
    for (const member of members) {
      const time = newlyUsed(member);
      member.clock += time;
      this.groupOf(member).clock += time;
    }
    let best;
    let bestGroup;
    for (const member of members) {
      if (!member.runnable) continue;
      const group = this.groupOf(member);
      if (!member.placed || this.fault !== "sleep-banks-credit") {
        group.clock = Math.max(group.clock, this.floor);
        member.clock = Math.max(member.clock, group.floor);
        member.placed = true;
      }
      if (!best || (group === bestGroup ? member.clock < best.clock : group.clock < bestGroup.clock)) {
        best = member;
        bestGroup = group;
      }
    }
    this.floor = Math.max(this.floor, bestGroup.clock);
    bestGroup.floor = Math.max(bestGroup.floor, best.clock);
    return best;
  }

  sliceOf(member, members) {
    const counted = members.filter((each) => each.runnable || this.fault === "sleepers-counted");
    const groups = counted.map((each) => this.groupOf(each));
    return ROUND / (new Set(groups).size * groups.filter((group) => group === this.groupOf(member)).length);
  }

  bySlice(members, chosen) {
    let member = chosen;
    if (member) member.credit -= newlyUsed(member);
    while (!member?.runnable || member.credit <= 0) {
      member = members[(members.indexOf(member) + 1) % members.length];
      if (member.runnable) member.credit = Math.min(member.credit, 0) + this.sliceOf(member, members);
    }
    newlyUsed(member);
    return member;
  }
}
