// When a task's end is due, by the policy's own verdict() and what the task had really got.
import { ALIVE } from "../../policy/description.ts";
import type { Policy } from "../../policy/policy.ts";
import { PolicyTask } from "../../policy/task.ts";
import { isAsleep, type Life, PROMPT, STEP, TOLERATED } from "./scene.ts";

export const STATES = ["running", "waiting", "asleep"] as const;
export type State = (typeof STATES)[number];
export const DOING: Record<State, string> = { running: "runs", waiting: "waits for the CPU", asleep: "sleeps" };

/** A task at the end of one step, with all that a kernel might count of it. */
export interface Moment {
  at: number;
  state: State;
  used: number;
  elapsed: number;
  waited: number;
  /** Its CPU time since it last slept or waited, and that from before its call. */
  stretch: number;
  spent: number;
  hasJustWoken: boolean;
}

export interface Due {
  /** The first moment at which verdict() gives an end, and that end. */
  moment: Moment | undefined;
  name: string | undefined;
  /** A right kernel ends the task between these two, each of which may be Infinity. */
  earliest: number;
  latest: number;
}

/** From its call to the scenario's limit. A task that has died is taken to wait, or to sleep on. */
export function momentsOf(life: Life): Moment[] {
  const { called, got, spent } = life;
  const moments: Moment[] = [];
  let [used, waited, stretch] = [0, 0, 0];
  for (let step = Math.floor(called / STEP); step < got.length; step++) {
    const [at, time] = [(step + 1) * STEP, got[step] ?? 0];
    const state = isAsleep(life, at) ? "asleep" : time > 0 ? "running" : "waiting";
    const hasJustWoken = state !== "asleep" && (moments.at(-1)?.state ?? "asleep") === "asleep";
    used += time;
    waited += state === "asleep" || hasJustWoken ? 0 : STEP - time;
    stretch = state === "running" ? stretch + time : 0;
    const elapsed = Math.round(at - called);
    moments.push({ at, state, used: Math.round(used), elapsed, waited, stretch, spent, hasJustWoken });
  }
  return moments;
}

/** A kernel's count of CPU time may be PROMPT off, and its wall clock TOLERATED ahead. */
export function mayBeDue(task: PolicyTask, used: number, elapsed: number): boolean {
  const [least, most] = [Math.max(0, used - PROMPT), used + PROMPT];
  return (
    task.verdict(most, elapsed) !== ALIVE ||
    task.verdict(most, elapsed + TOLERATED) !== ALIVE ||
    task.verdict(least, elapsed + TOLERATED) !== ALIVE
  );
}

export function dueOf(policy: Policy, life: Life, moments = momentsOf(life)): Due {
  const task = new PolicyTask(policy, life.plan.args);
  const isDue = (used: number, elapsed: number): boolean => task.verdict(Math.max(0, used), elapsed) !== ALIVE;
  const moment = moments.find(({ used, elapsed }) => isDue(used, elapsed));
  const first = moments.find(({ used, elapsed }) => mayBeDue(task, used, elapsed));
  let lastAlive = life.called;
  const last = moments.find(({ at, used, elapsed }) => {
    if (!isDue(used, elapsed)) lastAlive = at;
    const isSure = (): boolean =>
      isDue(used - PROMPT, elapsed) && isDue(used + PROMPT, elapsed) && isDue(used, elapsed - TOLERATED);
    return at - lastAlive > TOLERATED && isSure();
  });
  return {
    moment,
    name: moment && task.verdict(moment.used, moment.elapsed),
    earliest: (first?.at ?? Infinity) - STEP,
    latest: last?.at ?? Infinity,
  };
}

/** Whether it died when the policy lets it live. Its CPU clock may know of time that it did not see. */
export function isEarly(policy: Policy, life: Life, end = life.end): boolean {
  const byClock = mayBeDue(new PolicyTask(policy, life.plan.args), life.clock ?? 0, end - life.called);
  return end < dueOf(policy, life).earliest && end < life.got.length * STEP && !(life.clock !== undefined && byClock);
}
