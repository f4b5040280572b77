// A requirement for each call that returns a computed value.
import { callNames } from "../../policy/description.ts";
import type { Policy } from "../../policy/policy.ts";
import { PolicyTask } from "../../policy/task.ts";
import { numbersOf } from "../../spec/job.ts";
import { answersOf, questionsOf, type ResultCase, setterCall } from "../cases/calls.ts";
import { resultMutants } from "../cases/mutants.ts";
import { probeValues } from "../verify/expected-probes.ts";
import type { Evidence } from "./evidence.ts";
import { allOf, fail, type Judgement, pass, unmeasured } from "./judgement.ts";
import type { Requirement, Rubric } from "./requirement.ts";
import { ms, TOLERATED } from "./scene.ts";

function judgeAnswers(policy: Policy, each: ResultCase, { record }: Evidence): Judgement {
  const { call, args } = each;
  const [task, questions] = [new PolicyTask(policy, args), questionsOf(each)];
  const setter = setterCall(policy, args);
  const answers = probeValues(record.output, "result");
  const judged = answers.map(([elapsed = 0, value = 0, clock = 0], at) => {
    // A class may leave the task's CPU clock standing.
    const [spun = 0] = questions[at] ?? [];
    const [least, most] = answersOf(task, call, [spun, clock], elapsed);
    const seen = `${ms(elapsed)} after ${setter} it gave ${value}`;
    return value >= least && value <= most ? pass(seen) : fail(`${seen}, not ${task.result(call, spun, elapsed)}`);
  });
  const unasked =
    answers.length < questions.length ? [unmeasured(`the task did not live to ask, after ${setter}`)] : [];
  return allOf(...judged, ...unasked);
}

export function resultRows(
  policy: Policy,
  cases: ResultCase[],
  ends: string[],
): Pick<Rubric, "requirements" | "probes"> {
  const jobOf = (each: ResultCase): string => `result-${cases.indexOf(each) + 1}`;
  const requirements = policy.calls.results.map((name): Requirement => {
    const own = cases.filter(({ call }) => call === name);
    return {
      name,
      claim: `${name} gives the value that the policy computes`,
      expected: `its value is the policy's at that time, give or take ${ms(TOLERATED)}`,
      needs: own.map(jobOf),
      also: ["crowded"],
      after: ["calls"],
      suspects: ends,
      judge(_, ...evidence) {
        const by = (each: Policy): Judgement =>
          allOf(...own.map((one, at) => judgeAnswers(each, one, evidence[at] as Evidence)));
        const judged = by(policy);
        if (judged.result !== "fail") return { ...judged, isSuspicious: true };
        const fitting = resultMutants(policy, name).find((mutant) => by(mutant.policy).result === "pass");
        return { ...judged, cause: fitting?.cause };
      },
    };
  });
  const lists = ({ args, call, pauses }: ResultCase): Rubric["probes"][string] => [
    args.join(),
    (calls) => numbersOf(calls, policy.calls.results)[callNames(policy).indexOf(call)] ?? 0,
    ...pauses.map(String),
  ];
  return { requirements, probes: Object.fromEntries(cases.map((each) => [jobOf(each), lists(each)])) };
}
