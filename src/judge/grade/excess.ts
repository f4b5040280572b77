// The order, judged step by step: how much more CPU time did a task get than the policy allowed it at that moment?
// Each score is worked out from what its task had really got by then, so no kernel is held to one ideal schedule.
import type { Policy } from "../../policy/policy.ts";
import { PolicyTask } from "../../policy/task.ts";
import { mayBeDue } from "./due.ts";
import { CROWD } from "./ordinary.ts";
import { isAsleep, type Life, PROMPT, type Scene, STEP, TOLERATED } from "./scene.ts";

/** How a kernel goes about its work, whatever its order. */
export interface Pace {
  /** The part of the CPU that a lone task gets beside ordinary spinners, and by how much that is more than theirs. */
  share: number;
  lead: number;
  /** The longest that this task waited, and the longest that one ordinary spinner ran on end. */
  gapMs: number;
  sliceMs: number;
  /** How far the CPU times of two equal tasks swing apart. At most TOLERATED. */
  grainMs: number;
}

export interface Excess {
  /** How much too much CPU time they had, and by how much that is more than the pace explains. */
  ms: number;
  overMs: number;
  /** From when, and until when. */
  from: number;
  to: number;
  /** None if it was the ordinary tasks. */
  lives: Life[];
  /** The part of the CPU that was theirs, and the task that should have run in their place. */
  part: number;
  better?: Life | undefined;
}

/** CFS is fair only over time, so a task may get a little more from it than an ordinary spinner does. */
const CFS_MARGIN = 1.25;
/** However many tasks there are, they keep this part of a lone task's lead over ordinary ones. */
const LEAST_LEAD = 0.25;
/** A tick is charged to whoever runs just then, which can favour one task for as long as it runs. */
const TICK_DRIFT = 0.05;

class Runner {
  readonly life: Life;
  readonly group: number;
  used = 0;
  got = 0;
  /** The best and the worst rank that a right kernel may give it now. */
  best = 0;
  worst = 0;
  private isEnding = false;
  private readonly sign: number;
  /** As it is, and as if it had called a little earlier or later. */
  private readonly tasks: [PolicyTask, PolicyTask, PolicyTask];

  constructor(policy: Policy, life: Life) {
    const task = (off: number): PolicyTask => new PolicyTask(policy, life.plan.args, Math.round(life.called) + off);
    this.life = life;
    this.group = life.plan.args[policy.order.shareBy] ?? 0;
    this.sign = policy.order.first === "least" ? 1 : -1;
    this.tasks = [task(0), task(-TOLERATED / 2), task(TOLERATED / 2)];
  }

  /** Whether it was runnable and surely in the policy for the whole step. */
  advance(step: number): boolean {
    const { life } = this;
    const [from, to] = [step * STEP, (step + 1) * STEP];
    this.used += this.got;
    this.got = life.got[step] ?? 0;
    if (life.called > from || life.done < to || isAsleep(life, from, to)) return false;
    this.isEnding ||= mayBeDue(this.tasks[0], Math.round(this.used), Math.round(from - life.called));
    return !this.isEnding;
  }

  /** A kernel may keep any one of the task's times in whole seconds, and count its CPU time in ticks as well. */
  rank(step: number): void {
    const [task, earlier, later] = this.tasks;
    const [used, elapsed] = [Math.round(this.used), Math.round(step * STEP - this.life.called)];
    const drift = Math.round(PROMPT / 2 + TICK_DRIFT * used);
    this.best = this.worst = this.sign * task.score(used, elapsed);
    for (let way = -1; way <= 1; way += 2) {
      this.allow(task.score(used + way * (drift + TOLERATED / 2), elapsed));
      this.allow(task.score(used + way * drift, elapsed - TOLERATED));
      this.allow(task.score(used + way * drift, elapsed + TOLERATED));
      this.allow(earlier.score(used + way * drift, elapsed));
      this.allow(later.score(used + way * drift, elapsed));
    }
  }

  private allow(score: number): void {
    this.best = Math.min(this.best, this.sign * score);
    this.worst = Math.max(this.worst, this.sign * score);
  }
}

