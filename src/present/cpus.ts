// A timeline as its CPUs saw it.
import { everySlice, ORDINARY, type Slice, type Timeline } from "../judge/model/timeline.ts";

export const ORDINARY_NAME = "ordinary tasks";

/** For a reader who sees the kernel's CPUs beside the model's. */
export const ANY_CPU = "A task may run on another CPU in the kernel than in the model. That is no fault.";

export function hasSeveralCpus({ cpus = 1 }: Timeline): boolean {
  return cpus > 1;
}

/** For a heading: "NAME on 2 CPUs", and the name alone on one, or if it says so itself. */
export function withCpuCount(name: string, timeline: Timeline | undefined): string {
  const count = timeline && hasSeveralCpus(timeline) ? ` on ${timeline.cpus} CPUs` : "";
  return name.endsWith(count) ? name : name + count;
}

/** Who ran on each CPU, in order and one at a time. */
export function slicesByCpu({ cpus = 1, slices }: Timeline): Slice[][] {
  const lanes = Array.from({ length: cpus }, (): Slice[] => []);
  for (const slice of slices) lanes[slice.cpu ?? 0]?.push(slice);
  return lanes.map(oneAtATime);
}

/**
 * A task in the guest does not notice a short turn of another, so the stretches that two tasks saw on one CPU may
 * overlap. The one that began later had the CPU. Slices of no length are left out.
 */
export function oneAtATime(slices: Slice[]): Slice[] {
  const result: Slice[] = [];
  const open: Slice[] = [];
  let now = -Infinity;
  const runUntil = (until: number): void => {
    for (let top = open.at(-1); top && now < until; top = open.at(-1)) {
      const to = Math.min(top.to, until);
      if (to > now) result.push(now === top.from && to === top.to ? top : { ...top, from: now, to });
      now = Math.max(now, to);
      if (top.to <= until) open.pop();
    }
    now = until;
  };
  for (const slice of slices.filter(({ from, to }) => to > from).sort((a, b) => a.from - b.from)) {
    runUntil(slice.from);
    open.push(slice);
  }
  runUntil(Infinity);
  return result;
}

/** For each task, how often it went on running on another CPU than its last. */
export function migrationsOf(timeline: Timeline): number[] {
  const counts = timeline.tasks.map(() => 0);
  const lastCpu: number[] = [];
  for (const { task, cpu = 0 } of everySlice(timeline)) {
    if (task === ORDINARY) continue;
    if ((lastCpu[task] ?? cpu) !== cpu) counts[task] = (counts[task] ?? 0) + 1;
    lastCpu[task] = cpu;
  }
  return counts;
}

/** How often a CPU went from one of the policy's tasks to another, at once or after a pause. */
export function switchesOf(timeline: Timeline): number {
  return slicesByCpu(timeline)
    .map((slices) => changes(slices.map(({ task }) => task).filter((task) => task !== ORDINARY)))
    .reduce((sum, count) => sum + count, 0);
}

function changes(values: unknown[]): number {
  return values.filter((value, index) => index > 0 && value !== values[index - 1]).length;
}

export function groupedBy(slices: Slice[], keyOf: (slice: Slice) => number): Map<number, Slice[]> {
  const groups = new Map<number, Slice[]>();
  for (const slice of slices) {
    const group = groups.get(keyOf(slice));
    if (group) group.push(slice);
    else groups.set(keyOf(slice), [slice]);
  }
  return groups;
}

export function lengthOf(slices: Slice[]): number {
  return slices.reduce((sum, { from, to }) => sum + to - from, 0);
}
