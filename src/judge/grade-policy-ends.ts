// A requirement for each of a policy's ends. Its own verdict() says when one is due, from what the task saw of itself.
import { ALIVE, LEFT } from "../policy/description.ts";
import type { Policy } from "../policy/policy.ts";
import { PolicyTask } from "../policy/task.ts";
import type { Args } from "../spec/parameters.ts";
import type { Scenario } from "../spec/scenario.ts";
import { scenarioOf, worker } from "./grade-draw.ts";
import { type Evidence, timeIn } from "./grade-evidence.ts";
import { type Life, livesOf, ms, PROMPT, TOLERATED, unfit } from "./grade-life.ts";
import { CROWD, LEAST_SHARE } from "./grade-ordinary.ts";
import { allOf, fail, type Judgement, type Part, pass, unmeasured } from "./grade-requirement.ts";

const STEP = 10;
const LONGEST = 45_000;
/** An end comes at least this long after the call, and a kernel that lacks it lets the task go on for as long. */
const CLEAR = 2500;

/** The first time since the call at which a task that has then used `usedBy` of the CPU is ended, and by what. */
function firstEnd(
  task: PolicyTask,
  usedBy: (elapsed: number) => number,
  until: number,
  step = STEP,
): { at: number; name: string } | undefined {
  for (let at = 0; at <= until; at += step) {
    const name = task.verdict(Math.round(usedBy(at)), at);
    if (name !== ALIVE) return { at, name };
  }
  return undefined;
}

/** The shortest scenario in which only this end can come to a task that sleeps first, or that is still asleep. */
function scenarioFor(policy: Policy, everyday: Args[], name: string, state: "awake" | "asleep"): Scenario[] {
  const found = everyday.flatMap((args) => {
    const task = new PolicyTask(policy, args);
    const sleepMs = state === "asleep" ? Infinity : name === LEFT ? 0 : CLEAR;
    const end = firstEnd(task, (elapsed) => Math.max(0, elapsed - sleepMs), LONGEST, 100);
    if (end?.name !== name || end.at < (state === "asleep" ? CLEAR : sleepMs + 1500)) return [];
    const used = Math.max(0, end.at - sleepMs);
    const later = state === "asleep" ? [0] : [Math.max(0, used - 200), used + CLEAR];
    if (!later.every((cpu) => [ALIVE, name].includes(task.verdict(cpu, end.at + CLEAR)))) return [];
    const more = name === LEFT ? 600 : CLEAR;
    return [
      {
        at: end.at,
        task: state === "asleep" ? worker(0, 0, args, end.at + CLEAR, 10) : worker(0, 0, args, sleepMs, used + more),
      },
    ];
  });
  const [best] = found.sort((a, b) => a.at - b.at);
  return best ? [scenarioOf(policy, `${name}-${state}`, [best.task], name === LEFT ? CROWD : 0)] : [];
}

function dueOf(policy: Policy, { plan, runs, called, end }: Life): number {
  const until = Math.min(end - called, 3 * LONGEST);
  return (
    firstEnd(new PolicyTask(policy, plan.args), (elapsed) => timeIn(runs, 0, called + elapsed), until, 5 * STEP)?.at ??
    Infinity
  );
}

function judgeKill(policy: Policy, task: Life): Judgement {
  const { name, plan, runs, called, end, status, clock = 0 } = task;
  const [due, lived, used] = [dueOf(policy, task), end - called, Math.round(Math.max(timeIn(runs), clock))];
  const fate =
    end === Infinity
      ? "was never killed"
      : `${status ? "was killed" : "ended"} ${ms(lived)} after its call, with ${ms(used)} of CPU time`;
  const seen = `${name} ${fate}${due === Infinity ? "" : `; its end was due at ${ms(due)}`}`;
  const state = due < task.cue - called ? " while the task sleeps" : "";
  if (lived - due > TOLERATED + 50) return fail(seen, `nothing checks this condition${state}, or its units are mixed`);
  if (due < Infinity) return pass(seen, lived - due > PROMPT ? `a kill came ${ms(lived - due)} late` : undefined);
  if (end === Infinity) return unmeasured(`${name} got too little of the CPU for its end to come`);
  const own = new PolicyTask(policy, plan.args);
  const isDue = (cpu: number, elapsed: number): boolean =>
    own.verdict(Math.max(0, Math.round(cpu)), Math.round(elapsed)) !== ALIVE;
  if ([-PROMPT, PROMPT].some((off) => isDue(used + off, lived) || isDue(used + off, lived + TOLERATED)))
    return pass(seen);
  const why = isDue(lived + PROMPT, lived)
    ? "wall time is charged as CPU time"
    : lived < PROMPT || used < PROMPT
      ? "mixed units"
      : undefined;
  return fail(`${seen}, when the policy lets it live`, why);
}

/** A foreign kernel may have no policy number, so only the task's share of the CPU shows that it has left. */
function judgeLeaving(policy: Policy, task: Life): Judgement {
  const { name, runs, called, end, status } = task;
  const due = dueOf(policy, task);
  if (status)
    return fail(
      `${name} was killed ${ms(end - called)} after its call`,
      "the task is killed, where it should only become ordinary",
    );
  const last = (runs.at(-1)?.to ?? 0) / 1000;
  if (due === Infinity)
    return fail(`${name} had only ${ms(timeIn(runs))} of CPU time by ${ms(last)}: it became ordinary too soon`);
  const share = timeIn(runs, called + due) / Math.max(1, last - called - due);
  const seen = `once it was due to leave, ${name} got ${Math.round(share * 100)}% of the CPU beside seven ordinary spinners`;
  return share < 1.5 * LEAST_SHARE ? pass(seen) : fail(seen, "nothing makes the task ordinary again");
}

export function endParts(policy: Policy, everyday: Args[]): Part[] {
  const names = policy.ends.names.toSorted((a, b) => Number(a === LEFT) - Number(b === LEFT));
  return names.map((name, index) => {
    const states = name === LEFT ? (["awake"] as const) : (["awake", "asleep"] as const);
    const scenarios = states.flatMap((state) => scenarioFor(policy, everyday, name, state));
    const judge = name === LEFT ? judgeLeaving : judgeKill;
    const requirement = {
      name,
      claim:
        name === LEFT
          ? "a task becomes ordinary when the policy says"
          : `a task is killed when the policy says "${name}"`,
      expected:
        name === LEFT
          ? "from then on, the task gets no more of the CPU than an ordinary one"
          : `the task dies within ${ms(TOLERATED)} of when verdict() first gives "${name}"`,
      needs: scenarios.map((scenario) => scenario.name),
      after: [...names.slice(0, index), ...(name === LEFT ? ["priority"] : [])],
      judge: (...all: Evidence[]) =>
        allOf(...all.map((each) => unfit(each) ?? judge(policy, livesOf(each)[0] as Life))),
    };
    return { requirement, scenarios };
  });
}
