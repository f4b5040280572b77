// The rubric that follows from a policy's file, tried on the model: a run of it stands in for the guest's record.
import { describe, expect, test } from "vitest";
import { judgeRows } from "../../src/judge/grade.ts";
import { refusedArgs } from "../../src/judge/grade-draw.ts";
import { policyRubric } from "../../src/judge/grade-policy.ts";
import { GuestRecord } from "../../src/judge/guest-record.ts";
import { simulate } from "../../src/judge/model.ts";
import { builtInPolicy, loadPolicy } from "../../src/policy/policy.ts";
import { OTHER_POLICIES } from "../support/policies.js";
import { WORK } from "../support/work.js";

const NAMES = {
  edf: ["order", "preemption", "runtime-exhausted", "deadline-missed"],
  llf: ["order", "preemption", "runtime-exhausted", "deadline-missed"],
  lrt: ["order", "preemption", "runtime-exhausted", "deadline-missed"],
  rm: ["order", "preemption", "runtime-exhausted", "deadline-missed"],
  ltf: ["order", "preemption", "runtime-exhausted", "cannot-finish"],
  "two-deadlines": ["order", "preemption", "runtime-exhausted"],
  groups: ["order"],
};

/** The requirements that a kernel which behaves as `actual` does not pass, each with its result. */
function unmet(rubric, names, actual, quantumMs = 10) {
  const evidence = rubric.scenarios.map((scenario) => {
    const record = new GuestRecord();
    const { tasks, slices } = simulate({ ...scenario, quantumMs }, actual);
    for (const [index, { start, end, cpu, outcome }] of tasks.entries())
      Object.assign(record.task(index), {
        calledAt: start,
        death: { at: end, cpu, status: outcome === "exited" ? 0 : 9 },
      });
    for (const slice of slices) (slice.task < 0 ? record.background : record.task(slice.task).runs).push(slice);
    return [scenario.name, { job: { kind: "scenario", name: scenario.name, scenario }, record }];
  });
  const judge = judgeRows(rubric, new Map(evidence));
  return names
    .map((name) => ({ name, ...judge(name) }))
    .filter(({ result }) => result === "fail" || (result !== "pass" && quantumMs !== 10));
}

describe.each(Object.entries(NAMES))("%s", (name, names) => {
  const policy = builtInPolicy(name);
  const rubric = policyRubric(policy, false);

  test("has a requirement for its order and each of its ends", () => {
    expect(rubric.omitted).toEqual([]);
    expect(rubric.requirements.map((each) => each.name)).toEqual(expect.arrayContaining(names));
  });

  test.each([1, 200])("passes its own model with a quantum of %i ms", (quantumMs) => {
    expect(unmet(rubric, ["priority", ...names], policy, quantumMs)).toEqual([]);
  });

  test("fails only the order of a kernel whose tasks all take turns", () => {
    const order = { scored: false, first: "least", moves: false, turns: true, shareBy: -1 };
    expect(unmet(rubric, names, { ...policy, order })).toMatchObject([
      { name: "order", cause: "all tasks take turns as equals" },
    ]);
  });

  test.each(policy.ends.names)("fails only %s of a kernel that lacks it", (end) => {
    const verdict = (task) => (policy.verdict(task) === end ? "alive" : policy.verdict(task));
    const actual = {
      ...policy,
      verdict,
      ends: { ...policy.ends, timeLimit: -1, budgeted: policy.ends.budgeted && end !== "runtime-exhausted" },
    };
    expect(unmet(rubric, names, actual).map((each) => each.name)).toEqual([end]);
  });
});

test("a kill that the passing of time would put off is not taken for an early one", async () => {
  const policy = await loadPolicy(OTHER_POLICIES.hogs, WORK);
  const rubric = policyRubric(policy, false);
  expect(unmet(rubric, ["order", "hog"], policy, 200)).toEqual([]);
  expect(rubric.omitted).toContain("priority");
});

test("the arguments to refuse lie just outside what the policy accepts", () => {
  expect(refusedArgs(builtInPolicy("groups"), [66, 3])).toEqual([
    [64, 3],
    [91, 3],
    [66, -1],
    [66, 0],
  ]);
  expect(refusedArgs(builtInPolicy("two-deadlines"), [2, 5, 3000])).toEqual(
    expect.arrayContaining([
      [5, 5, 3000],
      [2, 2, 3000],
      [2, 5, 5001],
    ]),
  );
});
