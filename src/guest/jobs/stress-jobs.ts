import { plural } from "../../host/words.ts";
import { LEFT } from "../../policy/description.ts";
import type { Policy } from "../../policy/policy.ts";
import { drawn, formatSamples, probeSamples, spinEnd } from "../../policy/samples.ts";
import { PolicyTask } from "../../policy/task.ts";
import type { Calls, Job } from "../../spec/job.ts";
import type { Args } from "../../spec/parameters.ts";

/** dmesg is read between jobs, so a long storm is cut into rounds that its buffer can hold. */
const ROUND_SECONDS = 15;
const CROWD_SECONDS = 3;
/** For the tasks to die and for stress-ng to finish, on a slow and busy host. */
const SPARE_MS = 180_000;
const STRESSORS = ["cpu", "fork", "pthread", "switch", "yield", "futex", "nanosleep"];

export interface StressPlan {
  cpus: number;
  seconds: number;
  seed: number;
}

export function stressJobs(calls: Calls, policy: Policy, { cpus, seconds, seed }: StressPlan): Job[] {
  const samples = probeSamples(policy);
  const doomed = drawn(policy, (dice) => dice.between(1, 4)).filter((args) => isSoonKilled(policy, args));
  const stormy = [...doomed, ...samples.others, ...drawn(policy, (dice) => dice.between(1, 300))];
  const killsCrowd = doomed.length > 0;
  const job = (title: string, mode: string, round: number, length: number, load: string[] = []): Job => ({
    kind: "program",
    name: `stress/${title} on ${plural(cpus, "CPU")}`,
    argv: [
      "/stf/stress",
      mode,
      ...[calls.set, calls.get, cpus, (seed + round * 7919) % 2 ** 31, length].map(String),
      formatSamples({ ...samples, others: mode === "crowd" && killsCrowd ? doomed : stormy }),
      ...load,
    ],
    uid: 0,
    limitMs: length * 1000 + SPARE_MS,
    untimed: true,
    computes: true,
  });
  const rounds = Math.ceil(seconds / ROUND_SECONDS);
  const length = Math.ceil(seconds / rounds);
  const load = ["/stf/stress-ng", "--timeout", String(length), ...STRESSORS.flatMap((name) => [`--${name}`, "1"])];
  const storms = Array.from({ length: rounds }, (_, round) =>
    job(`${cpus > 1 ? "storm+unplug" : "storm"} ${round + 1}`, "storm", round, length, load),
  );
  return [
    ...(cpus > 1 ? [job("place", "place", 0, 0)] : []),
    ...storms,
    job("crowd", "crowd", 0, killsCrowd ? CROWD_SECONDS : 0),
  ];
}

/** Whether it spins or sleeps. */
function isSoonKilled(policy: Policy, args: Args): boolean {
  const diesAsleep = new PolicyTask(policy, args).timeLimit() <= CROWD_SECONDS * 1000;
  return diesAsleep && (spinEnd(policy, args)?.ms ?? Infinity) < 5 && !policy.ends.names.includes(LEFT);
}
