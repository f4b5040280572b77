import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expectCases, expectPass, rightKernel } from "../booted/support.js";
import { expectRefusal, ROOT, stf, stfJson, tempFolder } from "../support/cli.js";

test.each([
  ["stf", 200],
  ["llf", 50],
  ["edf", 50],
  ["lrt", 50],
])("%s passes %i random scenarios", async (policy, count) => {
  const result = await stfJson(["fuzz", "--policy", policy, "--seed", "345", "--count", String(count)]);
  expectPass(result);
  expect(result.json).toMatchObject({ policy, passed: count });
});

test("llf matches the independent model", async () => {
  const result = await stfJson(["test", "--policy", "llf"]);
  expectPass(result);
  expectCases(result.json, "llf");
});

test("a kernel is never judged by another policy's rules", async () => {
  expectRefusal(await stf(["test", "single", "--bzimage", await rightKernel("--policy", "edf")]), 'policy "edf"');
});

test("the manual's new policy goes from file to verdict with one command", async () => {
  const [, source] = /```ts\n(.*?)```/s.exec(readFileSync(join(ROOT, "docs/policies.md"), "utf8"));
  expect(source.trimEnd().split("\n").length).toBeLessThanOrEqual(20);
  const result = await stfJson(["test", "--policy", "mine.ts"], { cwd: tempFolder({ "mine.ts": source }) });
  expectPass(result);
  expect(readFileSync(result.json.log, "utf8")).toMatch(/cpu0 policy mine, quantum/);
});

test("stf compare --boot takes each column from its own kernel", async () => {
  const result = await stf(["compare", "late-arrival", "--policy", "stf,llf", "--boot", "--out", tempFolder()]);
  expectPass(result);
  expect(result.stderr.match(/Boot, run and check/g)).toHaveLength(2);
  expect(result.stdout).toMatch(/stf[\s\S]*llf/);
});
