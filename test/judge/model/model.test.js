import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expectRefusal, ROOT, stf, stfJson, tempFolder } from "../../support/cli.js";

/** Model-labelled results for the built-in scenarios. */
const EXPECTED = JSON.parse(readFileSync(join(ROOT, "test/fixtures/expected.json"), "utf8"));

test.each(["stf", "llf"])("%s gives the expected results within 30 ms", async (policy) => {
  const { json, exitCode } = await stfJson(["simulate", ...Object.keys(EXPECTED), "--policy", policy]);
  expect([exitCode, json.ok]).toEqual([0, true]);
  expect(json.scenarios.map(({ name, ok }) => [name, ok])).toEqual(Object.keys(EXPECTED).map((name) => [name, true]));
  for (const { name, tasks } of json.scenarios) {
    const expected = EXPECTED[name][policy];
    expect(tasks, name).toMatchObject(expected.map((task) => ({ name: task.name, outcome: task.outcome })));
    expected.forEach((task, index) => {
      for (const key of ["endMs", "cpuMs"])
        expect(Math.abs(tasks[index][key] - task[key]), `${name} ${task.name} ${key}`).toBeLessThanOrEqual(30);
    });
  }
});

test("people get a timeline, a table and a report, and are told that nothing was booted", async () => {
  const out = tempFolder();
  const { stdout } = await stf(["simulate", "handout-example", "--out", out]);
  expect(stdout).toMatch("no kernel is booted");
  expect(stdout).toMatch(/P0 █+·+█+x\n +P1 +█+x/);
  expect(stdout).toMatch(/P1 +20 s +5000 ms +5000 ms +runtime-exhausted +10000 ms/);
  expect(existsSync(join(out, "report.html"))).toBe(true);
});

test("a long scenario with few events is simulated, and one with too many is refused", async () => {
  const task = "  - { deadline: 2147483647s, runtime: 2147483647ms }\n";
  const cwd = tempFolder({ "one.yaml": `tasks:\n${task}`, "two.yaml": `tasks:\n${task}${task}` });
  expect((await stfJson(["simulate", "one.yaml"], { cwd })).json.scenarios[0].tasks[0].endMs).toBe(2 ** 31 - 1);
  expectRefusal(await stf(["simulate", "two.yaml"], { cwd }), '"two" is over the limit of 5000000 events');
});
