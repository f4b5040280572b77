// What the policies of other years must give, in the model and in a kernel.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { ROOT } from "./cli.js";

const CASES = join(ROOT, "test/fixtures/years");
/** Model-labelled. */
const EXPECTED = JSON.parse(readFileSync(join(CASES, "expected.json"), "utf8"));

export function yearCases(policy) {
  return Object.keys(EXPECTED)
    .filter((name) => EXPECTED[name][policy])
    .map((name) => join(CASES, `${name}.yaml`));
}

export function expectYearCases({ scenarios }, policy) {
  expect(scenarios.length).toBeGreaterThan(1);
  for (const { name, tasks } of scenarios) {
    const expected = EXPECTED[name][policy];
    expect(tasks, name).toMatchObject(expected.map(({ name, outcome }) => ({ name, outcome })));
    for (const [at, task] of expected.entries())
      for (const key of ["endMs", "cpuMs"])
        expect(Math.abs(tasks[at][key] - task[key]), `${name} ${task.name} ${key}`).toBeLessThanOrEqual(30);
  }
}

/** For the example group-shares: each task's share, within one point. */
export function expectGroupShares({ tasks }) {
  expect(tasks.map(({ outcome, endMs }) => [outcome, endMs])).toEqual(Array(5).fill(["unfinished", 6000]));
  for (const { name, cpuMs } of tasks)
    expect(Math.abs(cpuMs / 60 - (name[0] === "A" ? 100 / 6 : 25)), name).toBeLessThan(1);
}

/** For the examples textbook-pair and textbook-four under rm. Times are to the nearest second. */
export function expectTextbook([pair, four]) {
  const missed = pair.tasks.filter(({ outcome }) => outcome === "deadline-missed");
  expect(missed.map(({ name, endMs }) => [name, Math.round(endMs / 1000)])).toEqual([["B.1", 80]]);
  const worst = (letter) =>
    Math.max(...four.tasks.filter(({ name }) => name[0] === letter).map(({ responseMs }) => responseMs));
  expect([..."ABCD"].map((letter) => Math.round(worst(letter) / 1000))).toEqual([1, 2, 7, 18]);
}
