// The requirements on the order: who runs, by which reading of the handout, and whether a better task takes over.

import type { Policy } from "../../policy/policy.ts";
import { STF_MAX_RESERVE_MS, STF_PERIOD_MS } from "../../spec/abi.ts";
import { formatArgs } from "../../spec/parameters.ts";
import type { Assignment } from "../cases/draw.ts";
import { nearestOf, type OrderMutant } from "../cases/mutants.ts";
import { type OrderCases, orderMutantsOf, sceneUnder } from "../cases/order.ts";
import type { Dossier } from "./dossier.ts";
import { isEarly } from "./due.ts";
import type { Evidence } from "./evidence.ts";
import { type Excess, worstExcess } from "./excess.ts";
import { allOf, fail, pass, type Reasoned, unmeasured } from "./judgement.ts";
import { PACE_JOBS, paceOf } from "./pace.ts";
import type { Requirement } from "./requirement.ts";
import { type Case, distance, jobsOf, type Life, ms, PROMPT, TOLERATED, unfit } from "./scene.ts";

function describe({ parameters }: Policy, job: string, { ms: time, from, to, lives, part, better }: Excess): string {
  const who = ({ plan }: Life): string => `${plan.name} (${formatArgs(parameters, plan.args)})`;
  const when = `in "${job}", from ${ms(from)} to ${ms(to)}`;
  if (lives.length === 0) return `${when}, the policy's tasks got hardly more of the CPU than ordinary ones`;
  const names = lives.map(who).join(" and ");
  return better
    ? `${when}, ${names} ran for ${ms(time)} while ${who(better)} had the better score`
    : `${when}, ${names} got ${ms(time)} more than a share of ${Math.round(100 * part)}%`;
}

/** One scenario, by one reading. */
function follows(policy: Policy, dossier: Dossier, evidence: Evidence): Reasoned {
  const [scene, { name }] = [dossier.scene(evidence), evidence.job];
  const pace = paceOf(dossier);
  const killed = scene.lives.find((life) => !life.hasFinished && isEarly(policy, life));
  if (killed) {
    const seen = `in "${name}", ${killed.plan.name} was ended ${ms(killed.end - killed.called)} after its call`;
    return { ...fail(`${seen}, when the policy lets it live`), isEarlyEnd: true };
  }
  const excess = worstExcess(scene, policy, pace);
  if (excess.overMs > 0) return fail(describe(policy, name, excess));
  const absent = scene.lives.find(
    ({ plan, called }) => plan.steps[0]?.kind === "sleep" && called > plan.startMs + TOLERATED,
  );
  if (absent) return unmeasured(`in "${name}", ${absent.plan.name} did not get the CPU in time to make its call`);
  const [a, b] = scene.lives as [Life, Life];
  if (b.plan.steps[0]?.kind !== "sleep" && b.called > a.done - TOLERATED)
    return pass(`in "${name}", B was starved`, "a join was not checked, since the task got no CPU to make its call");
  const isSlow = excess.better && excess.ms > PROMPT + pace.sliceMs;
  return pass(
    `in "${name}", no task had more than ${ms(excess.ms)} beyond its due`,
    isSlow ? `a task went on for up to ${ms(TOLERATED)} after it should have given way` : undefined,
  );
}

/** The mutant whose runs are most like the kernel's, if they are at least twice as near as those of a right one. */
function nearestMutant(assignment: Assignment, cases: Case[], dossier: Dossier): OrderMutant | undefined {
  const reserveMs = Math.min(STF_MAX_RESERVE_MS, Math.round(STF_PERIOD_MS * (1 - paceOf(dossier).share)));
  const runs = cases.flatMap((each) => {
    const evidence = dossier.usable(each.scenario.name);
    if (!evidence) return [];
    const scene = dossier.scene(evidence);
    const startOf = ({ called }: Life): number => Math.round(Math.min(called, each.limitMs));
    const tasks = scene.lives.map((life) => ({ ...life.plan, startMs: startOf(life) }));
    return { each: { ...each, scenario: { ...each.scenario, tasks } }, scene };
  });
  const distanceOf = (mutant: Omit<OrderMutant, "cause">, limit: number): number =>
    runs.reduce(
      (total, { each, scene }) =>
        total < limit ? total + distance(scene, sceneUnder(each, mutant, { reserveMs, quantumMs: 100 })) : total,
      0,
    );
  const right = Math.min(...assignment.readings.map((policy) => distanceOf({ policy }, Infinity)));
  return nearestOf(orderMutantsOf(assignment), right / 2, distanceOf);
}