/** Whether no right kernel lets `life` run in place of `rival`, at any time between the two. */
export function isOutranked(policy: Policy, life: Life, rival: Life, fromMs: number, toMs: number): boolean {
  const [own, other] = [new Runner(policy, life), new Runner(policy, rival)];
  for (let step = 0; step * STEP < toMs; step++) {
    for (const runner of [own, other]) runner.advance(step);
    if (step * STEP < fromMs) continue;
    for (const runner of [own, other]) runner.rank(step);
    if (other.worst >= own.best) return false;
  }
  return true;
}

function timeOf(runners: Runner[]): number {
  return runners.reduce((total, { got }) => total + got, 0);
}

/** The excess that goes furthest beyond what the pace explains, or comes nearest to that. It stops at `enoughMs`. */
export function worstExcess(
  { lives, ordinary, spinners }: Scene,
  policy: Policy,
  pace: Pace,
  enoughMs = Infinity,
): Excess {
  const { scored, turns, shareBy } = policy.order;
  const all = lives.map((life) => new Runner(policy, life));
  // A guard that gives each ordinary task a turn takes the more, the more of them there are.
  const leastLead = LEAST_LEAD * pace.lead * Math.min(1, CROWD / spinners);
  // For each task, each group and the ordinary tasks: what it has had too much, since it last had no more than its due.
  const debts = new Map<Runner | number | "ordinary", { ms: number; from: number }>();
  let worst: Excess = { ms: 0, overMs: -Infinity, from: 0, to: 0, lives: [], part: 0 };

  for (let step = 0; step < ordinary.length && worst.overMs < enoughMs; step++) {
    const runnable = all.filter((runner) => runner.advance(step));
    if (runnable.length === 0) continue;
    const fromCfs = ordinary[step] ?? 0;
    const owe = (key: Runner | number | "ordinary", more: number, allowedMs: number): Excess | undefined => {
      const debt = debts.get(key) ?? { ms: 0, from: step * STEP };
      debt.ms += more;
      if (debt.ms <= 0) debts.delete(key);
      else debts.set(key, debt);
      if (debt.ms <= 0 || debt.ms - allowedMs <= worst.overMs) return undefined;
      worst = { ...debt, overMs: debt.ms - allowedMs, to: (step + 1) * STEP, lives: [], part: 0 };
      return worst;
    };
    // A task may compete in CFS's turns too, and get there what an ordinary spinner gets.
    const charge = (key: Runner | number, own: Runner[], among: Runner[], part: number, better?: Runner): void => {
      const more = timeOf(own) - part * timeOf(among) - CFS_MARGIN * fromCfs * own.length * (1 - part);
      const allowedMs = 2 * STEP + pace.sliceMs + (part > 0 ? PROMPT + pace.grainMs : TOLERATED);
      const excess = owe(key, part === 1 ? -Infinity : more, allowedMs);
      if (excess) Object.assign(excess, { lives: own.map(({ life }) => life), part, better: better?.life });
    };

    const lead = timeOf(all) - runnable.length * fromCfs;
    owe("ordinary", leastLead * STEP - lead, 2 * PROMPT + pace.gapMs);
    if (scored && runnable.length > 1) for (const runner of runnable) runner.rank(step);
    const groups = shareBy < 0 ? [0] : [...new Set(runnable.map(({ group }) => group))];
    for (const group of groups) {
      const mates = shareBy < 0 ? runnable : runnable.filter((each) => each.group === group);
      if (shareBy >= 0) charge(group, mates, runnable, 1 / groups.length);
      for (const runner of mates) {
        const better = mates.find((other) => other !== runner && other.worst < runner.best);
        const isEqual = (other: Runner): boolean =>
          other === runner || (other.worst === runner.best && other.best === runner.worst);
        const equals = turns || !scored ? mates.filter(isEqual) : [runner];
        charge(runner, [runner], equals, better ? 0 : 1 / equals.length, better);
      }
    }
  }
  return worst;
}
