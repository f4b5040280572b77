import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { dmesgOf, doctored, HANDOUT } from "../judge/logs.js";
import { expectRefusal, stf, stfJson, tempFolder } from "../support/cli.js";

const work = ["--work", tempFolder()];
const verify = (log, flags = [], run = stf, files = {}) =>
  run(["verify", "my.log", ...flags, ...work], { cwd: tempFolder({ "my.log": log, ...files }) });
const KEPT = doctored(dmesgOf(HANDOUT), [/pid 18 \(P1\) preempts.*against/, "pid 17 (P0) keeps the CPU:"]);

test("--json has the fixed shape, with the guest's own figures", async () => {
  const { json, exitCode } = await verify(HANDOUT, ["--out", tempFolder()], stfJson);
  expect(exitCode).toBe(0);
  const tasks = [
    { name: "P0", outcome: "runtime-exhausted", endMs: 15000.162, cpuMs: 10000.041 },
    { name: "P1", outcome: "runtime-exhausted", endMs: 10000.07, cpuMs: 5000.047 },
  ];
  expect(json).toMatchObject({
    ok: true,
    kernel: "6.1.195-stf",
    scenarios: [{ name: "handout-example", ok: true, tasks }],
  });
  expect(readFileSync(json.report, "utf8")).toMatch("handout-example");
});

test("a failure gives exit status 1 and shows the first divergence", async () => {
  const { stdout, exitCode } = await verify(KEPT);
  expect(exitCode).toBe(1);
  expect(stdout).toMatch(/rule: +preemption \(rule 3\)/);
  expect(stdout).toMatch(/when: +5.000 s, line 16 of the log/);
  expect(stdout).toMatch(/ran: +P0 .*S=25.000s.*\n +should have: +P1 .*S=15.000s/);
  expect(stdout).toMatch(/> +\+5.000s +stf: #12 /);
  const { json } = await verify(KEPT, [], stfJson);
  expect([json.ok, json.scenarios[0].findings[0]]).toMatchObject([false, { check: "preemption", rule: 3, line: 16 }]);
});

test("an incomplete log among good ones gives exit status 1", async () => {
  const { json, exitCode } = await verify(HANDOUT, ["cut.log"], stfJson, { "cut.log": HANDOUT.slice(0, 3000) });
  expect([exitCode, json.ok, json.scenarios.map(({ status }) => status)]).toEqual([1, false, ["passed", "incomplete"]]);
});

test("a log in UTF-16 gives KTAP alone on standard output", async () => {
  const input = Buffer.from(`\ufeff${HANDOUT.replaceAll("\n", "\r\n")}`, "utf16le");
  const { stdout } = await verify(input, ["--ktap", "--out", tempFolder()]);
  expect(stdout).toMatch(/^KTAP version 1\n1\.\.1\n( {2}\S.*\n)+ok 1 handout-example$/);
});

test("a user's policy comes from the saved run, or else from --policy", async () => {
  const run = HANDOUT.replace('"name":"stf"', '"name":"mine"').replace("policy stf", "policy mine");
  expect((await verify(run, [], stfJson)).json).toMatchObject({ ok: true, policy: "mine" });
  expectRefusal(await verify(dmesgOf(run)), '"mine", which is not built in', "--policy");
  const files = { "mine.ts": "export const score = (t) => t.deadline - t.remaining;" };
  expect((await verify(dmesgOf(run), ["--policy", "mine.ts"], stf, files)).exitCode).toBe(0);
});

test("logs of two policies do not share a report", async () => {
  const files = { "edf.log": dmesgOf(HANDOUT).replace("policy stf", "policy edf") };
  expectRefusal(await verify(HANDOUT, ["edf.log", "--out", "report"], stf, files), "different policies");
});

test("code in a saved run is refused, not run", async () => {
  const log = doctored(HANDOUT, ['"source":"', '"source":"process.exit(0);']);
  expectRefusal(await verify(log), "the policy in my.log:1: a policy holds only");
});

test("what is no log is refused", async () => {
  expectRefusal(await verify(""), "my.log:1: the file is empty");
  expectRefusal(await verify("Linux version 6.1\n"), "no log of the policy");
  expectRefusal(await stf(["verify", "absent.log"]), "absent.log: there is no such file");
});
