// One line of the kernel's log, whatever dmesg, syslog or a terminal put before it.
import { type Description, endWords } from "../../policy/description.ts";
import { STF_EVENT_WORDS, StfEvent } from "../../spec/abi.ts";
import { type Args, runtimeIndex, scaleOf } from "../../spec/parameters.ts";

export interface Snapshot {
  pid: number;
  comm: string;
  args: Args;
  /** U, or else what R leaves of the runtime. */
  usedMs: number;
  /** R and S; 0 under a policy that has none. */
  remainingMs: number;
  score: number;
}

interface Stamp {
  number: number;
  /** Microseconds of CLOCK_MONOTONIC. */
  at: number;
  cpu: number;
}

/** What only a global order tells of a task: templates/core/global/tell.c has the same words. */
export enum GlobalEvent {
  Runs = 200,
  Stops,
  Weighed,
  Unseated,
}
const GLOBAL_WORDS = ["runs", "is off the CPU", "is weighed", "loses its CPU"];

/** `end`: for StfEvent.Ends, its name. */
export type TaskLine = Stamp & {
  type: "task";
  event: StfEvent | GlobalEvent;
  end: string | undefined;
  task: Snapshot;
  rival: Snapshot | undefined;
};
export type SettingsLine = Stamp & {
  type: "settings";
  policy: string;
  quantumMs: number;
  reserveMs: number;
  cpus: number;
  /** The CPUs keep one order. */
  global: boolean;
};
/** The CPUs that the task with this pid may run on, or without a pid, that the policy may use. */
export type UsableLine = Stamp & { type: "usable"; pid: number | undefined; cpus: number[] };
export type KernelLine =
  TaskLine | SettingsLine | UsableLine | (Stamp & { type: "empty" }) | { type: "lost"; why: string };

const MOST_CPUS = 64;
const NAME = String.raw`pid (\d+) \(([^()]*)\)`;
const NUMBER = String.raw`(-?\d{1,16})`;
const STAMP = /stf: #(\d{1,10}) t=(\d{1,10})\.(\d{6}) cpu(\d+) /y;
const SETTINGS =
  /policy (\S+), quantum ([1-9]\d{0,9})ms, reserve (\d{1,10})ms in 100ms, (\d+) CPU\(s\)( in one order)?\s*$/y;
const USABLE = /(?:pid (\d+) \([^()]*\) may run on|the policy may use) (?:no CPU|CPUs (\d+(?:,\d+)*))\s*$/y;
const TROUBLE =
  /(?:^|[\]>:] ?)(Kernel panic|BUG:|Oops:|kernel BUG at|WARNING: (?:CPU:|at |possible|inconsistent|suspicious|bad |lock)|INFO: (?:task .* blocked|rcu|possible|inconsistent)|general protection fault|ODEBUG: (?!selftest)|list_(?:add|del) corruption|Out of memory)/;

/** How one policy's kernel tells of a task. */
export interface LineFormat {
  policy: Description;
  pattern: RegExp;
  /** How many of its groups a task's times take. */
  width: number;
  events: Map<string, { event: TaskLine["event"]; end: string | undefined }>;
}

export function lineFormat(policy: Description): LineFormat {
  const { parameters, ends, order } = policy;
  const events: LineFormat["events"] = new Map();
  for (const [event, words] of STF_EVENT_WORDS.entries()) events.set(words, { event, end: undefined });
  for (const [at, words] of GLOBAL_WORDS.entries()) events.set(words, { event: GlobalEvent.Runs + at, end: undefined });
  for (const end of ends.names) events.set(endWords(end), { event: StfEvent.Ends, end });
  const parts = [
    ...parameters.map(({ label, type, unit = "" }) =>
      type === "char" ? String.raw`${label}=([A-Za-z\d]|#\d{1,3})` : String.raw`${label}=(-?\d{1,10})${unit}`,
    ),
    runtimeIndex(parameters) >= 0 && `R=${NUMBER}ms`,
    !ends.budgeted && `U=${NUMBER}ms`,
    order.scored && (order.inSeconds ? String.raw`S=(-?\d{1,16}\.\d{3})s` : `S=${NUMBER}`),
  ].filter(Boolean);
  const times = parts.join(" ");
  const pattern = `${NAME} (${[...events.keys()].join("|")})(?: ${NAME})?: ${times}(?: against ${times})?\\s*$`;
  return { policy, pattern: new RegExp(pattern, "y"), width: parts.length, events };
}

