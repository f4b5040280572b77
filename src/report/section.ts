import type { Timeline } from "../model/timeline.ts";
import type { Policy } from "../policy/policy.ts";
import type { Verdict } from "../verify/verdict.ts";

export interface Track {
  /** "Kernel", "Model", or a policy's name. */
  label: string;
  timeline: Timeline;
  policy: Policy;
}

/** One scenario or program in a report. */
export interface Section {
  name: string;
  /** Drawn one above the other. */
  tracks: Track[];
  /** Absent for the model alone, and for a comparison. */
  verdict?: Verdict;
}
