import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { expectRefusal, stf, stfJson, tempFolder } from "../support/cli.js";

const work = ["--work", tempFolder()];

test("the table has a column for each shipped policy", async () => {
  const { stdout, exitCode } = await stf(["compare", "crossing", ...work]);
  expect(exitCode).toBe(0);
  expect(stdout).toMatch("no kernel is booted");
  expect(stdout).toMatch(/^ +stf +llf +edf +lrt$/m);
  expect(stdout).toMatch(/B( +runtime-exhausted at 2990 ms){2}( +runtime-exhausted at 1000 ms){2}/);
  expect(stdout).toMatch(/preemptions +99 +99 +0 +0/);
});

test("--json gives what simulate gives for each, and the report shows them all", async () => {
  const { json } = await stfJson([
    "compare",
    "one-misses",
    "--policy",
    "stf, lrt,",
    "--policy",
    "STF",
    "--out",
    tempFolder(),
  ]);
  expect(json).toMatchObject({ ok: true, booted: false, scenarios: [{ name: "one-misses" }] });
  const { policies } = json.scenarios[0];
  expect(policies).toMatchObject([
    { policy: "stf", missed: 1, meanResponseMs: 2667, preemptions: 1 },
    { policy: "lrt", missed: 1, meanResponseMs: 2567, preemptions: 0 },
  ]);
  const report = readFileSync(json.report, "utf8");
  for (const { policy, tasks } of policies) {
    expect(tasks).toEqual((await stfJson(["simulate", "one-misses", "--policy", policy])).json.scenarios[0].tasks);
    expect(report).toMatch(new RegExp(`>${policy}<`));
  }
});

test("a file is told from a policy of the same name by its path", async () => {
  const cwd = tempFolder({ "mine/edf.ts": "export const score = (task) => -task.absoluteDeadline;" });
  const { json } = await stfJson(["compare", "single", "--policy", "edf,mine/edf.ts", ...work], { cwd });
  expect(json.scenarios[0].policies.map(({ policy }) => policy)).toEqual(["edf", "mine/edf.ts"]);
});

test("an unknown policy is refused", async () => {
  expectRefusal(await stf(["compare", "single", "--policy", "stf,efd", ...work]), "efd is neither");
});

test("on two CPUs, edf misses a deadline that llf meets by moving tasks", async () => {
  const cwd = tempFolder({ "three.yaml": "tasks: [{ D: 3s, T: 1900ms, repeat: { every: 0, times: 3 } }]" });
  const args = ["compare", "three.yaml", "--policy", "edf,llf", "--cpus", "2", ...work];
  const [{ cpus, policies }] = (await stfJson(args, { cwd })).json.scenarios;
  expect(cpus).toBe(2);
  expect(policies[0]).toMatchObject({ missed: 1, migrations: 0, switches: 1, idleMs: 1100, utilisation: 0.817 });
  expect(policies[1].missed).toBe(0);
  expect(policies[1].migrations).toBeGreaterThan(0);
  expect((await stf(args, { cwd })).stdout).toMatch(/^three on 2 CPUs$[\s\S]*migrations +0 +[1-9][\s\S]*CPU 1 +2+/m);
});
