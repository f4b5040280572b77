// One line of the kernel's log, whatever dmesg, syslog or a terminal put before it.
import { STF_EVENT_WORDS, type StfEvent } from "../spec/abi.ts";

export interface Snapshot {
  pid: number;
  comm: string;
  deadlineMs: number;
  runtimeMs: number;
  remainingMs: number;
  score: number;
}

interface Stamp {
  number: number;
  /** Microseconds of CLOCK_MONOTONIC. */
  at: number;
  cpu: number;
}

export type TaskLine = Stamp & { type: "task"; event: StfEvent; task: Snapshot; rival: Snapshot | undefined };
export type SettingsLine = Stamp & {
  type: "settings";
  policy: string;
  quantumMs: number;
  reserveMs: number;
  cpus: number;
};
export type KernelLine = TaskLine | SettingsLine | (Stamp & { type: "empty" }) | { type: "lost"; why: string };

const NAME = String.raw`pid (\d+) \(([^()]*)\)`;
const TIMES = String.raw`D=(-?\d{1,10})s T=(-?\d{1,10})ms R=(-?\d{1,10})ms S=(-?\d{1,16})\.(\d{3})s`;
const STAMP = /stf: #(\d{1,10}) t=(\d{1,10})\.(\d{6}) cpu(\d+) /y;
const TASK = new RegExp(
  `${NAME} (${STF_EVENT_WORDS.join("|")})(?: ${NAME})?: ${TIMES}(?: against ${TIMES})?\\s*$`,
  "y",
);
const SETTINGS = /policy (\S+), quantum ([1-9]\d{0,9})ms, reserve (\d{1,10})ms in 100ms, (\d+) CPU\(s\)\s*$/y;
const EVENT_OF = new Map(STF_EVENT_WORDS.map((words, event) => [words, event as StfEvent]));
const TROUBLE =
  /(?:^|[\]>:] ?)(Kernel panic|BUG:|Oops:|kernel BUG at|WARNING: (?:CPU:|at |possible|inconsistent|suspicious|bad |lock)|INFO: (?:task .* blocked|rcu|possible|inconsistent)|general protection fault|ODEBUG: (?!selftest)|list_(?:add|del) corruption|Out of memory)/;

/** Undefined for a line that is not the policy's. */
export function parseKernelLine(line: string): KernelLine | undefined {
  STAMP.lastIndex = line.indexOf("stf: #");
  if (STAMP.lastIndex < 0) {
    const lost = /stf: (\d+) lines were lost/.exec(line)?.[1];
    return lost ? { type: "lost", why: `the kernel lost ${lost} lines` } : undefined;
  }
  const head = STAMP.exec(line);
  const parsed = head && parseBody(line, head);
  if (parsed) return parsed;
  // With no number, it is some other line, such as the command "dmesg | grep 'stf: #'".
  const number = /stf: (#\d{1,10})/.exec(line)?.[1];
  if (number) return { type: "lost", why: `line ${number} is cut or damaged` };
  return line.endsWith("stf: #") ? { type: "lost", why: "a line is cut" } : undefined;
}

function parseBody(line: string, head: RegExpExecArray): KernelLine | undefined {
  const [number, at, cpu] = [Number(head[1]), Number(head[2]) * 1e6 + Number(head[3]), Number(head[4])];
  TASK.lastIndex = SETTINGS.lastIndex = STAMP.lastIndex;
  const match = TASK.exec(line);
  if (match) {
    if (
      (match[4] === undefined) !== (match[11] === undefined) ||
      (match[3] === "preempts") !== (match[4] !== undefined)
    )
      return undefined;
    const rival = match[4] === undefined ? undefined : snapshot(match, 4, 11);
    return {
      type: "task",
      number,
      at,
      cpu,
      event: EVENT_OF.get(match[3] ?? "") as StfEvent,
      task: snapshot(match, 1, 6),
      rival,
    };
  }
  const [, policy, quantum, reserve, cpus] = SETTINGS.exec(line) ?? [];
  if (policy)
    return {
      type: "settings",
      number,
      at,
      cpu,
      policy,
      quantumMs: Number(quantum),
      reserveMs: Number(reserve),
      cpus: Number(cpus),
    };
  return line.slice(STAMP.lastIndex).trimEnd() === "no task is left" ? { type: "empty", number, at, cpu } : undefined;
}

function snapshot(match: RegExpExecArray, name: number, times: number): Snapshot {
  return {
    pid: Number(match[name]),
    comm: match[name + 1] ?? "",
    deadlineMs: Number(match[times]) * 1000,
    runtimeMs: Number(match[times + 1]),
    remainingMs: Number(match[times + 2]),
    score: Number(`${match[times + 3]}${match[times + 4]}`),
  };
}

/** A panic, oops, warning, lockdep report or stall. */
export function isTrouble(line: string): boolean {
  return TROUBLE.test(line);
}
