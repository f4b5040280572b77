// Rule 5 in real time. The host may hold the guest up for any length of time, and the guest's clocks then jump, so that
// an end is late shows nothing. It is a fault once the guest has been seen to run on without it.

import { seconds } from "../../host/words.ts";
import { ALIVE } from "../../policy/description.ts";
import { firstWhere } from "../../policy/task.ts";
import { HEARTBEAT_MS } from "../../spec/abi.ts";
import type { Finding } from "../checks.ts";
import { endCheck } from "./ends.ts";
import { describe, type Member } from "./member.ts";

const BEAT = HEARTBEAT_MS * 1000;
/** A timer that is due fires as soon as the guest runs again. One that lets this many beats go by is not just late. */
const BEATS = 4;
/** A task may exit between a pause and its timer. If nothing tells a pause from a lost kill, none is taken to be longer. */
const LONGEST_PAUSE = 30_000_000;
/** How far the sum of a task's turns may be from the kernel's own. */
const DRIFT = 100_000;

/** A task at its last line. Times are microseconds. */
interface LastLine {
  at: number;
  /** The sum of its turns. Unlike R it has no floor, and does not rest on the kernel's accounting. */
  ran: number;
  used: number;
  /** Since when the policy has had it ended. */
  due?: Finding & { at: number };
}

export class LateEnds {
  private readonly alive = new Map<Member, LastLine>();
  private readonly late: { due: Finding & { at: number }; until: number; came: boolean; signs: number[] }[] = [];
  /** The time of a line in each beat that has one, while some task has been alive. Another boot has other times. */
  private signs: number[] = [];

  /** Before the task takes the line's `usedMs`. */
  follow(task: Member, usedMs: number, at: number, line: number): void {
    const { own, life } = task;
    if (this.alive.size === 0) this.signs = [];
    if (beatOf(at) !== beatOf(this.signs.at(-1) ?? -1)) this.signs.push(at);
    const last = this.alive.get(task) ?? { at: life.start, ran: 0, used: 0 };
    const ran = last.ran + life.cpu - task.usedMs * 1000;
    const used = Math.max(usedMs * 1000, ran - DRIFT, last.used);
    // It may have run at the start of the time since its last line, or at the end.
    const leastMs = (time: number): number => Math.floor(Math.max(last.used, used - (at - time)) / 1000);
    const mostMs = (time: number): number => Math.floor(Math.min(used, last.used + time - last.at) / 1000);
    const endAt = (time: number, ms: number): string => own.verdict(ms, Math.floor((time - life.start) / 1000));
    const isEnded = (time: number): boolean => [leastMs, mostMs].every((ms) => endAt(time, ms(time)) !== ALIVE);
    const now: LastLine = { at, ran, used };
    this.alive.set(task, now);
    if (endAt(at, leastMs(at)) === ALIVE) return;
    now.due = last.due;
    if (now.due) return;
    const since = Math.min(at, firstWhere(last.at, at, isEnded));
    const message = `${describe(task, usedMs)} outlived its end "${endAt(since, leastMs(since))}"`;
    now.due = { check: endCheck({ own, usedMs: leastMs(since) }), at: since, line, message };
  }

  /** `came`: it was the policy that ended the task. */
  end(task: Member, at: number, line: number, came: boolean): void {
    this.follow(task, task.usedMs, at, line);
    const due = this.alive.get(task)?.due;
    this.alive.delete(task);
    if (due && at - due.at > BEAT) this.late.push({ due, until: at, came, signs: this.signs });
  }

  /** The faults, and a note on the ends that could not be judged. `beats`: all of the runner's, or none. */
  judge(beats: number[]): { faults: Finding[]; notes: string[] } {
    const faults: Finding[] = [];
    let excused = 0;
    for (const { due, until, came, signs } of this.late) {
      const late = until - due.at;
      const later = [...signs, ...beats].filter((at) => beatOf(at) > beatOf(due.at) && at <= until);
      const ranOn = new Set(later.map(beatOf)).size >= BEATS;
      const why = ranOn ? "while the guest ran on" : "and was never ended by the policy";
      if (ranOn || (!came && beats.length === 0 && late > LONGEST_PAUSE))
        faults.push({ ...due, message: `${due.message} by ${seconds(late)}, ${why}` });
      else excused = Math.max(excused, late);
    }
    const note = `a task outlived its end by ${seconds(excused)}, but the host may have held the guest up for that long`;
    return { faults, notes: excused > 0 ? [note] : [] };
  }
}

function beatOf(at: number): number {
  return Math.floor(at / BEAT);
}
