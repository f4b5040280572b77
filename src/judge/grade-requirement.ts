import type { Scenario } from "../spec/scenario.ts";
import type { Evidence } from "./grade-evidence.ts";

/** "not-run" is a requirement that could not be measured. */
export type Result = "pass" | "fail" | "not-run";

export interface Judgement {
  result: Result;
  /** What was seen, or why nothing could be. */
  seen: string;
  /** On a pass: something worth telling that the assignment does not ask for. */
  remark?: string;
  /** On a pass: which of the assignment's readings the kernel follows. */
  reading?: string;
  /** On a failure: the likely cause, where the evidence points to one. */
  cause?: string;
  /** The failed requirement that kept this one from being measured. */
  hiddenBy?: string;
}

export interface Requirement {
  name: string;
  claim: string;
  expected: string;
  /** The jobs that it rests on. If the kernel stops in one, that fails `stable`, and this is not measured. */
  needs: string[];
  /** A job of those in which a stop is this requirement's own fault. */
  ownsStopIn?: string;
  /** Requirements whose faults would fail this one too. If one of them fails, a failure here tells nothing. */
  after?: string[];
  /** Whether a pass tells nothing then, either. */
  hiddenEvenIfMet?: boolean;
  judge(...evidence: Evidence[]): Judgement;
}

/** All that is asked of a kernel. */
export interface Rubric {
  requirements: Requirement[];
  scenarios: Scenario[];
  /** For each job of templates/guest/caller: its lists of arguments. */
  probes: Record<string, string[]>;
  /** How well the "find" probe fits a pair of call numbers. With 0 they do not answer. */
  fitOf(find: Evidence): number;
}

/** A requirement with the jobs that it brings. */
export interface Part {
  requirement: Requirement;
  scenarios: Scenario[];
  probes?: Rubric["probes"];
}

export function pass(seen: string, remark?: string): Judgement {
  return { result: "pass", seen, remark };
}

export function fail(seen: string, cause?: string): Judgement {
  return { result: "fail", seen, cause };
}

export function unmeasured(seen: string): Judgement {
  return { result: "not-run", seen };
}

/** Several parts as one: the first that fails, else the first that was not measured, else a pass of all. */
export function allOf(...parts: Judgement[]): Judgement {
  const worst = parts.find(({ result }) => result === "fail") ?? parts.find(({ result }) => result === "not-run");
  const remarks = [...new Set(parts.flatMap(({ remark }) => remark ?? []))];
  return worst ?? pass(parts.map(({ seen }) => seen).join("; "), remarks.join("; ") || undefined);
}
