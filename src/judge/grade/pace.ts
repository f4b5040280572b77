// What is measured before any order or end is judged: how much a kernel leaves to CFS, and how coarsely it decides.

import type { Dossier } from "./dossier.ts";
import { longestGap } from "./evidence.ts";
import type { Pace } from "./excess.ts";
import { LEAST_SHARE, watchOf } from "./ordinary.ts";
import { type Life, sum, swingOf, TOLERATED } from "./scene.ts";

export const PACE_JOBS = ["crowded", "twins"];

/** What could not be measured is taken to be as coarse as is tolerated. */
export function paceOf(dossier: Dossier): Pace {
  return dossier.once(paceOf, () => {
    const [twins, crowded] = [dossier.usable("twins"), dossier.usable("crowded")];
    const grainMs = Math.min(TOLERATED, twins ? swingOf(dossier.scene(twins)) : Infinity);
    const scene = crowded && dossier.scene(crowded);
    const watch = scene && watchOf(scene);
    if (!crowded || !watch) return { share: LEAST_SHARE, lead: 0, gapMs: TOLERATED, sliceMs: 0, grainMs };
    const { record } = crowded;
    const partOf = (steps: Float64Array): number => sum(steps, ...watch) / (watch[1] - watch[0]);
    const share = partOf((scene.lives[0] as Life).got);
    const slices = record.background.filter(({ to }) => to / 1000 < watch[1]).map(({ from, to }) => (to - from) / 1000);
    return {
      share,
      lead: share - partOf(scene.ordinary),
      gapMs: longestGap(record.task(0).runs, ...watch),
      sliceMs: Math.min(TOLERATED, Math.max(0, ...slices)),
      grainMs,
    };
  });
}
