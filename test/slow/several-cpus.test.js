// The global order, in booted kernels.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { alteredKernel, expectPass, rightKernel } from "../booted/support.js";
import { ROOT, stf, stfJson, tempFolder } from "../support/cli.js";

async function passes(...args) {
  const result = await stfJson(args);
  expectPass(result);
  return result.json;
}

test.each([
  ["edf", 2, [1900, 1900, 3000], 1],
  ["edf", 3, [1900, 1900, 1900], 0],
  ["llf", 2, [2850, 2850, 2850], 0],
])("three tasks of 1,900 ms in 3 s, under %s on %i CPUs", async (policy, cpus, ends, misses) => {
  const [{ tasks }] = (await passes("test", "three-on-two", "--policy", policy, "--cpus", String(cpus))).scenarios;
  expect(tasks.filter(({ outcome }) => outcome === "deadline-missed")).toHaveLength(misses);
  for (const [index, endMs] of ends.entries()) expect(Math.abs(tasks[index].endMs - endMs)).toBeLessThanOrEqual(30);
});

test("groups get equal shares of two CPUs", async () => {
  const [{ tasks }] = (await passes("test", "group-shares", "--policy", "groups", "--cpus", "2")).scenarios;
  for (const [index, cpuMs] of [2000, 2000, 2000, 3000, 3000].entries())
    expect(Math.abs(tasks[index].cpuMs - cpuMs)).toBeLessThanOrEqual(30);
});

test.each([
  ["6.1", "stf", 2, 60],
  ["6.1", "stf", 4, 15],
  ["6.1", "groups", 2, 15],
  ["6.1", "ltf", 3, 15],
  ["6.1", "two-deadlines", 2, 15],
  ["6.12", "stf", 2, 60],
])("random scenarios pass on %s under %s, on %i CPUs", async (kernel, policy, cpus, count) => {
  const flags = ["--kernel", kernel, "--policy", policy, "--cpus", cpus, "--count", count, "--seed", 13].map(String);
  expect(await passes("fuzz", ...flags)).toMatchObject({ passed: count, cpus });
});

test("under edf, where a task follows a short sleeper in mid-millisecond, random scenarios pass too", async () => {
  expect(await passes("fuzz", "--policy", "edf", "--cpus", "2", "--seed", "1", "--count", "100")).toMatchObject({
    passed: 100,
  });
});

test("over thousands of switches and sleeps, each task's own CPU clock keeps to the log", async () => {
  const naps = Array(1000).fill("{ spin: 1ms }, { sleep: 1ms }");
  const tasks = [..."ABCD"].map((name) => `  - { name: ${name}, deadline: 9s, runtime: 1500ms }\n`);
  const napper = `  - { name: E, deadline: 5s, runtime: 2s, steps: [${naps}, exit] }\n`;
  await passes("test", tempFolder({ "busy.yaml": `cpus: 2\nquantum: 1ms\ntasks:\n${tasks.join("")}${napper}` }));
});

test("no CPU stands still while a crowd starts, sleeps, dies or is cleared away on another", async () => {
  const crowd = (name, more, task) =>
    `{ name: ${name}, cpus: 3, ${more}tasks: [${Array(80).fill(`{ deadline: 1s, runtime: 900ms, ${task} }`)}] }`;
  const scenarios = [
    crowd("cleared-away", "duration: 30ms, ", "start: 0ms"),
    crowd("late", "", "start: 10ms"),
    crowd("sleepers", "duration: 60ms, ", "steps: [{ sleep: 20ms }, { sleep: 20ms }, exit]"),
  ];
  await passes("test", tempFolder({ "crowds.yaml": scenarios.join("\n---\n") }));
});

test("a scenario has the same verdict and outcomes in a boot of its own and after other jobs", async () => {
  const tasks = [0, 1, 2, 3, 4].map(
    (n) => `{ start: ${70 * n}ms, deadline: 1s, runtime: ${333 + 41 * n}ms, steps: [{ spin: 23ms }, { sleep: 57ms }] }`,
  );
  const scenario = (name) => `{ name: ${name}, cpus: 2, background: 1, tasks: [${tasks}] }`;
  // The costliest job of a boot runs first. This one leaves other settings, pids and clocks behind.
  const before = `{ name: before, cpus: 2, quantum: 30ms, reserve: 50ms, duration: 2345ms, tasks: [${Array(9).fill("{ deadline: 9s, runtime: 9s }")}] }`;
  const run = (...texts) => passes("test", tempFolder({ "s.yaml": texts.join("\n---\n") }), "--out", tempFolder());
  const [alone] = (await run(scenario("alone"))).scenarios;
  const { scenarios, log } = await run(before, scenario("second"), scenario("third"));
  expect(new Set(readFileSync(log, "utf8").match(/^guest: zero .*/gm)).size, "they share a boot").toBe(3);
  const outcomes = ({ tasks }) => tasks.map(({ outcome }) => outcome);
  expect(new Set(outcomes(alone))).toEqual(new Set(["deadline-missed", "runtime-exhausted"]));
  expect(scenarios.slice(1).map(outcomes)).toEqual([outcomes(alone), outcomes(alone)]);
});

test("scenarios for one CPU and for two share a run, and its saved log verifies", async () => {
  const { scenarios, log } = await passes("test", "order", "three-on-two", "--out", tempFolder());
  expect(scenarios.map(({ cpus }) => cpus)).toEqual([undefined, 2]);
  expect(readFileSync(log, "utf8").match(/\d CPU\(s\).*/g)).toEqual(["1 CPU(s)", "2 CPU(s) in one order"]);
  expectPass(await stf(["verify", log]));
});

