// What a policy makes of one task, as templates/core/task.c works it out in the kernel. Times are milliseconds.
import { type Args, INT_MAX, type Parameter, scaleOf, timesOf } from "../spec/parameters.ts";
import { ALIVE, CLOCK_MAX, type Fields, type Policy } from "./description.ts";

export function argumentFields(parameters: readonly Parameter[], args: Args): Fields {
  const fields: Fields = {};
  for (const [at, parameter] of parameters.entries()) {
    const value = args[at] ?? 0;
    fields[parameter.name] = parameter.type === "char" ? String.fromCharCode(value) : value * scaleOf(parameter);
  }
  return fields;
}

/** A task that has joined with accepted arguments. */
export class PolicyTask {
  readonly runtimeMs: number | undefined;
  /** The last one. */
  readonly deadlineMs: number | undefined;
  /** Where the CPU time that the policy sees stops. */
  readonly mostUsedMs: number;
  private readonly fields: Fields;

  constructor(
    private readonly policy: Policy,
    readonly args: Args,
    readonly calledAtMs = 0,
  ) {
    const { runtimeMs, deadlineMs } = timesOf(policy.parameters, args);
    this.runtimeMs = runtimeMs;
    this.deadlineMs = deadlineMs;
    this.mostUsedMs = policy.ends.budgeted ? Math.min(Math.max(runtimeMs ?? 0, 0), INT_MAX) : INT_MAX;
    this.fields = Object.assign(argumentFields(policy.parameters, args), {
      calledAt: calledAtMs,
      absoluteDeadline: calledAtMs + (deadlineMs ?? 0),
      used: 0,
      remaining: 0,
      elapsed: 0,
    });
  }

  remaining(usedMs: number): number {
    return Math.max((this.runtimeMs ?? 0) - usedMs, 0);
  }

  score(usedMs: number, elapsedMs: number): number {
    return this.policy.score(this.at(usedMs, elapsedMs)) + 0;
  }

  verdict(usedMs: number, elapsedMs: number): string {
    return this.policy.verdict(this.at(usedMs, elapsedMs));
  }

  /** What one of `calls.results` returns. */
  result(call: string, usedMs: number, elapsedMs: number): number {
    return Math.min(this.policy.results[call]?.(this.at(usedMs, elapsedMs)) ?? 0, INT_MAX) + 0;
  }

  /** The time since the call at which it ends if it runs no more, or Infinity. */
  timeLimit(usedMs = 0, elapsedMs = 0): number {
    const { parameters, ends } = this.policy;
    const limit = ends.timeLimit >= 0 && parameters[ends.timeLimit];
    if (limit && usedMs < this.mostUsedMs) return Math.max(elapsedMs, this.fields[limit.name] as number);
    const isEnded = (elapsed: number): boolean => this.verdict(usedMs, elapsed) !== ALIVE;
    // Most ends are only seconds away, and are found in a third of the steps.
    const soon = Math.min(elapsedMs + 2 ** 13, CLOCK_MAX - 1);
    return firstWhere(elapsedMs, isEnded(soon) ? soon : CLOCK_MAX - 1, isEnded);
  }

  /** The CPU time at which it ends at the latest, or Infinity. A watched end may come at any time before that. */
  cpuLimit(): number {
    const { ends } = this.policy;
    if (ends.timeLimit >= 0 || ends.watched) return ends.budgeted ? this.mostUsedMs : Infinity;
    return firstWhere(0, this.mostUsedMs, (used) => this.verdict(used, 0) !== ALIVE);
  }

  private at(usedMs: number, elapsedMs: number): Fields {
    const { fields } = this;
    const used = Math.min(usedMs, this.mostUsedMs);
    fields.used = used;
    fields.remaining = this.remaining(used);
    fields.elapsed = Math.max(elapsedMs, 0);
    return fields;
  }
}

/** By halving: the compiler has proved that an end which is not there at `from` stays once it comes. */
export function firstWhere(from: number, last: number, isEnded: (time: number) => boolean): number {
  if (isEnded(from)) return from;
  if (!isEnded(last)) return Infinity;
  let [alive, ended] = [from, last];
  while (ended - alive > 1) {
    const middle = Math.floor((alive + ended) / 2);
    if (isEnded(middle)) ended = middle;
    else alive = middle;
  }
  return ended;
}
