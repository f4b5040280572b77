// A task as the kernel's log builds it up, and how a finding names it.

import type { Policy } from "../../policy/policy.ts";
import { describeTimes, Ranked } from "../model/ranking.ts";
import type { TaskLife } from "../model/timeline.ts";

/** `usedMs` is as its last line gave it, and `life.cpu` is our own sum of its turns. */
export class Member extends Ranked {
  readonly pid: number;
  /** The log does not follow a task while it runs as real-time. */
  boosted = false;
  /** The CPUs that it may run on, if not all. */
  allowed: ReadonlySet<number> | undefined = undefined;

  constructor(policy: Policy, pid: number, index: number, life: TaskLife) {
    super(policy, index, life, index);
    this.pid = pid;
  }
}

/** `score` has the sign of Rank's. */
export function describe(task: Member, usedMs = task.usedMs, score = task.score): string {
  const { policy, own, life, pid, groupMs, ownMs } = task;
  const times = describeTimes(policy, own, usedMs, policy.order.first === "least" ? score : 0 - score);
  const clocks = policy.order.shareBy >= 0 ? `, its group's clock at ${groupMs}ms and its own at ${ownMs}ms` : "";
  return `${life.name} (pid ${pid}, ${times}${clocks})`;
}

export function nameOf({ life, pid }: Member): string {
  return `${life.name} (pid ${pid})`;
}
