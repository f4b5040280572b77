// What a policy's file asks of a kernel.
import { UserError } from "../../host/errors.ts";
import { suggest } from "../../host/words.ts";
import { LEFT } from "../../policy/description.ts";
import type { Handout } from "../../policy/handout.ts";
import { type CallCases, callCases } from "../cases/calls.ts";
import type { Tally } from "../cases/choose.ts";
import type { Assignment } from "../cases/draw.ts";
import { type EndCase, endCases } from "../cases/ends.ts";
import { type OrderCases, orderCases } from "../cases/order.ts";
import { callRows } from "./call-rows.ts";
import { endRows } from "./end-rows.ts";
import { orderRows } from "./order-rows.ts";
import { ordinaryCases, PRIORITY, starvation } from "./ordinary.ts";
import type { Requirement, Rubric } from "./requirement.ts";
import { resultRows } from "./result-rows.ts";

/** The cases that tell a policy from its mutants. It takes seconds to find them, and they are plain data. */
export interface Exam extends Tally {
  calls: CallCases;
  order: OrderCases;
  ends: EndCase[];
}

export function examOf(assignment: Assignment): Exam {
  const [calls, order, ends] = [callCases(assignment), orderCases(assignment), endCases(assignment)];
  const tallies = [calls, order, ends].flatMap(({ tally }) => tally);
  return {
    calls: calls.cases,
    order: order.cases,
    ends: ends.cases,
    told: tallies.reduce((total, { told }) => total + told, 0),
    untold: tallies.flatMap(({ untold }) => untold),
    alike: tallies.flatMap(({ alike }) => alike),
  };
}

export function rubricOf(assignment: Assignment, exam: Exam, names: Handout["names"], needsGuard: boolean): Rubric {
  const [policy] = assignment.readings;
  const { working, lasting } = exam.calls;
  const ends = endRows(assignment, exam.ends);
  const endNames = ends.map(({ name }) => name);
  // A fault in the count of CPU time shows in the score too.
  const whileRunning = exam.ends.flatMap(({ end, state }) => (state === "running" && end !== LEFT ? end : []));
  const calls = callRows(assignment, exam.calls);
  const results = resultRows(policy, exam.calls.results, endNames);
  const cases = [...ordinaryCases(policy, working, lasting), ...Object.values(exam.order).flat(), ...exam.ends];
  const all = [
    ...calls.requirements,
    ...results.requirements,
    { ...PRIORITY, suspects: endNames },
    ...orderRows(assignment, exam.order, [PRIORITY.name, ...new Set(whileRunning)], endNames),
    ...ends,
    { ...starvation(needsGuard), suspects: endNames },
  ];
  const probes = { ...calls.probes, ...results.probes };
  const jobs = [...Object.keys(probes), ...cases.map(({ scenario }) => scenario.name)];
  const kept = all.filter(({ needs }) => needs.length > 0 && needs.every((job) => jobs.includes(job)));
  const applies: Record<string, boolean> = {
    preemption: policy.order.scored,
    reading: assignment.readings.length > 1,
  };
  const omitted = [
    ...all.filter((each) => !kept.includes(each) && (applies[each.name] ?? true)).map(({ name }) => name),
    ...policy.ends.names.filter((name) => !endNames.includes(name)),
    ...(endNames.includes(LEFT) ? [`${LEFT} for a task that waits or sleeps`] : []),
  ];
  const { told, untold, alike } = exam;
  return {
    requirements: kept,
    nameOf: namer(kept, names),
    cases,
    probes,
    fitOf: calls.fitOf,
    proof: { told, untold, alike, omitted },
  };
}

function namer(requirements: Requirement[], names: Handout["names"]): Rubric["nameOf"] {
  const usual = requirements.map(({ name }) => name);
  const own = new Map<string, string>();
  for (const [key, name] of names) {
    const text = key.text("a requirement");
    if (!usual.includes(text)) throw key.error(`there is no requirement "${text}"`, suggest(text, usual));
    own.set(text, name);
  }
  const all = ["boots", "stable", ...usual.map((name) => own.get(name) ?? name)];
  const twice = all.find((name, index) => all.indexOf(name) !== index);
  if (twice)
    throw new UserError(
      `two requirements would be called "${twice}"`,
      "Give the end, the call or the requirement another name.",
    );
  return (name) => own.get(name) ?? name;
}
