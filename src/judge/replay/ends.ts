// Rule 5: did a task end when it should, and under the right name? Each check gives the finding if not.

import { millis } from "../../host/words.ts";
import { ALIVE, LEFT } from "../../policy/description.ts";
import { type CheckName, type Finding, LATENCY } from "../checks.ts";
import { describe, type Member } from "./member.ts";

/** Whether it is CPU time alone that ends the task by now, or else the passing of time. */
export function endCheck({ own, usedMs }: Pick<Member, "own" | "usedMs">): CheckName {
  return usedMs > 0 && own.verdict(usedMs, 0) !== ALIVE ? "runtime-kill" : "deadline-kill";
}

/** Rule 5, however the task ends: no end may have been due for longer than the rules allow. */
export function checkOverdue(task: Member, at: number): Finding | undefined {
  const { own, usedMs, life } = task;
  const thenMs = Math.floor((at - life.start - LATENCY - 1) / 1000);
  // What it had used by then is one of these.
  const amounts = [2, 1, 0].map((less) => Math.max(0, usedMs - less));
  if (thenMs < 0 || amounts.some((used) => own.verdict(used, thenMs) === ALIVE)) return undefined;
  const limits = amounts.map((used) => own.timeLimit(used));
  const late = at - life.start - Math.min(Math.max(...limits), thenMs) * 1000;
  const end = own.verdict(usedMs, thenMs);
  if (usedMs > 0 && Math.max(...limits) === 0)
    return { check: "runtime-kill", message: `${describe(task)} ran on after its end "${end}" was due` };
  const due = Math.max(...limits) === own.deadlineMs ? "its deadline" : `its end "${end}"`;
  return { check: "deadline-kill", at: at - late, message: `${describe(task)} lived ${millis(late)} past ${due}` };
}

/** Rule 5: the policy has ended the task under this name. An overrun of T is noticed as time passes, and not here. */
export function checkEnd(task: Member, end: string, at: number): Finding | undefined {
  const { own, usedMs, life } = task;
  const verdicts = [0, -LATENCY, LATENCY].map((off) => own.verdict(usedMs, Math.floor((at - life.start + off) / 1000)));
  if (verdicts.includes(end)) return undefined;
  const limitMs = own.timeLimit(usedMs, Math.floor((at - life.start) / 1000));
  if (verdicts[0] === ALIVE && limitMs < Infinity && own.verdict(usedMs, limitMs) === end) {
    const early = millis(life.start + limitMs * 1000 - at);
    const words =
      limitMs === own.deadlineMs && end !== LEFT
        ? `was killed ${early} before its deadline`
        : `met its end "${end}" ${early} early`;
    return { check: "deadline-kill", message: `${describe(task)} ${words}` };
  }
  const message = `${describe(task)} met its end "${end}", where the policy says "${verdicts[0]}"`;
  return { check: "runtime-kill", message };
}
