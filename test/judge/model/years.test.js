// The model under the policies of other years.
import { expect, test } from "vitest";
import { simulate } from "../../../src/judge/model/model.ts";
import { builtInPolicy, loadPolicy } from "../../../src/policy/policy.ts";
import { formatScenario } from "../../../src/spec/scenario/format.ts";
import { parseScenarios } from "../../../src/spec/scenario/parse.ts";
import { randomScenario } from "../../../src/spec/scenario/random.ts";
import { refusalOf } from "../../spec/refusal.js";
import { stf, stfJson, WORK } from "../../support/cli.js";
import { OTHER_POLICIES } from "../../support/policies.js";
import { expectGroupShares, expectTextbook, expectYearCases, yearCases } from "../../support/years.js";

const simulated = async (policy, ...files) => (await stfJson(["simulate", ...files, "--policy", policy])).json;
const run = (policy, text) => simulate(parseScenarios(text, "s.yaml", policy)[0], policy);
const groups = builtInPolicy("groups");
/** The milliseconds of CPU that a task had in this window. */
const had = ({ slices }, index, fromMs, toMs) =>
  slices
    .filter(({ task }) => task === index)
    .reduce((sum, { from, to }) => sum + Math.max(0, Math.min(to / 1000, toMs) - Math.max(from / 1000, fromMs)), 0);

test.each(["ltf", "two-deadlines"])("%s gives the expected results", async (policy) => {
  expectYearCases(await simulated(policy, ...yearCases(policy)), policy);
});

test("the textbook's sets: rm misses at 80 s where edf does not, and has the known response times", async () => {
  const { scenarios } = await simulated("rm", "textbook-pair", "textbook-four");
  expectTextbook(scenarios);
  const all = [scenarios[1], (await simulated("edf", "textbook-pair")).scenarios[0]].flatMap(({ tasks }) => tasks);
  expect(new Set(all.map(({ outcome }) => outcome))).toEqual(new Set(["runtime-exhausted"]));
});

test("groups share equally, and then their tasks do", async () => {
  expectGroupShares((await simulated("groups", "group-shares")).scenarios[0]);
  const { stdout } = await stf(["simulate", "group-shares", "--policy", "groups"]);
  expect(stdout).toMatch(
    /task +group +member +start +outcome +end +CPU +response +longest wait\n +A1 +A +1 .* 50 ms\n/,
  );
});

test.each(["A", "B"])("sleeping banks no credit in group %s", (group) => {
  const timeline = run(
    groups,
    `duration: 3s\ntasks: [{ group: A, member: 1 }, { group: ${group}, member: 2, steps: [{ sleep: 2s }] }]`,
  );
  expect(Math.abs(had(timeline, 1, 2010, 2210) - 100)).toBeLessThanOrEqual(10);
});

test("a task that naps costs its group nothing", () => {
  const naps = Array(400).fill("{ spin: 1ms }, { sleep: 1ms }");
  const timeline = run(
    groups,
    `duration: 3s\ntasks: [{ group: A, member: 1 }, { group: B, member: 1 }, { group: B, member: 2, steps: [${naps}] }]`,
  );
  expect(Math.abs(had(timeline, 0, 0, 3000) - 1500)).toBeLessThanOrEqual(10);
});

test("equals take turns, a better task starves them, and a task that has left is done", async () => {
  const task = (name, level, start) =>
    `{ name: ${name}, start: ${start}ms, kind: b, level: ${level}, flag: x, allowance: 100ms }`;
  const { tasks, slices } = run(
    await loadPolicy(OTHER_POLICIES.levels, WORK),
    `tasks: [${task("A", 1, 0)}, ${task("B", 1, 25)}, ${task("C", 2, 55)}]`,
  );
  expect(
    slices
      .slice(0, 6)
      .map(({ task, to }) => `${tasks[task].name}${to / 1000}`)
      .join(),
  ).toBe("A30,B40,A50,B55,C155,A165");
  expect(tasks.map(({ outcome, cpu, longestWait }) => [outcome, cpu / 1000, longestWait / 1000])).toEqual([
    ["left", 100, 105],
    ["left", 100, 110],
    ["left", 100, 0],
  ]);
});

test("a duration ends the scenario, but for what happens at that very instant", () => {
  const { tasks } = run(
    builtInPolicy("rm"),
    "duration: 2s\ntasks: [{ D: 5s, T: 1s, repeat: { every: 1s, times: 3 } }, { D: 9s, T: 1s }]",
  );
  expect(
    tasks.map(({ name, outcome, end, longestWait }) => `${name} ${outcome} ${end / 1e6} ${longestWait / 1e6}`),
  ).toEqual([
    "task1.1 runtime-exhausted 1 0",
    "task1.2 runtime-exhausted 2 0",
    "task1.3 unfinished 2 0",
    "task2 unfinished 2 2",
  ]);
});

test.each([
  ["{ group: A, member: 1 }", 'would spin for ever: the policy groups never ends it\nGive the scenario a "duration'],
  [
    "{ deadline: 5s, runtime: 1s }",
    "Under the policy groups, a task's keys are: name, start, group, member, steps, repeat.",
  ],
  ["{ group: A }", 'has no member\nAdd one, like "member: 1"'],
  ["{ group: AB, member: 1 }", "is not one ASCII character"],
  ["{ group: A, member: 1s }", "is not a whole number"],
  ["{ group: A, member: 2147483648 }", "is not a whole number of 32 bits"],
  ["{ group: A, member: 1, repeat: { times: 2 } }", 'repeat has no "every"'],
  ["{ group: A, member: 1, repeat: { every: 1s, times: 0 } }", "not a count from 1 to 5000"],
  ["{ group: A, member: 1, repeat: { every: 1s, times: 5000 } }, { group: A, member: 1 }", "over the limit of 5000"],
])("%s is refused", async (tasks, reason) =>
  expect(await refusalOf(() => run(groups, `tasks: [${tasks}]`))).toContain(reason),
);

test.each(Object.values(OTHER_POLICIES))(
  "random scenarios for %s can be saved, and most of their tasks join",
  async (file) => {
    const policy = await loadPolicy(file, WORK);
    const scenarios = Array.from({ length: 60 }, (_, number) => randomScenario(1, number, policy));
    for (const scenario of scenarios)
      expect(parseScenarios(formatScenario(scenario), "s.yaml", policy)).toEqual([scenario]);
    const tasks = scenarios.flatMap((scenario) => scenario.tasks);
    expect(tasks.filter(({ args }) => policy.accepts(args)).length / tasks.length).toBeGreaterThan(0.8);
  },
);
