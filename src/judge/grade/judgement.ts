// What one requirement comes to.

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

/** With what it takes to tell whose fault it is. */
export interface Reasoned extends Judgement {
  /** A requirement to whose fault the evidence points. If that one fails too, this one is not measured. */
  blames?: string | undefined;
  /** What was seen could follow from a fault under one of the requirement's `suspects`. */
  isSuspicious?: boolean | undefined;
  /** It is a pass that tells nothing if a requirement before it fails. */
  isUnsure?: boolean;
  /** A task was ended that should have lived. */
  isEarlyEnd?: boolean;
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
export function allOf(...parts: Reasoned[]): Reasoned {
  const worst = parts.find(({ result }) => result === "fail") ?? parts.find(({ result }) => result === "not-run");
  const remarks = [...new Set(parts.flatMap(({ remark }) => remark ?? []))];
  const isUnsure = parts.some((part) => part.isUnsure);
  return worst ?? { ...pass(parts.map(({ seen }) => seen).join("; "), remarks.join("; ") || undefined), isUnsure };
}
