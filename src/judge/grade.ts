import type { Calls } from "../spec/job.ts";
import { CALL_REQUIREMENTS } from "./grade-calls.ts";
import type { Requirement } from "./grade-requirement.ts";
import { SCHEDULING_REQUIREMENTS } from "./grade-scheduling.ts";

export const REQUIREMENTS = [...CALL_REQUIREMENTS, ...SCHEDULING_REQUIREMENTS];

/** The table's rows. */
export const ROWS: Pick<Requirement, "name" | "claim">[] = [
  { name: "boots", claim: "the kernel boots" },
  ...REQUIREMENTS,
  { name: "stable", claim: "it does not panic, hang or warn" },
];

export interface Mark {
  name: string;
  result: "pass" | "fail" | "not-run";
  /** Why it failed, or a remark on a pass. */
  note?: string;
}

export interface Grade {
  file: string;
  ok: boolean;
  kernel?: string;
  calls?: Calls;
  passed: number;
  requirements: Mark[];
}
