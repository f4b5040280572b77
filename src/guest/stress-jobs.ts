import { plural } from "../host/words.ts";
import type { Policy } from "../policy/policy.ts";
import { formatSamples, samplesOf } from "../policy/samples.ts";
import type { Calls, Job } from "../spec/job.ts";

/** dmesg is read between jobs, so a long storm is cut into rounds that its buffer can hold. */
const ROUND_SECONDS = 15;
/** For the tasks to die and for stress-ng to finish, on a slow and busy host. */
const SPARE_MS = 180_000;
const STRESSORS = ["cpu", "fork", "pthread", "switch", "yield", "futex", "nanosleep"];

export interface StressPlan {
  cpus: number;
  seconds: number;
  seed: number;
}

export function stressJobs(calls: Calls, policy: Policy, { cpus, seconds, seed }: StressPlan): Job[] {
  const samples = policy.order.inSeconds ? [] : [formatSamples(samplesOf(policy))];
  const job = (title: string, mode: string, round: number, length: number, load: string[] = []): Job => ({
    kind: "program",
    name: `stress/${title} on ${plural(cpus, "CPU")}`,
    argv: [
      "/stf/stress",
      mode,
      ...[calls.set, calls.get, cpus, (seed + round * 7919) % 2 ** 31, length].map(String),
      ...samples,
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
  return [...(cpus > 1 ? [job("place", "place", 0, 0)] : []), ...storms, job("crowd", "crowd", 0, 0)];
}
