// Timelines made by hand.
import { newLife, ORDINARY } from "../../src/judge/model/timeline.ts";
import { builtInPolicy } from "../../src/policy/policy.ts";

export const policy = builtInPolicy("stf");

/** Each turn is [task, from, to, cpu] in milliseconds. A task starts at 0, and exits at the end of its last turn. */
export function timelineOf(cpus, names, turns) {
  const slices = turns
    .map(([task, from, to, cpu]) => ({ task, from: from * 1000, to: to * 1000, preempted: false, cpu }))
    .sort((a, b) => a.from - b.from);
  const tasks = names.map((name, index) => {
    const own = slices.filter(({ task }) => task === index);
    const cpu = own.reduce((sum, { from, to }) => sum + to - from, 0);
    return { ...newLife(policy, name, [9, 8000], 0, 0), outcome: "exited", end: own.at(-1)?.to ?? 0, cpu };
  });
  return { parameters: policy.parameters, ...(cpus > 1 && { cpus }), tasks, slices };
}

/** Ordinary tasks have both CPUs at first. Then the third task takes CPU 0, and the first goes on later on CPU 1. */
export const onTwoCpus = (names = ["A", "B", "C"]) =>
  timelineOf(2, names, [
    [ORDINARY, 0, 500, 0],
    [ORDINARY, 0, 1000, 1],
    [0, 500, 2000, 0],
    [1, 1000, 3000, 1],
    [2, 2000, 6000, 0],
    [0, 4000, 5000, 1],
  ]);

export const sectionOf = (name, timeline) => ({ name, tracks: [{ label: "Model", timeline, policy }] });
