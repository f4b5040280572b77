// The order of any policy. The model picks scenarios in which the policy leaves no doubt, and mistakes show clearly.
import { seeded } from "../host/random.ts";
import type { Policy } from "../policy/policy.ts";
import { Dice } from "../spec/dice.ts";
import type { Args } from "../spec/parameters.ts";
import type { Scenario } from "../spec/scenario.ts";
import { scenarioOf, worker } from "./grade-draw.ts";
import { type Evidence, timeIn } from "./grade-evidence.ts";
import { livesOf, ms, PROMPT, TOLERATED, unfit } from "./grade-life.ts";
import { allOf, fail, type Judgement, type Part, pass, unmeasured } from "./grade-requirement.ts";
import { neverPreempting, type Rival, rivalsOf, tieBreakings } from "./grade-rivals.ts";
import type { Run } from "./guest-record.ts";
import { simulate } from "./model.ts";
import { slicesByTask } from "./timeline.ts";

const DRAWS = 300;
const CANDIDATES = 25;
const MOST_SCENARIOS = 3;
/** How far a right kernel may be from the model, and a wrong one must be, in the CPU time that some task has had. */
const [NEAR, FAR] = [400, 1600];

interface Gap {
  task: number;
  at: number;
  /** How much more CPU time the task has had by then in the first run. */
  lead: number;
}

function lanesOf(scenario: Scenario, policy: Policy, quantumMs = 50): Run[][] {
  return slicesByTask(simulate({ ...scenario, quantumMs }, policy));
}

/** Where two runs are furthest apart. */
function widestGap(ours: Run[][], theirs: Run[][]): Gap {
  const end = Math.max(...[...ours, ...theirs].map((runs) => runs.at(-1)?.to ?? 0)) / 1000;
  let widest = { task: 0, at: 0, lead: 0 };
  for (const [task, runs] of ours.entries()) {
    for (let at = 0; at < end + PROMPT; at += PROMPT) {
      const lead = timeIn(runs, 0, at) - timeIn(theirs[task] ?? [], 0, at);
      if (Math.abs(lead) > Math.abs(widest.lead) + 1) widest = { task, at, lead };
    }
  }
  return widest;
}

function distance(ours: Run[][], theirs: Run[][]): number {
  return Math.abs(widestGap(ours, theirs).lead);
}

/** No task is killed, and neither the quantum nor ties make much of a difference. */
function isClear(scenario: Scenario, policy: Policy): boolean {
  const lives = (quantumMs: number): boolean =>
    simulate({ ...scenario, quantumMs }, policy).tasks.every(({ outcome }) => outcome === "exited");
  if (!lives(250) || !lives(50)) return false;
  const own = lanesOf(scenario, policy);
  return (
    distance(own, lanesOf(scenario, policy, 250)) <= NEAR &&
    tieBreakings(policy).every((other) => distance(own, lanesOf(scenario, other)) <= NEAR)
  );
}

/** A few of the drawn scenarios, which together expose as many of the rivals as any do. */
function telling(policy: Policy, name: string, draw: () => Scenario, rivals: Rival[]): Scenario[] {
  const candidates: { scenario: Scenario; exposed: Rival[] }[] = [];
  for (let count = 0; count < DRAWS && candidates.length < CANDIDATES; count++) {
    const scenario = draw();
    if (!isClear(scenario, policy)) continue;
    const own = lanesOf(scenario, policy);
    const exposed = rivals.filter((rival) => distance(own, lanesOf(scenario, rival.policy)) >= FAR);
    if (exposed.length > 0) candidates.push({ scenario, exposed });
  }
  const chosen: Scenario[] = [];
  const left = new Set(rivals);
  const gain = ({ exposed }: (typeof candidates)[number]): number => exposed.filter((rival) => left.has(rival)).length;
  while (chosen.length < MOST_SCENARIOS) {
    const [best] = candidates.sort((a, b) => gain(b) - gain(a));
    if (!best || gain(best) === 0) break;
    for (const rival of best.exposed) left.delete(rival);
    chosen.push({ ...best.scenario, name: chosen.length === 0 ? name : `${name}-${chosen.length + 1}` });
  }
  return chosen;
}