/** `after` are the requirements whose faults would bend any order, and `ends` those whose faults could end a task. */
export function orderRows(assignment: Assignment, cases: OrderCases, after: string[], ends: string[]): Requirement[] {
  const { readings, says } = assignment;
  const all = [...cases.order, ...cases.newcomers, ...cases.readings];
  const inOne = (policy: Policy, dossier: Dossier, each: Evidence): Reasoned =>
    unfit(each) ?? dossier.once(`${readings.indexOf(policy)} ${each.job.name}`, () => follows(policy, dossier, each));
  const by = (policy: Policy, dossier: Dossier, evidence: Evidence[]): Reasoned =>
    allOf(...evidence.map((each) => inOne(policy, dossier, each)));
  /** The readings that the kernel keeps to in these cases. */
  const kept = (dossier: Dossier, own: Case[], among: Policy[]): Policy[] => {
    const evidence = jobsOf(own).flatMap((job) => dossier.usable(job) ?? []);
    return among.filter((policy) => by(policy, dossier, evidence).result === "pass");
  };
  const judge = (dossier: Dossier, evidence: Evidence[], among: Policy[]): Reasoned => {
    const failures = (policy: Policy): number =>
      evidence.filter((each) => inOne(policy, dossier, each).result === "fail").length;
    const nearest = among.reduce((a, b) => (failures(b) < failures(a) ? b : a));
    const judged = by(nearest, dossier, evidence);
    if (judged.result !== "fail") return judged;
    if (judged.isEarlyEnd) return { ...judged, isSuspicious: true };
    const mutant = dossier.once(nearestMutant, () => nearestMutant(assignment, all, dossier));
    return { ...judged, cause: mutant?.cause, ...(mutant?.isStubborn && { blames: "preemption" }) };
  };
  const common = { also: [...PACE_JOBS, ...jobsOf(all)], after, suspects: ends };
  const giveWay = `no task runs for more than ${ms(TOLERATED)} while one with a better score waits`;
  const { scored, shareBy } = readings[0].order;
  const ungrouped = scored ? "the task with the best score runs" : "the tasks take turns";

  return [
    {
      ...common,
      name: "order",
      claim: shareBy >= 0 ? "groups and their tasks get their shares of the CPU" : ungrouped,
      expected: `${scored ? giveWay : "no task or group gets more than its share"}, apart from what CFS gives any task`,
      needs: jobsOf(cases.order.length > 0 ? [...cases.order, ...cases.twins] : []),
      judge(dossier, ...evidence) {
        const judged = judge(dossier, evidence, readings);
        const { grainMs } = paceOf(dossier);
        const isCoarse = judged.result === "pass" && dossier.usable("twins") && grainMs > PROMPT;
        return isCoarse ? { ...judged, remark: `equal tasks take turns of about ${ms(grainMs)}` } : judged;
      },
    },
    {
      ...common,
      name: "reading",
      claim: "the order keeps to one of the handout's readings",
      expected: says.join("; or "),
      needs: jobsOf(cases.readings),
      after: [...after, "order", "preemption"],
      judge(dossier, ...evidence) {
        const possible = kept(dossier, cases.order, readings);
        const judged = judge(dossier, evidence, possible.length > 0 ? possible : readings);
        const [only, other] = kept(dossier, cases.readings, possible);
        return { ...judged, isUnsure: true, ...(only && !other && { reading: says[readings.indexOf(only)] }) };
      },
    },
    {
      ...common,
      name: "preemption",
      claim: "a task that wakes or joins with a better score takes the CPU",
      expected: giveWay,
      needs: jobsOf(cases.newcomers),
      after: [...after, "order"],
      judge: (dossier, ...evidence) => judge(dossier, evidence, readings),
    },
  ];
}
