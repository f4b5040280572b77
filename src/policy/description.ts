// All that the rest of stf may know of a policy.
import { type Args, deadlineIndex, type Parameter } from "../spec/parameters.ts";

export type Range = readonly [least: number, most: number];

/** What the compiler works out without running the policy. It is plain data. */
export interface Description {
  /** The system calls' names. Their numbers follow one another in this order, in a clean tree. */
  calls: {
    /** Joins. It takes `parameters`, and gives -EINVAL for arguments that the policy does not accept. */
    set: string;
    /** Fills a `struct d_params` with those arguments, in their order and types, or with zeros. */
    get: string;
    /** Each takes nothing and returns a value that the policy computes, or -EINVAL to an ordinary task. */
    results: string[];
  };
  parameters: Parameter[];
  /** For each parameter, in the call's unit: bounds outside which no argument is accepted. */
  ranges: Range[];
  /** What valid() asks, as in "runtime > 0 && runtime <= deadline", if it only compares sums. */
  validWhen: string | undefined;
  /** The numbers and characters that the file mentions, near which a test is likely to find its edges. */
  constants: number[];
  order: {
    /** Whether the file has a score. Without one, all tasks are equal. */
    scored: boolean;
    /** The score, as in "deadline - remaining", if it only adds and subtracts. */
    sum: string | undefined;
    /** Whether dmesg shows S in seconds. Otherwise S is a plain number. */
    inSeconds: boolean;
    first: "least" | "greatest";
    /** Whether a waiting task's score changes with time. */
    moves: boolean;
    turns: boolean;
    /** The place of the parameter whose value is a task's group, or -1 if there are no shares. */
    shareBy: number;
  };
  ends: {
    /** Every verdict but "alive". "left" makes the task ordinary, and each of the others is a SIGKILL. */
    names: string[];
    /** Whether a task always ends when `remaining` is 0. Its `used` then stops at its runtime. */
    budgeted: boolean;
    /** Whether an end depends on CPU time in a way that must be looked at in each millisecond of it. */
    watched: boolean;
    /** The place of the parameter that is a task's time limit, if only that and its runtime can end it; or -1. */
    timeLimit: number;
  };
}

/** One operation of a policy's function. term.ts has the operations. */
export interface Formula {
  op: string;
  type: "number" | "char" | "boolean" | "verdict";
  /** Its operands, as places in `Formulas.all`. A "const" or "call" has its result first, and then the values of `names`. */
  parts: number[];
  /** The field or variable that it is, or the variables that it binds. */
  names: string[];
  /** Of a literal: a number, or a verdict's name. */
  value?: number | string;
  /** As the file has it. */
  text: string;
}

/** Each function is a place in `all`. */
export interface Formulas {
  valid: number | undefined;
  score: number | undefined;
  verdict: number | undefined;
  results: number[];
  all: Formula[];
}

/** A task, as a policy's functions take it. */
export type Fields = Record<string, number | string>;

/** A policy's description, and its own functions as the model runs them. task.ts makes the tasks that they take. */
export interface Policy extends Description {
  /** As the kernel logs it. */
  name: string;
  source: string;
  /** Where the source came from, for errors. */
  file: string;
  formulas: Formulas;
  /** Whether the call that joins takes these arguments. */
  accepts(args: Args): boolean;
  score(task: Fields): number;
  /** "alive", or one of `ends.names`. */
  verdict(task: Fields): string;
  /** By the names in `calls.results`. */
  results: Record<string, (task: Fields) => number>;
}

/** The verdict that ends a task's time in the policy, but not its life. */
export const LEFT = "left";
export const ALIVE = "alive";
/** About 35 years of uptime. No clock that a policy reads passes it, so it also stands for "never". */
export const CLOCK_MAX = 2 ** 40;

/** The calls' names, in the order of their numbers. */
export function callNames({ calls }: Pick<Description, "calls">): string[] {
  return [calls.set, calls.get, ...calls.results];
}

/** How dmesg tells this end. */
export function endWords(name: string): string {
  return name === LEFT ? "becomes ordinary" : `is killed, ${name.replaceAll("-", " ")}`;
}

/** Whether a task is killed when its runtime is used up, at its deadline, and at no other time. */
export function killsAtDeadline({ parameters, ends }: Description): boolean {
  const isDeadline = ends.timeLimit >= 0 && ends.timeLimit === deadlineIndex(parameters);
  return isDeadline && ends.budgeted && ends.names.join() === "runtime-exhausted,deadline-missed";
}
