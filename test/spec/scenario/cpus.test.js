// A scenario's number of CPUs, from its file and from --cpus.
import { join } from "node:path";
import { expect, test } from "vitest";
import { formatJob, parseJob } from "../../../src/judge/log/saved-run.ts";
import { formatScenario } from "../../../src/spec/scenario/format.ts";
import { loadScenarios } from "../../../src/spec/scenario/load.ts";
import { parseScenarios } from "../../../src/spec/scenario/parse.ts";
import { randomScenario } from "../../../src/spec/scenario/random.ts";
import { spinnersOf } from "../../../src/spec/scenario/scenario.ts";
import { shrink } from "../../../src/spec/scenario/shrink.ts";
import { expectRefusal, stf, tempFolder } from "../../support/cli.js";
import { refusalOf } from "../refusal.js";

const TASKS = "tasks: [{ D: 1s, T: 1s }]\n";
const parse = (line) => parseScenarios(`${line}\n${TASKS}`, "s.yaml")[0];

test.each(["cpus: 2", 'CPUs: "2"', "cpus: 2.0"])("%s asks for two CPUs", (line) => expect(parse(line).cpus).toBe(2));

test("one CPU is the default, and is saved as it always was", () => {
  expect(parse("cpus: 1")).toStrictEqual(parse(""));
  expect(formatScenario(parse("cpus: 1"))).not.toContain("cpus");
});

test.each(["0", "9", "two", "2.5", "-2"])("cpus: %s is refused", async (value) => {
  expect(await refusalOf(() => parse(`cpus: ${value}`))).toMatch(
    `s.yaml:1: cpus "${value}" is not a count from 1 to 8`,
  );
});

test.each([
  ["simulate", "0"],
  ["simulate", "two"],
  ["compare", "9"],
  ["compare", "2.5"],
])("%s refuses --cpus %s", async (command, value) => {
  expectRefusal(await stf([command, "single", "--cpus", value]), "--cpus", "a whole number from 1 to 8");
});

test("--cpus overrules the file, either way", () => {
  const file = join(tempFolder({ "s.yaml": `cpus: 8\n${TASKS}---\n${TASKS}` }), "s.yaml");
  const counts = (flag) => loadScenarios([file], undefined, flag).map(({ cpus }) => cpus);
  expect([undefined, 3, 1].map(counts)).toEqual([
    [8, undefined],
    [3, 3],
    [undefined, undefined],
  ]);
});

test("the count survives a saved file and run.log", () => {
  const scenario = parse("cpus: 2");
  expect(parseScenarios(formatScenario(scenario), "s.yaml")[0].cpus).toBe(2);
  const job = { kind: "scenario", name: "s", scenario, endMs: 1, limitMs: 2, slices: 3 };
  expect(parseJob(formatJob(job)).scenario.cpus).toBe(2);
});

test("if any CPU has a task of the background, all have", () => {
  expect([0, 1, 6].map((count) => spinnersOf(parse(`cpus: 4\nbackground: ${count}`)))).toEqual([0, 4, 6]);
});

test.each([1, 2, 5, 8])("a failure that needs %i CPUs shrinks from 8 to that many", async (needed) => {
  const fail = async (candidates) => candidates.map(({ cpus = 1 }) => cpus >= needed);
  const { cpus, tasks } = (await shrink(randomScenario(1, 1, undefined, 8), fail)).smallest;
  expect([cpus, tasks.length]).toEqual([needed > 1 ? needed : undefined, 1]);
});
