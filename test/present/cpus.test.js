// Several CPUs in the terminal and the JSON.
import { expect, test } from "vitest";
import { verdictsJson } from "../../src/present/json.ts";
import { taskTable, timelineJson } from "../../src/present/tasks.ts";
import { textTimeline, timelineKey } from "../../src/present/terminal/timeline.ts";
import { describeRun } from "../../src/present/terminal/verdicts.ts";
import { HANDOUT, verdictsOf } from "../judge/logs.js";
import { onTwoCpus, timelineOf } from "./timelines.js";

const linesOf = (timeline) => textTimeline(timeline).split("\n");

test("each CPU has a lane that shows who ran there", () => {
  expect(linesOf(onTwoCpus())).toEqual([
    "  A          ·····███████████████····················██████████o",
    "  B          ··········████████████████████o",
    "  C          ····················████████████████████████████████████████o",
    "  (ordinary) █████▒▒▒▒▒",
    "  CPU 0      -----AAAAAAAAAAAAAAACCCCCCCCCCCCCCCCCCCCCCCCCCCCCCCCCCCCCCCC",
    "  CPU 1      ----------BBBBBBBBBBBBBBBBBBBB          AAAAAAAAAA",
    "             0                                                     6.000 s",
  ]);
  expect(timelineKey([onTwoCpus()])).toContain("On a CPU: a task's letter");
});

test.each([
  [["video", "audio", "net"], "van"],
  [["P0", "P1", "P2"], "012"],
  [["Άλφα", "x1", "y1"], "ABC"],
])("the tasks %j have the letters %s", (names, letters) => {
  const lines = linesOf(onTwoCpus(names));
  for (const [at, name] of names.entries()) expect(lines[at]).toContain(`  ${letters[at]}: ${name} `);
  expect(lines[4]).toContain(`-${letters[0].repeat(15)}${letters[2].repeat(40)}`);
});

test("tasks that take short turns share a cell, and those without a lane have one mark", () => {
  const names = Array.from({ length: 30 }, (_, task) => `job ${task}`);
  const turns = Array.from({ length: 600 }, (_, turn) => [turn % 2, turn * 10, turn * 10 + 10, 0]);
  const text = textTimeline(
    timelineOf(8, names, [...turns, [23, 0, 3000, 7], [24, 3000, 4000, 7], [29, 4000, 6000, 7]]),
  );
  expect(text).toMatch(/CPU 0 +▒{60}\n {2}CPU 1\n/);
  expect(text).toMatch(/X: job 23 [\s\S]*CPU 7 +X{30}\+{30}\n/);
  expect(text).toContain("6 more tasks are in the report. A CPU shows them as +.");
});

test("the table and the JSON count each task's migrations", () => {
  expect(timelineJson(onTwoCpus())).toMatchObject({ cpus: 2, tasks: [1, 0, 0].map((migrations) => ({ migrations })) });
  expect(taskTable(onTwoCpus(), onTwoCpus())).toMatch(/longest wait +migrations +model's end\n +A .* 1 +5000 ms\n/);
});

test("a verdict names its CPUs only if it has several", async () => {
  const [one] = await verdictsOf(HANDOUT);
  const two = { ...one, asIs: true, kernel: onTwoCpus(), model: onTwoCpus() };
  expect(describeRun([two], false)).toMatch(/^passed +handout-example on 2 CPUs\n[\s\S]*That is no fault/);
  expect(verdictsJson([two]).scenarios[0].cpus).toBe(2);
  expect(describeRun([one], false)).not.toMatch(/CPUs|CPU 0|On a CPU|migrations/);
  expect(JSON.stringify(verdictsJson([one]))).not.toMatch(/"cpus"|"migrations"/);
});
