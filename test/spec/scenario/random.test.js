import { expect, test } from "vitest";
import { simulate } from "../../../src/judge/model/model.ts";
import { builtInPolicy } from "../../../src/policy/policy.ts";
import { formatScenario } from "../../../src/spec/scenario/format.ts";
import { parseScenarios } from "../../../src/spec/scenario/parse.ts";
import { randomScenario } from "../../../src/spec/scenario/random.ts";
import { shrink } from "../../../src/spec/scenario/shrink.ts";

const stf = builtInPolicy("stf");
const scenarios = Array.from({ length: 200 }, (_, number) => randomScenario(1, number));

test("a seed gives the same scenarios each time, and its neighbour gives others", () => {
  expect(randomScenario(1, 7)).toEqual(scenarios[7]);
  const others = new Set(scenarios.map((_, number) => JSON.stringify(randomScenario(2, number).tasks)));
  expect(scenarios.filter(({ tasks }) => tasks.length > 1 && others.has(JSON.stringify(tasks)))).toEqual([]);
});

test("each scenario can be saved as a file, and together they reach every outcome", () => {
  for (const scenario of scenarios) expect(parseScenarios(formatScenario(scenario), "saved.yaml")).toEqual([scenario]);
  const outcomes = scenarios.flatMap((scenario) => simulate(scenario, stf).tasks.map(({ outcome }) => outcome));
  for (const outcome of ["runtime-exhausted", "deadline-missed", "exited", "refused"])
    expect(outcomes.filter((each) => each === outcome).length, outcome).toBeGreaterThan(20);
});

test("shrinking keeps the failure and drops all that it does not need", async () => {
  const fails = (scenario) => simulate(scenario, stf).slices.some(({ preempted }) => preempted);
  const big = scenarios.find((scenario) => scenario.tasks.length >= 10 && scenario.background > 0 && fails(scenario));
  const { smallest: small, outOfTime } = await shrink(big, async (candidates) => candidates.map(fails));
  expect([fails(small), outOfTime]).toEqual([true, false]);
  expect(small).toMatchObject({ background: 0, tasks: [{}, {}] });
});
