import type { Timeline } from "../../judge/model/timeline.ts";
import type { Verdict } from "../../judge/verdict.ts";
import type { Policy } from "../../policy/policy.ts";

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
  /** In a comparison, the scenario's. */
  background?: number;
  /** Absent for the model alone, and for a comparison. */
  verdict?: Verdict;
}