function follows(policy: Policy, rivals: Rival[], evidence: Evidence): Judgement {
  const { job } = evidence;
  const lives = livesOf(evidence);
  if (job.kind !== "scenario") return unmeasured(`"${job.name}" is no scenario`);
  const seen = lives.map(({ runs }) => runs);
  const { task, at, lead } = widestGap(seen, lanesOf(job.scenario, policy));
  const words = `in "${job.name}", by ${ms(at)} ${lives[task]?.name} had had ${ms(Math.abs(lead))} ${lead > 0 ? "more" : "less"} of the CPU than in the model`;
  const [nearest] = rivals
    .map(({ cause, policy: rival }) => ({ cause, off: distance(seen, lanesOf(job.scenario, rival)) }))
    .sort((a, b) => a.off - b.off);
  return (
    unfit(evidence, { punctual: lives }) ??
    (Math.abs(lead) <= TOLERATED
      ? pass(`in "${job.name}", no task's CPU time was ever more than ${ms(Math.abs(lead))} from the model's`)
      : fail(words, nearest && nearest.off <= NEAR ? nearest.cause : undefined))
  );
}

/** `after` are the requirements whose faults would bend any order. */
export function orderParts(policy: Policy, everyday: Args[], after: string[]): Part[] {
  const { scored, turns, shareBy } = policy.order;
  if (!scored && !turns && shareBy < 0) return [];
  const dice = new Dice(seeded(2));
  const expected = `no task's CPU time is ever more than ${ms(TOLERATED)} from what the policy's model gives it`;
  // All call first and wake later, so that each can join even if ordinary tasks starve.
  const crowd = (): Scenario => {
    const pool = Array.from({ length: shareBy >= 0 || turns ? 3 : 50 }, () => dice.oneOf(everyday));
    const [count, workMs] = shareBy >= 0 ? [4, 3500] : [3, dice.oneOf([2000, 3000, 4000])];
    return scenarioOf(
      policy,
      "",
      Array.from({ length: count }, (_, index) =>
        worker(index, 50 * index, dice.oneOf(pool), dice.between(6, 10) * 50 - 50 * index, workMs),
      ),
    );
  };
  const pair = (): Scenario =>
    scenarioOf(policy, "", [
      worker(0, 0, dice.oneOf(everyday), 500, 2500),
      worker(1, 50, dice.oneOf(everyday), 0, 3000),
    ]);

  const stubborn = neverPreempting(policy);
  const rivals = rivalsOf(policy);
  const [crowds, pairs] = [
    telling(policy, "order", crowd, rivals),
    scored ? telling(policy, "newcomer", pair, [stubborn]) : [],
  ];
  const names = (scenarios: Scenario[]): string[] => scenarios.map(({ name }) => name);
  const judgeOrder = (...all: Evidence[]): Judgement => {
    const judged = all.map((each) => follows(policy, [stubborn, ...rivals], each));
    const failed = judged.slice(0, crowds.length).filter(({ result }) => result === "fail");
    const isStubborn =
      judged[crowds.length]?.result === "fail" &&
      failed.length > 0 &&
      failed.every(({ cause }) => cause === stubborn.cause);
    return isStubborn
      ? { ...unmeasured("without preemption the order cannot be seen"), hiddenBy: "preemption" }
      : allOf(...judged.slice(0, crowds.length));
  };
  const order: Part = {
    requirement: {
      name: "order",
      claim: shareBy >= 0 ? "groups and their tasks get their shares of the CPU" : "tasks run in the policy's order",
      expected,
      needs: names([...crowds, ...pairs]),
      after,
      judge: judgeOrder,
    },
    scenarios: crowds,
  };
  const preemption: Part = {
    requirement: {
      name: "preemption",
      claim: "a task that wakes with a better score takes the CPU",
      expected,
      needs: names(pairs),
      after: [...after, "order"],
      judge: (newcomer) => follows(policy, [stubborn, ...rivals], newcomer),
    },
    scenarios: pairs,
  };
  return scored ? [order, preemption] : [order];
}
