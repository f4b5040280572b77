// A requirement for each of a policy's ends, in each state in which it can come to a task.
import { LEFT } from "../../policy/description.ts";
import type { Policy } from "../../policy/policy.ts";
import { formatArgs } from "../../spec/parameters.ts";
import type { Assignment } from "../cases/draw.ts";
import { type EndCase, endMutantsOf, endReadings } from "../cases/ends.ts";
import { type EndMutant, endBy, nearestOf } from "../cases/mutants.ts";
import { describeStatus, SIGKILL } from "../log/guest-record.ts";
import type { Dossier } from "./dossier.ts";
import { DOING, dueOf, isEarly, momentsOf, STATES, type State } from "./due.ts";
import type { Evidence } from "./evidence.ts";
import { allOf, fail, pass, type Reasoned, unmeasured } from "./judgement.ts";
import { CROWD } from "./ordinary.ts";
import { PACE_JOBS, paceOf } from "./pace.ts";
import type { Requirement } from "./requirement.ts";
import { jobsOf, type Life, ms, PROMPT, STEP, sum, TOLERATED, unfit } from "./scene.ts";

/** When it died, or else when its share of the CPU fell to that of an ordinary task. */
function endOf(dossier: Dossier, { end }: EndCase, life: Life): number {
  if (end !== LEFT || life.end < Infinity) return life.end;
  const between = (paceOf(dossier).share + 1 / (CROWD + 1)) / 2;
  let [lead, most, leftAt] = [0, 0, life.called];
  for (const { at, state } of momentsOf(life)) {
    if (state !== "asleep") lead += sum(life.got, at - STEP, at) - between * STEP;
    if (lead >= most) [most, leftAt] = [lead, at];
  }
  return leftAt < life.got.length * STEP - TOLERATED ? leftAt : Infinity;
}

function judgeEnd(policy: Policy, each: EndCase, dossier: Dossier, evidence: Evidence, life: Life): Reasoned {
  const { plan, called, status } = life;
  const [end, { moment, name, latest }] = [endOf(dossier, each, life), dueOf(policy, life)];
  const hasDied = life.end < Infinity;
  const fate =
    end === Infinity
      ? `was still ${each.end === LEFT ? "in the policy" : "alive"} after ${ms(sum(life.got))} of CPU time`
      : `${hasDied ? "died" : "became ordinary"} ${ms(end - called)} after its call, with ${ms(sum(life.got, 0, end + STEP))} of CPU time`;
  const seen = `in "${evidence.job.name}", ${plan.name} (${formatArgs(policy.parameters, plan.args)}) ${fate}`;
  const due = moment && `"${name}" was due ${ms(moment.elapsed)} after its call, at ${ms(moment.used)} of CPU time`;
  if (isEarly(policy, life, end)) return { ...fail(`${seen}, when the policy lets it live`), isEarlyEnd: true };
  if (each.isSpared) return pass(seen);
  if (name === LEFT && hasDied && end < latest)
    return fail(`${seen}; ${due}`, "the task is killed, where it should only become ordinary");
  if (name === LEFT && each.end !== LEFT) return unmeasured(`${seen}, but was due to leave first`);
  // A kernel may look at its tasks only when its own turn comes.
  const { gapMs, grainMs } = paceOf(dossier);
  const limit = latest + Math.min(PROMPT, Math.max(gapMs, dossier.usable("twins") ? grainMs : 0));
  if (Math.min(end, life.got.length * STEP) > limit) return fail(`${seen}; ${due}`);
  if (end === Infinity) return unmeasured(`${seen}, and got too little of the CPU for its end to come`);

  const off = hasDied ? end - (dueOf(policy, withMomentMore(life)).moment?.at ?? Infinity) : 0;
  const wasAsPlanned = each.state !== "waiting" || sum(life.got, Math.max(0, end - 2 * PROMPT), end - STEP) < STEP / 2;
  const remarks = [
    Math.abs(off) > PROMPT + STEP && `a kill came up to ${ms(TOLERATED)} ${off > 0 ? "late" : "early"}`,
    hasDied && status !== SIGKILL && `a task ${describeStatus(status ?? 0)}, not by SIGKILL`,
    !wasAsPlanned && "the task did not wait for long, since the kernel gave it turns",
  ];
  return { ...pass(seen, remarks.filter(Boolean).join("; ") || undefined), isUnsure: !wasAsPlanned };
}

