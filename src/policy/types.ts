// What a policy file imports, as "stf/policy". All times are whole milliseconds.

export interface Task {
  /** D, as declared. */
  readonly deadline: number;
  /** T, as declared. */
  readonly runtime: number;
  /** R: T less the CPU time used since the call, and never below 0. */
  readonly remaining: number;
  /** The CPU time used since the call: T − R. */
  readonly used: number;
  /** When the task called `set_task_params`, on a clock that all tasks share. */
  readonly calledAt: number;
  /** `calledAt + deadline`. */
  readonly absoluteDeadline: number;
}

/** A task as the verdict sees it. A score may not read `elapsed`, which moves while the task waits. */
export interface TimedTask extends Task {
  /** The time since the call. */
  readonly elapsed: number;
}

export type Verdict = "alive" | "runtime-exhausted" | "deadline-missed";
