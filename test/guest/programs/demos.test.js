// What follows from a policy's file for programs in the guest. Nothing is booted here.
import { join } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { designOf, titleOf } from "../../../src/commands/submit/design.ts";
import { probeJobs, scenarioJob } from "../../../src/guest/jobs/jobs.ts";
import { mapCalls } from "../../../src/guest/programs/calls.ts";
import { demoList, demoSources } from "../../../src/guest/programs/demo-sources.ts";
import { supportFiles } from "../../../src/guest/programs/support.ts";
import { readShipped } from "../../../src/host/package.ts";
import { simulate } from "../../../src/judge/model/model.ts";
import { suiteChecks } from "../../../src/judge/verify/coverage.ts";
import { checkDemo } from "../../../src/judge/verify/expected-demos.ts";
import { builtInPolicy, loadPolicy, policyFromSource } from "../../../src/policy/policy.ts";
import { formatScenario } from "../../../src/spec/scenario/format.ts";
import { loadScenarios } from "../../../src/spec/scenario/load.ts";
import { refusalOf } from "../../spec/refusal.js";
import { tempFolder, WORK } from "../../support/cli.js";
import { OTHER_POLICIES } from "../../support/policies.js";

const KERNEL = { set: 451, get: 452 };
const C89 = ["-m32", "-std=c89", "-D_DEFAULT_SOURCE", "-pedantic", "-Wall", "-Wextra", "-Werror", "-fsyntax-only"];
const TWO = builtInPolicy("two-deadlines");

test.each(Object.entries(OTHER_POLICIES))("%s has a demo for each of its ends, all in C89", async (name, given) => {
  const policy = await loadPolicy(given, WORK);
  const ends = policy.ends.names.map((end) => `end-${end}`);
  const names = demoList(policy).map(({ name }) => name);
  // Under hogs, no task may spin for as long as these two need.
  const long = (demo) => (name === "hogs" ? [] : [demo]);
  expect(names).toEqual(["params", ...long("takeover"), "order", ...ends, ...long("starvation"), "errors"]);
  await expectC89(policy);
});

async function expectC89(policy) {
  const files = demoSources(KERNEL, policy);
  const sources = [...files.keys()].filter((name) => name.endsWith(".c"));
  await execa("gcc", [...C89, ...sources], { cwd: tempFolder(Object.fromEntries(files)) });
  return files;
}

test("a handout's demos stand in for those that would show the same", async () => {
  const files = await expectC89(builtInPolicy("stf"));
  expect(String(files.get("Makefile"))).toContain("DEMOS = params takeover order deadline handout starvation errors\n");
  expect(String(files.get("handout.c"))).toContain('{ "P1", { 20, 5000 }, 5000, 0, FOREVER },');
  expect(String(files.get("demo.h"))).toContain("(params).deadline * 1000.0 - DEMO_R(params, used)");
});

/** The text of stf.ts under another name, with this handout beside it if there is one. */
function copyOfStf(handout) {
  const source = `// Mine. Do not touch.\n${readShipped("policies/stf.ts").replace("When a task is killed", "The end")}`;
  const folder = tempFolder({ "mine.ts": source, ...(handout && { "mine.handout.yaml": handout }) });
  return loadPolicy(join(folder, "mine.ts"), WORK);
}

test("a copy of stf.ts with other comments and another name gets the same suite and demos", async () => {
  const allOf = (policy) => {
    const jobs = [...loadScenarios([], policy).map((each) => scenarioJob(each, policy)), ...probeJobs(KERNEL, policy)];
    return [jobs, suiteChecks(policy, jobs), demoList(policy), demoSources(KERNEL, policy), titleOf(policy)];
  };
  expect(allOf(await copyOfStf())).toEqual(allOf(builtInPolicy("stf")));
});

const demo = (name, task, more = "") =>
  `demos: [{ name: ${name}, shows: it, ${more}scenario: { tasks: [{ D: 1s, T: 500ms, ${task} }] } }]`;

test("a handout's words stay text in C", async () => {
  const words = `why: 'a */ b /* c', expect: '"%n??/ ω', `;
  const files = await expectC89(await copyOfStf(demo("mine", "name: A", words)));
  expect(String(files.get("mine.c"))).toContain("/* a * / b / * c */");
});