/** What the task had got, and a moment more of the CPU if it died running: a mutant may need that to end it. */
function withMomentMore(life: Life): Life {
  const last = Math.floor(life.end / STEP);
  if (!(life.got[last - 1] ?? 0)) return life;
  return { ...life, got: life.got.slice().fill(STEP, last, last + (2 * PROMPT) / STEP) };
}

/** The likeliest mutant that would have ended the tasks when the kernel did. */
function nearestMutant(assignment: Assignment, cases: EndCase[], dossier: Dossier): EndMutant | undefined {
  const offs = cases.flatMap((each) => {
    const evidence = dossier.usable(each.scenario.name);
    if (!evidence) return [];
    const [life] = dossier.scene(evidence).lives as [Life];
    const [moments, overMs] = [momentsOf(withMomentMore(life)), life.got.length * STEP];
    const endMs = Math.min(overMs, endOf(dossier, each, life));
    return (mutant: EndMutant) => Math.abs(Math.min(endBy(mutant, life.plan.args, moments).at, overMs) - endMs);
  });
  const widest = (mutant: EndMutant): number => Math.max(...offs.map((off) => off(mutant)));
  return nearestOf(endMutantsOf(assignment), TOLERATED + PROMPT, widest);
}

function judgeCase(assignment: Assignment, each: EndCase, dossier: Dossier, evidence: Evidence): Reasoned {
  const [a, b] = dossier.scene(evidence).lives as [Life, Life?];
  const all = endReadings(assignment).map((policy) => {
    const isJudged = b && (each.isTwice || (!b.hasFinished && isEarly(policy, b)));
    return allOf(...(isJudged ? [a, b] : [a]).map((life) => judgeEnd(policy, each, dossier, evidence, life)));
  });
  return unfit(evidence) ?? all.find(({ result }) => result === "pass") ?? (all[0] as Reasoned);
}

/** A task that is ended too soon may have met another end than the one that its scenario is about. */
function explained(failure: Reasoned, { end }: EndCase, life: Life, nearest: EndMutant | undefined): Reasoned {
  const given = nearest && endBy(nearest, life.plan.args, momentsOf(withMomentMore(life))).name;
  const blames = failure.isEarlyEnd && given !== end ? given : undefined;
  return { ...failure, cause: failure.cause ?? nearest?.cause, blames };
}

/** An end's first state has its bare name, and the others are parts of that. */
export function endRows(assignment: Assignment, cases: EndCase[]): Requirement[] {
  const names = assignment.readings[0].ends.names.toSorted((a, b) => Number(a === LEFT) - Number(b === LEFT));
  const judged = (dossier: Dossier, each: EndCase, evidence: Evidence): Reasoned =>
    dossier.once(each, () => {
      const own = judgeCase(assignment, each, dossier, evidence);
      if (own.result !== "fail") return own;
      const nearest = dossier.once(nearestMutant, () => nearestMutant(assignment, cases, dossier));
      return explained(own, each, dossier.scene(evidence).lives[0] as Life, nearest);
    });
  const rowOf = (end: string, state: State, own: EndCase[], isFirst: boolean): Requirement => {
    const what = end === LEFT ? "becomes ordinary" : "is killed";
    return {
      name: isFirst ? end : `${end}-${state}`,
      partOf: isFirst ? undefined : end,
      claim: `a task that ${DOING[state]} ${what} when the policy says "${end}"`,
      expected: `the task ${what} within ${ms(TOLERATED)} of when that is due, and not before it has had the CPU time for it`,
      needs: jobsOf(own),
      also: [...PACE_JOBS, ...jobsOf(cases)],
      after: [...names.slice(0, names.indexOf(end) + Number(!isFirst)), ...(end === LEFT ? ["priority"] : [])],
      // Only a kernel that keeps its order makes the task wait, and only one that preempts lets it die.
      suspects: state === "waiting" ? ["priority", "order", "preemption"] : [],
      judge(dossier, ...evidence) {
        const elsewhere = (isFirst ? cases : []).flatMap((each) => {
          const seen = dossier.usable(each.scenario.name);
          if (!seen) return [];
          const { blames, ...rest } = judged(dossier, each, seen);
          return blames === end ? rest : [];
        });
        const all = allOf(...elsewhere, ...own.map((each, at) => judged(dossier, each, evidence[at] as Evidence)));
        return { ...all, isSuspicious: !all.isEarlyEnd };
      },
    };
  };
  return names.flatMap((end) =>
    STATES.map((state) => ({ state, own: cases.filter((each) => each.end === end && each.state === state) }))
      .filter(({ own }) => own.length > 0)
      .map(({ state, own }, place) => rowOf(end, state, own, place === 0)),
  );
}
