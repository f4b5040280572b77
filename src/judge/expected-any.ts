// What each line of templates/guest/probe/any.c must say. That follows from the policy, and from the probe's arguments.
import { LEFT } from "../policy/description.ts";
import type { Policy } from "../policy/policy.ts";
import { parseSamples, type Samples } from "../policy/samples.ts";
import { PolicyTask } from "../policy/task.ts";
import { SCHED_STF } from "../spec/abi.ts";
import { type Args, formatCArgs } from "../spec/parameters.ts";
import { EINVAL, type Expectation } from "./expected-probes.ts";
import { SIGKILL } from "./guest-record.ts";
import { toMs } from "./ranking.ts";

/** By the probe's name. */
export function anyPolicyProbes(policy: Policy, argv: string[]): Record<string, Expectation[]> {
  const samples = parseSamples(argv, policy);
  if (!samples) return {};
  return {
    arguments: ofArguments(policy, samples),
    members: ofMembers(policy, samples),
    times: ofTimes(policy, samples),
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

function ofArguments(policy: Policy, { lasting, refused, others }: Samples): Expectation[] {
  const attempts = others.map((args, at): Expectation => {
    const call = `${policy.calls.set}(${formatCArgs(policy.parameters, args)})`;
    return policy.accepts(args)
      ? [`attempt-${at}`, "calls", `${call} is accepted, and read back as declared`, 0, ...got(policy, args)]
      : [`attempt-${at}`, "calls", `${call} gets EINVAL, and the task stays ordinary`, EINVAL, ...got(policy)];
  });
  const second = policy.accepts(refused) ? refused : lasting;
  return [
    ["unprivileged", "calls", "the probe stops being root", 0],
    ...attempts,
    ["get-ordinary", "calls", "an ordinary task gets zeros", ...got(policy)],
    ["get-after-second", "calls", "a second call counts only if it is accepted", ...got(policy, second)],
    ["get-null", "calls", "a NULL pointer gets EINVAL", EINVAL],
    ["get-unmapped", "calls", "a bad pointer gets EINVAL", EINVAL],
  ];
}

function ofMembers(policy: Policy, { lasting }: Samples): Expectation[] {
  const [member, ordinary] = [
    [SCHED_STF, ...got(policy, lasting)],
    [0, ...got(policy)],
  ];
  return [
    ["child", "membership", "a child is ordinary", ...ordinary],
    ["thread", "membership", "a new thread is ordinary", ...ordinary],
    ["after-exec", "membership", "exec keeps a task in", ...member],
    ["after-nice", "membership", "nice and sched_setparam keep a task in", ...member],
    ["from-real-time", "membership", "a real-time task may join", ...member],
    ["after-setscheduler", "membership", "sched_setscheduler takes a task out", ...ordinary],
  ];
}

function ofTimes(policy: Policy, { brief }: Samples): Expectation[] {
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
  // The probe watches for this long, and its own call takes the task no whole millisecond.
  if (limitMs > 5000 || task.verdict(0, limitMs) === LEFT) return results;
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
