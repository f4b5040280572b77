import { expect, test } from "vitest";
import { simulate } from "../../src/judge/model/model.ts";
import { builtInPolicy } from "../../src/policy/policy.ts";
import { comparisonRows, metricsOf } from "../../src/present/comparison.ts";
import { parseScenarios } from "../../src/spec/scenario/parse.ts";
import { onTwoCpus, sectionOf, timelineOf } from "./timelines.js";

function compared(name, text) {
  const policy = builtInPolicy(name);
  const [scenario] = parseScenarios(text, "s.yaml", policy);
  const track = { label: name, policy, timeline: simulate(scenario, policy) };
  const rows = comparisonRows({ tracks: [track], background: scenario.background });
  return { rows: Object.fromEntries(rows), metrics: metricsOf(track) };
}

test("under ltf, a task that cannot finish has missed its deadline", () => {
  const { rows, metrics } = compared("ltf", "tasks: { A: { D: 1s, T: 900ms }, B: { D: 1s, T: 900ms } }");
  expect(rows).toMatchObject({ "deadlines missed": "1", "killed as cannot-finish": "1" });
  expect(metrics).toMatchObject({ missed: 1, kills: { "cannot-finish": 1, "runtime-exhausted": 1 } });
});

test.each([
  ["ends at its last deadline", "", "{ sleep: 1s }", 0],
  ["ends after it", "", "{ sleep: 1010ms }", 1],
  ["exits after it", "", "{ sleep: 3s }, exit", 1],
  ["is unfinished before it", "duration: 1500ms", "{ sleep: 9s }", 0],
  ["is unfinished at it", "duration: 2s", "{ sleep: 9s }", 1],
])("under two-deadlines, which kills nobody for it, a task that %s", (_, duration, steps, missed) => {
  const task = `{ deadline1: 1s, deadline2: 2s, runtime: 1s, steps: [${steps}] }`;
  expect(compared("two-deadlines", `${duration}\ntasks: [${task}]`).metrics.missed).toBe(missed);
});

test.each([
  ["done", 8000, 0],
  ["hog", 7000, 1],
  ["left", 7000, 0],
])("under a policy with ends of its own, one that is %s after %i of its 8000 ms", (outcome, ms, missed) => {
  const timeline = timelineOf(1, ["A"], [[0, 0, ms]]);
  timeline.tasks[0].outcome = outcome;
  const policy = { ends: { timeLimit: -1, names: ["done", "hog", "left"] } };
  expect(metricsOf({ timeline, policy }).missed).toBe(missed);
});

test("a policy without deadlines has no row for them, and its unfinished tasks show their CPU time", () => {
  const tasks = "{ A: { group: A, member: 1 }, B: { group: B, member: 1 }, C: { group: B, member: 2, start: 5s } }";
  const { rows, metrics } = compared("groups", `duration: 2s\ntasks: ${tasks}`);
  expect(rows).not.toHaveProperty("deadlines missed");
  expect(rows).toMatchObject({ A: "unfinished, 1000 ms of CPU", "mean response": "2000 ms" });
  expect(metrics.missed).toBe(0);
});

test.each([
  [0, "1000 ms", "50.0 %"],
  [1, "0 ms", "50.0 %"],
])("with %i tasks in the background, the CPU idles for %s", (background, idle, utilisation) => {
  const { rows } = compared("stf", `background: ${background}\nreserve: 0\ntasks: [{ D: 5s, T: 1s, start: 1s }]`);
  expect(rows).toMatchObject({ "idle time": idle, utilisation, switches: "0" });
  expect(rows).not.toHaveProperty("migrations");
});

test("the figures of several CPUs are those of all together", () => {
  const timeline = onTwoCpus();
  timeline.slices = timeline.slices.filter(({ task }) => task >= 0);
  expect(comparisonRows(sectionOf("two", timeline)).slice(-4)).toEqual([
    ["switches", "2"],
    ["migrations", "1"],
    ["idle time", "3500 ms"],
    ["utilisation", "70.8 %"],
  ]);
});
