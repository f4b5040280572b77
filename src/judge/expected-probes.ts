// What each line of templates/guest/probe must say, and the rule at stake.
import type { CheckName, Finding } from "./checks.ts";
import { SIGKILL } from "./guest-record.ts";

type Bounds = readonly [least: number, most: number];
/** A number, or the least and the most that it may be, which may depend on the line's other numbers. */
type Wanted = number | Bounds | ((values: number[]) => Bounds);
export type Expectation = readonly [line: string, check: CheckName, claim: string, ...wanted: Wanted[]];

export const EINVAL = -22;
const EPERM = -1;

export const PROBES: Record<string, readonly Expectation[]> = {
  init: [["init", "calls", "init gets EPERM", EPERM]],
  calls: [
    ["unprivileged", "calls", "the probe stops being root", 0],
    ["zero-deadline", "calls", "D = 0 gets EINVAL", EINVAL],
    ["negative-deadline", "calls", "D < 0 gets EINVAL", EINVAL],
    ["zero-runtime", "calls", "T = 0 gets EINVAL", EINVAL],
    ["negative-runtime", "calls", "T < 0 gets EINVAL", EINVAL],
    ["runtime-over-deadline", "calls", "T > D gets EINVAL", EINVAL],
    ["huge-runtime-over-deadline", "calls", "T = INT_MAX just over D gets EINVAL", EINVAL],
    ["runtime-equals-deadline", "calls", "T = D is accepted", 0],
    ["deadline-past-32-bits", "calls", "a D whose milliseconds pass 32 bits is accepted", 0],
    ["int-max", "calls", "D = T = INT_MAX is accepted", 0],
    ["get-ordinary", "calls", "an ordinary task gets zeros", 0, 0, 0],
    ["get-declared", "calls", "a task gets its values as declared", 0, 9, 4000],
    ["get-after-refusal", "calls", "a refused call changes nothing", 0, 9, 4000],
    ["get-null", "calls", "a NULL pointer gets EINVAL", EINVAL],
    ["get-unmapped", "calls", "a bad pointer gets EINVAL", EINVAL],
    ["second-call", "calls", "a second call starts afresh", 0, [1680, 1700]],
  ],
  family: [
    ["child-params", "membership", "a child has no parameters", 0, 0, 0],
    ["child-policy", "membership", "a child's policy is SCHED_OTHER", 0],
    ["child-status", "membership", "a child outlives its parent's T", 0],
    ["thread-params", "membership", "a new thread has no parameters", 0, 0, 0],
    ["exec-params", "membership", "exec keeps the parameters", 0, 6, 700],
  ],
  changes: [
    ["left-params", "membership", "sched_setscheduler clears the parameters", 0, 0, 0],
    ["setscheduler", "membership", "sched_setscheduler cancels T and the deadline", 0, [1160, 1180]],
    ["nice-setparam", "membership", "nice and sched_setparam keep a task in", SIGKILL, [49, 56]],
    ["real-time-joins", "membership", "a real-time task may join", SIGKILL, [49, 56]],
    ["boost-contended", "membership", "a real-time task waits for the probe's lock", 1],
    ["boosted", "membership", "a priority boost keeps a task in, and its time counts", SIGKILL, [49, 60]],
    ["stopped", "deadline-kill", "a stopped task is killed at its deadline", SIGKILL, [999, 1005]],
  ],
  sharing: [
    ["ordinary-share", "ordinary", "two ordinary spinners get half of 600 ms each", [280, 320]],
    ["ordinary-wakeup", "reserve", "a waking ordinary task waits 2000 us at most", [0, 2000]],
    ["real-time-work", "priority", "100 ms of real-time work takes 100 ms", [99, 103]],
  ],
};

/** The numbers of each line of a probe's output that has this name. */
export function probeValues(output: string[], name: string): number[][] {
  return output
    .filter((line) => line.startsWith(`${name} `))
    .map((line) => line.trim().split(" ").slice(1).map(Number));
}

export function checkExpectation([name, check, claim, ...wanted]: Expectation, output: string[]): Finding | undefined {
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
  return {
    check,
    message: `it is not so that ${claim}: the probe "${name}" gave ${wrong?.join(" ") ?? "nothing"}, not ${due}`,
  };
}
