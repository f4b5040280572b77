// What each line of templates/guest/probe must say, and the rule at stake. That follows from the policy and the samples.
import { LEFT } from "../../policy/description.ts";
import type { Policy } from "../../policy/policy.ts";
import { probeTimes, type Samples, spinEnd } from "../../policy/samples.ts";
import { PolicyTask } from "../../policy/task.ts";
import { SCHED_STF } from "../../spec/abi.ts";
import { type Args, formatCArgs } from "../../spec/parameters.ts";
import type { CheckName } from "../checks.ts";
import { SIGKILL } from "../log/guest-record.ts";
import { toMs } from "../model/ranking.ts";

export type Bounds = readonly [least: number, most: number];
/** A number, or the least and the most that it may be, which may depend on the line's other numbers. */
type Wanted = number | Bounds | ((values: number[]) => Bounds);
export type Expectation = readonly [line: string, check: CheckName, claim: string, ...wanted: Wanted[]];

export const EINVAL = -22;
const EPERM = -1;

/** By the probe's name. */
export type Probes = Record<string, readonly Expectation[]>;

export function probeExpectations(policy: Policy, samples: Samples): Probes {
  const { lasting, brief, refused, others } = samples;
  const { outspin, outsleep, rest } = probeTimes(policy, samples);
  const member = (args: Args): number[] => [SCHED_STF, ...got(policy, args)];
  const ordinary = [0, ...got(policy)];
  const exitsAt = (ms: number, late = 20): Wanted[] => [0, [ms, ms + late]];
  const end = spinEnd(policy, brief);
  const fate = (late: number): Wanted[] =>
    end?.isKill ? [SIGKILL, [end.ms - 1, end.ms + late]] : exitsAt(outspin, late);
  const unprivileged: Expectation = ["unprivileged", "calls", "the probe stops being root", 0];
  const second = got(policy, policy.accepts(refused) ? refused : lasting);
  return {
    init: [["init", "calls", "init gets EPERM", EPERM]],
    arguments: [unprivileged, ...others.map((args, at) => ofAttempt(policy, args, `attempt-${at}`))],
    calls: [
      unprivileged,
      ["second-call", "calls", "a second call starts afresh", ...exitsAt(2 * (40 + rest))],
      ["get-ordinary", "calls", "an ordinary task gets zeros", ...got(policy)],
      ["get-after-second", "calls", "a task gets the values of its last accepted call, as declared", ...second],
      ["get-null", "calls", "a NULL pointer gets EINVAL", EINVAL],
      ["get-unmapped", "calls", "a bad pointer gets EINVAL", EINVAL],
    ],
    family: [
      ["child", "membership", "a child is ordinary", ...ordinary],
      ["child-status", "membership", "a child outlives what its parent declared", 0],
      ["thread", "membership", "a new thread is ordinary", ...ordinary],
      ["after-exec", "membership", "exec keeps a task in", ...member(lasting)],
    ],
    members: [
      ["after-nice", "membership", "nice and sched_setparam keep a task in", ...member(brief)],
      ["nice-setparam", "membership", "nice and sched_setparam do not change how a task ends", ...fate(6)],
      ["from-real-time", "membership", "a real-time task may join", ...member(brief)],
      ["real-time-joins", "membership", "a real-time task that joins ends like any other", ...fate(6)],
    ],
    changes: [
      ["after-setscheduler", "membership", "sched_setscheduler takes a task out", ...ordinary],
      ["setscheduler", "membership", "sched_setscheduler cancels a task's ends", ...exitsAt(outspin + outsleep)],
      ["boost-contended", "membership", "a real-time task waits for the probe's lock", 1],
      ["after-boost", "membership", "a priority boost keeps a task in", ...member(brief)],
      ["boosted", "membership", "the time of a priority boost counts", ...fate(10)],
    ],
    times: ofTimes(policy, brief, outsleep > 0),
    sharing: [
      ["ordinary-share", "ordinary", "two ordinary spinners get half of 600 ms each", [280, 320]],
      ["ordinary-wakeup", "reserve", "a waking ordinary task waits 2000 us at most", [0, 2000]],
      ["real-time-work", "priority", "100 ms of real-time work takes 100 ms", [99, 103]],
    ],
  };
}