test.each([
  [demo("params", "name: A"), "cannot name this demo"],
  [demo("../up", "name: A"), "cannot name this demo"],
  [demo("mine", "name: 'A\"'"), "cannot be written as a program"],
  [demo("mine", "steps: [{ spin: 1ms }, { sleep: 1s }]"), "cannot be written as a program"],
  ["demos: [{ name: mine }]", "a demo needs"],
])("the handout %s is refused", async (handout, words) => {
  const policy = await copyOfStf(handout);
  expect(await refusalOf(() => demoList(policy))).toMatch(words);
});

test("a demo fails if it prints other parameters, ends late, or dmesg has another end", () => {
  const policy = builtInPolicy("ltf");
  const { name, cast } = demoList(policy).find(({ name }) => name === "end-runtime-exhausted");
  const [task] = simulate(cast, policy).tasks;
  const job = { name, cast: formatScenario(cast) };
  const [deadline, runtime] = task.args;
  const check = ({ sets = runtime, end = 100 + runtime, told = {} }) => {
    const output = [
      `[   100 ms] A (pid 9) sets D=${deadline}s T=${sets}ms`,
      "[   101 ms] A starts to spin",
      `[  ${end} ms] A was killed after ${runtime}ms of CPU time`,
    ];
    return checkDemo(name, { policy, job, output, told: { tasks: [{ ...task, ...told }] }, timed: true });
  };
  expect(check({})).toBeUndefined();
  expect(check({ sets: runtime + 1 })).toContain("did not print");
  expect(check({ end: 400 + runtime })).toContain("should be");
  expect(check({ told: { outcome: "cannot-finish" } })).toContain("[cannot-finish]");
  expect(check({ told: { cpu: task.cpu - 100_000 } })).toContain("the model has");
});

test.each([
  ["syscall(342, a, b, c); syscall(343, &p); syscall(344);", "uses 342/343/344"],
  ["syscall(341); syscall(342, a, b, c);", "uses 342/343/341"],
  ["#define __NR_get_scheduling_score 345\n#define __NR_set_scheduling_params 341\n", "uses 341/342/345"],
  ["get_scheduling_score();", "assumes 341/342/343"],
])("three calls are mapped in %j", (code, numbers) => {
  expect(mapCalls(code, KERNEL, {}, TWO).told).toContain(`${numbers}, mapped to this kernel's 451/452/453`);
});

test("a setter with one argument is told from the getter", async () => {
  const source = 'export const parameters = { level: { type: "int" } }; export const order = { turns: true };';
  const policy = await policyFromSource("one", source, "one.ts", WORK);
  expect(mapCalls("syscall(343, 7); syscall(342, &p);", KERNEL, {}, policy).used).toEqual({ set: 343, get: 342 });
});

test("a program gets the policy's struct, numbers and wrappers", async () => {
  const program = `long syscall(long, ...), get_scheduling_score(void);
    char has_number[__NR_get_scheduling_score == 344 ? 1 : -1];
    int main(void) { struct d_params p; p.computation_time = get_scheduling_score(); return p.computation_time; }`;
  const cwd = tempFolder({ ...Object.fromEntries(supportFiles(TWO, { set: 342, get: 343 }, KERNEL)), "p.c": program });
  await execa("gcc", ["-m32", "-Wall", "-Werror", "-include", "stf-prelude.h", "p.c", "stf-support.c"], { cwd });
});

test("the README's title and design are the policy's", () => {
  expect(["stf", "rm", "ltf", "groups"].map((name) => titleOf(builtInPolicy(name)))).toEqual([
    "Shortest Task First",
    "Rate Monotonic",
    "Least Tolerance First",
    "Group Fairness",
  ]);
  const design = (policy) => Object.values(designOf(policy, KERNEL)).join(" ").replace(/\s+/g, " ");
  expect(design(TWO)).toMatch(/get_scheduling_score are system calls 451, 452 and 453.*greatest S.*moves with time/);
  expect(design(builtInPolicy("ltf"))).toContain('"runtime-exhausted" or "cannot-finish"');
  expect(design(builtInPolicy("groups"))).toMatch(/no score.*equal share.*kills no task/);
});