test("a program runs on two CPUs, where its choices are checked and its times are not", async () => {
  const { programs } = await passes("run", "--cpus", "2", join(ROOT, "test/slow/three-spinners.c"));
  const program = programs.at(-1);
  expect(program.output).toEqual(["3 of 3 were killed"]);
  expect(program.checks.find(({ name }) => name === "global-order").result).toBe("ok");
  expect(program.notes.join()).toContain("times are not checked");
});

test("in real time, a kernel that kills nobody fails", async () => {
  const bzImage = await alteredKernel([["account.c", "if (verdict == STF_VERDICT_ALIVE)", "if (t->pid)"]], "smp");
  const program = join(ROOT, "test/slow/three-spinners.c");
  const { json } = await stfJson(["run", program, "--cpus", "2", "--limit", "6", "--bzimage", bzImage]);
  expect(json.programs.at(-1).findings[0]).toMatchObject({
    check: expect.stringMatching(/^(runtime|deadline)-kill$/),
    message: expect.stringContaining("while the guest ran on"),
  });
});

test("killed tasks that are queued behind a real-time one die on another CPU", async () => {
  const { programs } = await passes("run", "--cpus", "2", "--root", join(ROOT, "test/slow/stranded.c"));
  expect(programs.at(-1).output).toEqual(["2 of 2 victims are dead"]);
});

test("a kernel for one CPU is refused before it is booted", async () => {
  const { exitCode, stderr } = await stf(["test", "three-on-two", "--bzimage", await rightKernel()]);
  expect([exitCode, stderr]).toEqual([2, expect.stringMatching(/built for one CPU.*stf build --cpus 2/s)]);
});

describe("a quantum or a reserve that ends between the pick and the switch", () => {
  const RUN = "kernel/stf/global/run.c";
  const SWITCH = "\tstf_lock_all(NULL);\n";
  /** The window is a microsecond wide. Here each timer comes 50 early, which is allowed, and the switch is slow enough. */
  const widened = [
    ["choose.c", "max_t(u64, when, s->now + STF_SOON)", "max_t(u64, when - 50 * STF_US, s->now + STF_SOON)"],
    [
      RUN,
      SWITCH,
      `${SWITCH}\tif (next == rq->curr && stf_next_event(s) - s->now < 60 * STF_US)
\t\twhile (stf_clock() <= stf_next_event(s))
\t\t\tbarrier();\n`,
    ],
  ];
  const text = `{ name: quantum, cpus: 2, tasks: [{ start: 203ms, deadline: 1s, runtime: 12ms }] }
---
{ name: reserve, cpus: 2, background: 1, tasks: [{ start: 201ms, deadline: 1s, runtime: 5ms }] }`;

  async function firstFindings(...edits) {
    const bzImage = await alteredKernel([...widened, ...edits], "smp");
    const { json } = await stfJson(["test", tempFolder({ "early.yaml": text }), "--bzimage", bzImage]);
    return json.scenarios.map(({ ok, findings }) => ok || findings[0].check);
  }

  test("still gets its timer", async () => expect(await firstFindings()).toEqual([true, true]));

  test("is lost by a kernel that does not look for it", async () => {
    const findings = await firstFindings([RUN, "if (stf_pick_is_outdated(rq))", "if (0 && stf_pick_is_outdated(rq))"]);
    expect(findings).toEqual(["runtime-kill", "no-idle"]);
  });
});

const WRONG_PULL = ["choose.c", ": order->first;", ": rb_last(&order->waiting);"];

test("the command that fuzz prints repeats the failure, byte for byte", async () => {
  const [file, ...change] = WRONG_PULL;
  const bzImage = await alteredKernel([[`kernel/stf/global/${file}`, ...change]], "smp");
  const flags = ["--cpus", "2", "--seed", "13", "--count", "6", "--keep-going", "--shrink-seconds", "0"];
  const logs = tempFolder();
  const { json } = await stfJson(["fuzz", "--bzimage", bzImage, ...flags, "--logs", logs, "--out", tempFolder()]);
  expect(json).toMatchObject({ ok: false, failsAlone: true, outOfTime: true, passed: 6 - json.failed.length });
  const again = await stfJson([...json.again.split(" ").slice(1), "--out", tempFolder()]);
  expect(again.exitCode).toBe(1);
  expect(readFileSync(again.json.log, "utf8")).toBe(readFileSync(json.log, "utf8"));
  const { scenarios } = (await stfJson(["verify", join(logs, "fuzz-13-1-to-6.log")])).json;
  expect(scenarios.filter(({ ok }) => !ok).map(({ name }) => name)).toEqual(json.failed.map(({ name }) => name));
});

describe("a planted fault fails under its rule's name", () => {
  const folder = () =>
    tempFolder({
      "four.yaml": `cpus: 2\ntasks:\n${[1, 2, 3, 4].map((n) => `  - { deadline: ${n}s, runtime: ${100 * n}ms }\n`).join("")}`,
    });

  test.each([
    ["never pulls", "no-idle", ["run.c", "\tif (from != rq)", "\tif (0 && from != rq)"]],
    [
      "chooses only among a CPU's own tasks",
      "no-idle",
      ["choose.c", "& stf_all.usable & ~stf_all.seated;", "& stf_bit(cpu_of(t->rq)) & ~stf_all.seated;"],
    ],
    ["pulls the wrong task", "global-order", WRONG_PULL],
  ])("a kernel that %s: %s", async (_, rule, [file, ...change]) => {
    const bzImage = await alteredKernel([[`kernel/stf/global/${file}`, ...change]], "smp");
    const { json, exitCode } = await stfJson(["test", folder(), "--bzimage", bzImage]);
    expect([exitCode, json.scenarios[0].findings[0].check]).toEqual([1, rule]);
  });
});