/** Undefined for a line that is not the policy's. Without a format, a line about a task counts as damaged. */
export function parseKernelLine(line: string, format?: LineFormat): KernelLine | undefined {
  STAMP.lastIndex = line.indexOf("stf: #");
  if (STAMP.lastIndex < 0) {
    const lost = /stf: (\d+) lines were lost/.exec(line)?.[1];
    return lost ? { type: "lost", why: `the kernel lost ${lost} lines` } : undefined;
  }
  const head = STAMP.exec(line);
  const parsed = head && parseBody(line, head, format);
  if (parsed) return parsed;
  // With no number, it is some other line, such as the command "dmesg | grep 'stf: #'".
  const number = /stf: (#\d{1,10})/.exec(line)?.[1];
  if (number) return { type: "lost", why: `line ${number} is cut or damaged` };
  return line.endsWith("stf: #") ? { type: "lost", why: "a line is cut" } : undefined;
}

function parseBody(line: string, head: RegExpExecArray, format: LineFormat | undefined): KernelLine | undefined {
  const [number, at, cpu] = [Number(head[1]), Number(head[2]) * 1e6 + Number(head[3]), Number(head[4])];
  SETTINGS.lastIndex = USABLE.lastIndex = STAMP.lastIndex;
  if (format) format.pattern.lastIndex = STAMP.lastIndex;
  const match = format?.pattern.exec(line);
  if (format && match) {
    const hasRival = match[4] !== undefined;
    if (hasRival !== (match[6 + format.width] !== undefined) || hasRival !== (match[3] === "preempts"))
      return undefined;
    const { event, end } = format.events.get(match[3] ?? "") ?? { event: StfEvent.Ends, end: undefined };
    const rival = hasRival ? snapshot(format.policy, match, 4, 6 + format.width) : undefined;
    return { type: "task", number, at, cpu, event, end, task: snapshot(format.policy, match, 1, 6), rival };
  }
  const [, policy, quantum, reserve, cpus, global] = SETTINGS.exec(line) ?? [];
  const stamp = { number, at, cpu };
  if (policy && !(global && Number(cpus) > MOST_CPUS))
    return {
      type: "settings",
      ...stamp,
      policy,
      quantumMs: Number(quantum),
      reserveMs: Number(reserve),
      cpus: Number(cpus),
      global: global !== undefined,
    };
  const [usable, pid, list] = USABLE.exec(line) ?? [];
  if (usable)
    return { type: "usable", ...stamp, pid: pid ? Number(pid) : undefined, cpus: list?.split(",").map(Number) ?? [] };
  return line.slice(STAMP.lastIndex).trimEnd() === "no task is left" ? { type: "empty", ...stamp } : undefined;
}

function snapshot(
  { parameters, ends, order }: Description,
  match: RegExpExecArray,
  name: number,
  times: number,
): Snapshot {
  let group = times;
  let runtimeMs: number | undefined;
  const args = new Array<number>(parameters.length);
  for (const parameter of parameters) {
    const text = match[group] ?? "";
    const value = parameter.type === "char" ? codeOf(text) : Number(text);
    if (parameter.unit && parameter.name === "runtime") runtimeMs = Math.max(value * scaleOf(parameter), 0);
    args[group++ - times] = value;
  }
  const remainingMs = runtimeMs === undefined ? 0 : Number(match[group++]);
  const usedMs = ends.budgeted ? (runtimeMs ?? 0) - remainingMs : Number(match[group++]);
  const score = order.scored ? Number(match[group]?.replace(".", "")) : 0;
  return { pid: Number(match[name]), comm: match[name + 1] ?? "", args, usedMs, remainingMs, score };
}

function codeOf(char: string): number {
  return char.length > 1 ? Number(char.slice(1)) : char.charCodeAt(0);
}

/** A panic, oops, warning, lockdep report or stall. */
export function isTrouble(line: string): boolean {
  return TROUBLE.test(line);
}
