// A scenario's task as the guest saw it, in milliseconds, and whether its run can be judged at all.
import type { ScenarioTask } from "../spec/scenario.ts";
import type { Evidence } from "./grade-evidence.ts";
import { type Judgement, unmeasured } from "./grade-requirement.ts";
import type { Run } from "./guest-record.ts";

/** A time may be this far off without a word. */
export const PROMPT = 250;
/** Up to this it gets a remark: the handout gives no quantum, and counts its deadlines in whole seconds. */
export const TOLERATED = 1000;

export interface Life {
  name: string;
  plan: ScenarioTask;
  runs: Run[];
  /** Infinity if it never got to call. */
  called: number;
  /** What the call gave, if not 0. */
  refusal: number | undefined;
  /** When it first wants the CPU for work: after its call, and its first step if that is a sleep. */
  cue: number;
  /** When it last had the CPU for its work. It may have to wait for more of it to die. */
  done: number;
  /** Infinity if it outlived the scenario. */
  end: number;
  /** Its wait status, and its CPU clock at its end. */
  status: number | undefined;
  clock: number | undefined;
}

export function livesOf({ job, record }: Evidence): Life[] {
  return (job.kind === "scenario" ? job.scenario.tasks : []).map((plan, index) => {
    const { calledAt = Infinity, returned, death, runs } = record.task(index);
    const [first] = plan.steps;
    return {
      name: plan.name,
      plan,
      runs,
      called: calledAt / 1000,
      refusal: returned || undefined,
      cue: calledAt / 1000 + (first?.kind === "sleep" ? first.ms : 0),
      done: death ? (runs.at(-1)?.to ?? death.at) / 1000 : Infinity,
      end: (death?.at ?? Infinity) / 1000,
      status: death?.status,
      clock: death && death.cpu / 1000,
    };
  });
}

export function ms(time: number): string {
  return `${Math.round(time)} ms`;
}

export interface Premises {
  /** Tasks that must have made their calls when the scenario says. */
  punctual?: Life[];
  /** Tasks that no right kernel kills. */
  spared?: Life[];
}

/** Why the scenario did not set up the case that it is about, if it did not. */
export function unfit(evidence: Evidence, { punctual = [], spared = [] }: Premises = {}): Judgement | undefined {
  const lives = livesOf(evidence);
  const refused = lives.find(({ refusal }) => refusal);
  const killed = spared.find(({ status }) => status);
  const late = punctual.find(({ called, plan }) => called > plan.startMs + PROMPT);
  const why =
    (evidence.record.overflow && "the tasks took more turns than the guest's record holds") ||
    (refused && `${refused.name}'s call gave ${refused.refusal}`) ||
    (killed && `${killed.name} was killed ${ms(killed.end - killed.called)} after its call, with its work not done`) ||
    (late && `${late.name} did not get the CPU in time to make its call`);
  return why ? unmeasured(`in "${evidence.job.name}", ${why}`) : undefined;
}
