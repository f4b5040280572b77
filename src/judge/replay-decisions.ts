// Was this one decision of the kernel's the right one? Each gives the finding if not.

import { millis } from "../host/words.ts";
import { type Finding, type Findings, LATENCY } from "./checks.ts";
import { compareRank } from "./ranking.ts";
import { type Cpu, describe, type Member } from "./replay-state.ts";
import type { Outcome } from "./timeline.ts";

/** Rules 3 and 4: `task` is given the CPU, in place of `cpu.chosen` if there is one. */
export function checkChoice(task: Member, cpu: Cpu, timed: boolean): Finding | undefined {
  const old = cpu.chosen;
  const waiting = cpu.waiting.first();
  if (!waiting || task.cpu !== cpu || task === old)
    return { check: "log", message: `${describe(task)} is chosen, but it was not waiting` };
  const best = old && old.score <= waiting.score ? old : waiting;
  if (best.score < task.score)
    return wrongTask("least-slack", "a task was chosen whose S is not the least", task, best);
  if (best === old) return wrongTask("ties", "the running task lost a tie", task, best);
  if (compareRank(best, task) < 0)
    return wrongTask("ties", "a tie did not go to the earlier deadline, or else the earlier call", task, best);
  // A late timer hides where a quantum ended.
  if (timed && old && cpu.newsAt === undefined && old.usedMs < old.sliceEndMs) {
    return wrongTask(
      "quantum",
      `the running task was displaced with ${old.sliceEndMs - old.usedMs}ms of its quantum left`,
      task,
      old,
    );
  }
  return undefined;
}

/** Counts a choice of a task with this S as a case of rule 3 or of rule 4. With no rival it is neither. */
export function countChoice(findings: Findings, score: number, rival: Member | undefined): void {
  if (rival) findings.met(rival.score === score ? "ties" : "least-slack");
}

/** The chosen task goes on: after a new choice, or after a mere pause. */
export function checkKeep(task: Member, cpu: Cpu, isChoice: boolean): Finding | undefined {
  if (task !== cpu.chosen) return { check: "log", message: `${describe(task)} goes on, but it was never chosen` };
  const best = cpu.waiting.first();
  if (!best || best.score >= task.score || (!isChoice && cpu.newsAt === undefined)) return undefined;
  return wrongTask("preemption", "the running task kept the CPU against a lesser S", task, best);
}

/** Rule 5. An overrun of T is noticed as time passes, and not here. */
export function checkEnd(task: Member, outcome: Outcome, at: number, timed: boolean): Finding | undefined {
  const late = at - (task.life.start + task.deadlineMs * 1000);
  const exhausted = task.usedMs >= task.runtimeMs;
  if (timed && late > LATENCY) {
    return {
      check: "deadline-kill",
      at: at - late,
      message: `${describe(task)} lived ${millis(late)} past its deadline`,
    };
  }
  if (outcome === "runtime-exhausted" && !exhausted) {
    return { check: "runtime-kill", message: `${describe(task)} was killed with runtime left` };
  }
  if (outcome === "deadline-missed" && late < -LATENCY) {
    return { check: "deadline-kill", message: `${describe(task)} was killed ${millis(-late)} before its deadline` };
  }
  if (outcome === "deadline-missed" && exhausted) {
    return {
      check: "runtime-kill",
      message: `${describe(task)} has used up its runtime, but is logged as missing its deadline`,
    };
  }
  return undefined;
}

function wrongTask(check: Finding["check"], message: string, ran: Member, expected: Member): Finding {
  return { check, message, ran: describe(ran), expected: describe(expected) };
}
