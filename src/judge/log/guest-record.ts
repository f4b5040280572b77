// What the guest's runner reports of one job. Times are microseconds from the job's zero.

import type { Job, ProgramJob } from "../../spec/job.ts";

export interface Run {
  from: number;
  to: number;
  /** Only where there are several. */
  cpu?: number;
}

export interface SeenTask {
  pid?: number;
  calledAt?: number;
  /** Absent if the task was killed before the call returned. */
  returned?: number;
  death?: { at: number; status: number; cpu: number };
  /** It was alive when the scenario was over, and an ordinary task. */
  ordinary?: boolean;
  runs: Run[];
  /** Only under a kernel that stf did not build. */
  sleeps?: Run[];
}

export const GUEST_PREFIX = "guest: ";
/** No scenario runs for nearly this long, so a later time is a damaged line. */
const MAX_TIME = 1e10;

/** Whether the runner wrote this line, and not some other program called "guest". */
export function isRecordLine(line: string): boolean {
  return /^guest: (?:begin\s*$|out |(?:end|ended|zero|task|call|returned|death|ran|slept|status) -?\d)/.test(line);
}

export const SIGKILL = 9;

const CRASHES: Record<number, string> = { 4: "SIGILL", 6: "SIGABRT", 7: "SIGBUS", 8: "SIGFPE", 11: "SIGSEGV" };

/** A wait status in words. */
export function describeStatus(status: number): string {
  const signal = status & 0x7f;
  if (signal === 0) return `exited with status ${status >> 8}`;
  if (signal === SIGKILL) return "was killed by SIGKILL";
  return `was ended by signal ${signal}${CRASHES[signal] ? ` (${CRASHES[signal]})` : ""}`;
}

export class GuestRecord {
  /** CLOCK_MONOTONIC at the job's start. */
  zero = 0;
  readonly tasks = new Map<number, SeenTask>();
  readonly background: Run[] = [];
  /** A program's output and wait status, and whether its time limit ended it. */
  readonly output: string[] = [];
  status: number | undefined;
  /** Which process the program was, and when it ended. */
  ended: { pid: number; at: number } | undefined;
  cut = false;
  /** In real time: moments of CLOCK_MONOTONIC at which the guest was running. */
  readonly beats: number[] = [];
  /** When the runner ended a scenario, and killed the tasks that were left. */
  overAt = Infinity;
  error: string | undefined;
  /** The record had no room for all stretches of CPU time. */
  overflow = false;
  /** The kernel runs without high-resolution timers. */
  coarse = false;
  began = false;
  private lines = 0;
  private sent: number | undefined;

  /** Whether the job ran to its end and every line of its record is here. */
  get complete(): boolean {
    return this.began && this.sent === this.lines;
  }

  /** Why this job cannot be judged from the record, if that is so. */
  missingOf(job: Job): string | undefined {
    if (!this.complete) return "the guest's own record is cut or has lost lines";
    const hasEnded = job.kind !== "program" || this.cut || this.status !== undefined;
    return hasEnded ? undefined : "the guest's own record does not tell how the program ended";
  }

  /** How the job's program ended, in words. */
  endingOf({ limitMs }: ProgramJob): string {
    return `the program ${this.cut ? `was stopped at its time limit of ${limitMs / 1000} s` : describeStatus(this.status ?? 0)}`;
  }

  task(index: number): SeenTask {
    const task = this.tasks.get(index) ?? { runs: [] };
    this.tasks.set(index, task);
    return task;
  }

  /** Takes a line without its prefix. One that makes no sense is not counted, so the record is incomplete. */
  read(line: string): void {
    const [word = "", ...rest] = line.trimEnd().split(" ");
    if (word === "begin") this.began = true;
    else if (word === "end") this.sent = Number(rest[0]);
    else if (word === "error") this.error = rest.join(" ");
    else if (word === "out") this.lines += Math.sign(this.output.push(line.slice("out ".length)));
    else if (this.readFact(word, rest.filter((each) => /^-?\d+$/.test(each)).map(Number))) this.lines++;
  }

  private readFact(word: string, numbers: number[]): boolean {
    const [a = 0, b = 0, c = 0, d = 0] = numbers;
    const fact = `${word}/${numbers.length}`;
    if (word !== "zero" && word !== "beat" && numbers.some((number) => Math.abs(number) > MAX_TIME)) return false;
    if (fact === "ran/3") (a < 0 ? this.background : this.task(a).runs).push({ from: b, to: c });
    else if (fact === "ran/4") (a < 0 ? this.background : this.task(a).runs).push({ from: b, to: c, cpu: d });
    else if (fact === "slept/3") this.task(a).sleeps = [...(this.task(a).sleeps ?? []), { from: b, to: c }];
    else if (fact === "zero/1") this.zero = a;
    else if (fact === "task/2") this.task(a).pid = b;
    else if (fact === "call/2") this.task(a).calledAt = b;
    else if (fact === "returned/2") this.task(a).returned = b;
    else if (fact === "death/4") this.task(a).death = { at: b, status: c, cpu: d };
    else if (fact === "beat/1") this.beats.push(a);
    else if (fact === "over/1") this.overAt = a;
    else if (fact === "ordinary/1") this.task(a).ordinary = true;
    else if (fact === "status/1") this.status = a;
    else if (fact === "ended/2") this.ended = { pid: a, at: b };
    else if (fact === "cut/0") this.cut = true;
    else if (fact === "coarse/0") this.coarse = true;
    else if (fact === "overflow/0") this.overflow = true;
    else return false;
    return true;
  }
}
