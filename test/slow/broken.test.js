import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { BROKEN } from "../booted/broken-kernels.js";
import { alteredKernel, expectPass } from "../booted/support.js";
import { stf, stfJson, tempFolder } from "../support/cli.js";
import { expectOnly } from "./grades.js";

test.each(Object.entries(BROKEN))("a kernel that %s is caught", async (_, { rule, row, reading, edits }) => {
  const bzImage = await alteredKernel(edits);
  const [tested, graded] = await Promise.all([stfJson(["test", "--bzimage", bzImage]), stfJson(["grade", bzImage])]);

  const named = [...tested.json.scenarios, ...tested.json.programs].flatMap(({ findings }) => findings.slice(0, 1));
  expect(named.map(({ check }) => check)).toContain(rule);
  expect(tested.exitCode).toBe(1);

  const [grade] = graded.json.kernels;
  if (row) expectOnly(grade, row);
  else expect(grade.requirements.filter(({ result }) => result !== "pass")).toEqual([]);
  if (reading) expect(grade.requirements.map((mark) => mark.reading).join()).toContain(reading);
  expect(graded.exitCode).toBe(row ? 1 : 0);
});

describe("with a kernel that picks the largest S", () => {
  const kernel = () => alteredKernel(BROKEN["picks the largest S"].edits);

  test("stf test shows the first divergence", async () => {
    const { stdout, exitCode } = await stf(["test", "handout-example", "--bzimage", await kernel()]);
    expect(stdout).toMatch(/when: +5\.000 s/);
    expect(stdout).toMatch(/ran: +P0 \(pid \d+, D=30s R=5000ms S=25\.000s\)/);
    expect(stdout).toMatch(/should have: +P1 \(pid \d+, D=20s R=5000ms S=15\.000s\)/);
    expect(exitCode).toBe(1);
  });

  test("stf fuzz shrinks a failure to two tasks, which the right kernel passes", async () => {
    const bzImage = await kernel();
    const flags = ["--seed", "5", "--count", "20", "--out", tempFolder()];
    const { json, exitCode } = await stfJson(["fuzz", "--bzimage", bzImage, ...flags]);
    expect(exitCode).toBe(1);
    expect(readFileSync(json.scenarioFile, "utf8").match(/- \{ name/g)).toHaveLength(2);
    expect((await stf(["test", json.scenarioFile, "--bzimage", bzImage])).exitCode).toBe(1);
    expectPass(await stf(["test", json.scenarioFile]));
  });
});

test("a compiler error is shown with the log's path, and the next build is sound", async () => {
  const failure = await alteredKernel([["queue.c", "int first = 1;", "int first = nothing;"]]).catch((error) => error);
  expect(failure.message).toMatch(/queue\.c:\d+:\d+: error: 'nothing' undeclared/);
  expect(failure.fix).toContain("This is stf's fault");
  expect(readFileSync(/\/\S+\.log/.exec(failure.fix)[0], "utf8")).toContain("'nothing' undeclared");
  const harmless = await alteredKernel([["queue.c", "int first = 1;", `int first = 1; /* ${Date.now()} */`]]);
  expectPass(await stf(["test", "order", "--bzimage", harmless]));
});
