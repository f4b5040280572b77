// Was this one decision of the kernel's the right one? Each gives the finding if not.

import { millis } from "../host/words.ts";
import { ALIVE, killsAtDeadline } from "../policy/description.ts";
import { type CheckName, type Finding, type Findings, LATENCY } from "./checks.ts";
import { compareRank, compareStanding } from "./ranking.ts";
import { describe, type Member, type Queue, wordsFor } from "./replay-state.ts";

/** Rules 3 and 4: `task` is given the CPU, in place of `cpu.chosen` if there is one. */
export function checkChoice(task: Member, cpu: Queue, timed: boolean): Finding | undefined {
  const old = cpu.chosen;
  const { turns } = task.policy.order;
  const waiting = cpu.waiting.first();
  if (!waiting || task.queue !== cpu || task === old)
    return { check: "log", message: `${describe(task)} is chosen, but it was not waiting` };
  // A late timer hides where a quantum ended.
  const left = timed && old ? old.sliceEndMs - old.usedMs : 0;
  const best = old && compareStanding(old, waiting) < (turns && left <= 0 ? 0 : 1) ? old : waiting;
  if (compareStanding(best, task) < 0)
    return wrongTask("least-slack", `a task was chosen ${wordsFor(task.policy).best}`, task, best);
  if (best === old) return wrongTask("ties", "the running task lost a tie", task, best);
  if (compareRank(best, task) < 0) {
    const due = turns ? "the task that has waited longest" : "the earlier deadline, or else the earlier call";
    return wrongTask("ties", `a tie did not go to ${due}`, task, best);
  }
  if (old && cpu.newsAt === undefined && left > 0)
    return wrongTask("quantum", `the running task was displaced with ${left}ms of its quantum left`, task, old);
  return undefined;
}

/** Counts the choice of this task as a case of rule 3 or of rule 4. With no rival it is neither. */
export function countChoice(findings: Findings, task: Member, rival: Member | undefined): void {
  if (rival) findings.met(compareStanding(rival, task) === 0 ? "ties" : "least-slack");
}

/** The chosen task goes on: after a new choice, or after a mere pause. */
export function checkKeep(task: Member, cpu: Queue, isChoice: boolean): Finding | undefined {
  if (task !== cpu.chosen) return { check: "log", message: `${describe(task)} goes on, but it was never chosen` };
  const best = isChoice || cpu.newsAt !== undefined ? cpu.waiting.first() : undefined;
  if (!best || compareStanding(best, task) >= 0) return undefined;
  return wrongTask("preemption", `the running task kept the CPU against ${wordsFor(task.policy).better}`, task, best);
}

/** Whether it is CPU time alone that ends the task by now, or else the passing of time. */
export function endCheck({ own, usedMs }: Pick<Member, "own" | "usedMs">): CheckName {
  return usedMs > 0 && own.verdict(usedMs, 0) !== ALIVE ? "runtime-kill" : "deadline-kill";
}

/** Rule 5, however the task ends: no end may have been due for longer than the rules allow. */
export function checkOverdue(task: Member, at: number): Finding | undefined {
  const { own, usedMs, life, policy } = task;
  const thenMs = Math.floor((at - life.start - LATENCY - 1) / 1000);
  // What it had used by then is one of these.
  const amounts = [2, 1, 0].map((less) => Math.max(0, usedMs - less));
  if (thenMs < 0 || amounts.some((used) => own.verdict(used, thenMs) === ALIVE)) return undefined;
  const limits = amounts.map((used) => own.timeLimit(used));
  const late = at - life.start - Math.min(Math.max(...limits), thenMs) * 1000;
  const end = own.verdict(usedMs, thenMs);
  if (usedMs > 0 && Math.max(...limits) === 0)
    return { check: "runtime-kill", message: `${describe(task)} ran on after its end "${end}" was due` };
  const due = killsAtDeadline(policy) ? "its deadline" : `its end "${end}"`;
  return { check: "deadline-kill", at: at - late, message: `${describe(task)} lived ${millis(late)} past ${due}` };
}

/** Rule 5: the policy has ended the task under this name. An overrun of T is noticed as time passes, and not here. */
export function checkEnd(task: Member, end: string, at: number): Finding | undefined {
  const { own, usedMs, life, policy } = task;
  const verdicts = [0, -LATENCY, LATENCY].map((off) => own.verdict(usedMs, Math.floor((at - life.start + off) / 1000)));
  if (verdicts.includes(end)) return undefined;
  const limitMs = own.timeLimit(usedMs, Math.floor((at - life.start) / 1000));
  if (verdicts[0] === ALIVE && limitMs < Infinity && own.verdict(usedMs, limitMs) === end) {
    const early = millis(life.start + limitMs * 1000 - at);
    const words = killsAtDeadline(policy)
      ? `was killed ${early} before its deadline`
      : `met its end "${end}" ${early} early`;
    return { check: "deadline-kill", message: `${describe(task)} ${words}` };
  }
  const standard =
    own.remaining(usedMs) > 0
      ? "was killed with runtime left"
      : "has used up its runtime, but is logged as missing its deadline";
  const words = killsAtDeadline(policy) ? standard : `met its end "${end}", where the policy says "${verdicts[0]}"`;
  return { check: "runtime-kill", message: `${describe(task)} ${words}` };
}

export function wrongTask(check: Finding["check"], message: string, ran: Member, expected: Member): Finding {
  return { check, message, ran: describe(ran), expected: describe(expected) };
}