/** The getter's result, and the probe's 16 bytes after it, as four ints. They were all ones before. */
function got({ parameters }: Policy, args: Args = []): number[] {
  const bytes = Buffer.alloc(16);
  let size = 0;
  for (const [at, { type }] of parameters.entries())
    size =
      type === "char"
        ? bytes.writeUInt8((args[at] ?? 0) & 255, size)
        : bytes.writeInt32LE(args[at] ?? 0, (size + 3) & ~3);
  bytes.fill(0xff, parameters.every(({ type }) => type === "char") ? size : (size + 3) & ~3);
  return [0, ...[0, 4, 8, 12].map((at) => bytes.readInt32LE(at))];
}

function ofAttempt(policy: Policy, args: Args, line: string): Expectation {
  const call = `${policy.calls.set}(${formatCArgs(policy.parameters, args)})`;
  return policy.accepts(args)
    ? [line, "calls", `${call} is accepted, and read back as declared`, 0, ...got(policy, args)]
    : [line, "calls", `${call} gets EINVAL, and the task stays ordinary`, EINVAL, ...got(policy)];
}

function ofTimes(policy: Policy, brief: Args, isWatched: boolean): Expectation[] {
  const results = policy.calls.results.flatMap((call, at): Expectation[] => [
    [`ordinary-result-${at}`, "calls", `${call} gives an ordinary task EINVAL`, EINVAL],
    [
      `result-${at}`,
      "calls",
      `${call} gives what the policy computes`,
      (values) => resultNear(policy, call, brief, values),
    ],
  ]);
  const task = new PolicyTask(policy, brief);
  const limitMs = task.timeLimit();
  // The probe's own call takes the task no whole millisecond.
  if (!isWatched || task.verdict(0, limitMs) === LEFT) return results;
  const claim = `a stopped task is killed ${limitMs} ms after its call`;
  return [...results, ["stopped", "deadline-kill", claim, SIGKILL, [limitMs - 1, limitMs + 5]]];
}

/** The probe's own clocks, in microseconds, are within a millisecond of the policy's. */
function resultNear(policy: Policy, call: string, args: Args, values: number[]): [number, number] {
  const [value = 0, calledAt = 0, elapsed = 0, used = 0] = values;
  const near = (us: number): number[] => [-1, 0, 1].map((off) => Math.max(0, toMs(us) + off));
  const possible = near(calledAt).flatMap((calledAtMs) => {
    const task = new PolicyTask(policy, args, calledAtMs);
    return near(used).flatMap((usedMs) => near(elapsed).map((elapsedMs) => task.result(call, usedMs, elapsedMs)));
  });
  const due = possible.includes(value) ? value : (possible[Math.floor(possible.length / 2)] ?? 0);
  return [due, due];
}

/** The numbers of each line of a probe's output that has this name. */
export function probeValues(output: string[], name: string): number[][] {
  return output
    .filter((line) => line.startsWith(`${name} `))
    .map((line) => line.trim().split(" ").slice(1).map(Number));
}

export function checkExpectation([name, , claim, ...wanted]: Expectation, output: string[]): string | undefined {
  const boundsOf = (want: Wanted, values: number[]): Bounds =>
    typeof want === "number" ? [want, want] : typeof want === "function" ? want(values) : want;
  const fits = (values: number[]): boolean =>
    wanted.every((want, index) => {
      const [least, most] = boundsOf(want, values);
      return (values[index] ?? Number.NaN) >= least && (values[index] ?? Number.NaN) <= most;
    });
  const lines = probeValues(output, name);
  const wrong = lines.find((values) => !fits(values));
  if (lines.length > 0 && !wrong) return undefined;
  const due = wanted.map((want) => [...new Set(boundsOf(want, wrong ?? []))].join("..")).join(" ");
  return `it is not so that ${claim}: the probe "${name}" gave ${wrong?.join(" ") ?? "nothing"}, not ${due}`;
}
