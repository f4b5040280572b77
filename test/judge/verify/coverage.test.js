import { expect, test } from "vitest";
import { scenarioJob } from "../../../src/guest/jobs/jobs.ts";
import { CHECK_NAMES } from "../../../src/judge/checks.ts";
import { suiteChecks, talliesOf } from "../../../src/judge/verify/coverage.ts";
import { builtInPolicy } from "../../../src/policy/policy.ts";
import { loadScenarios } from "../../../src/spec/scenario/load.ts";
import { refusalOf } from "../../spec/refusal.js";
import { dmesgOf, doctored, HANDOUT, runOf, SCENARIOS, statusesOf, verdictsOf } from "../logs.js";

async function casesOf(log, options) {
  const [verdict] = await verdictsOf(log, options);
  return Object.fromEntries(talliesOf(verdict).map(({ check, cases }) => [check, cases]));
}

const demanding = (log, checks) => doctored(log, [/"jobs":\d+/, `$&,"mustExercise":${JSON.stringify(checks)}`]);

test("the handout's example has one preemption, two kills for runtime, no tie and no missed deadline", async () => {
  expect(await casesOf(HANDOUT)).toMatchObject({
    calls: 2,
    preemption: 1,
    "runtime-kill": 2,
    "prompt-death": 2,
    "no-idle": 2,
    // P1 runs for 500 quanta beside P0, and is killed at the end of the last.
    quantum: 499,
    "least-slack": 500,
    ties: 0,
    "deadline-kill": 0,
    log: 35,
  });
});

test.each([
  ["misses-asleep", { "deadline-kill": 1, "runtime-kill": 1, preemption: 0 }],
  ["exits-early", { "prompt-death": 1, witness: 2 }],
  ["refused", { calls: 3, witness: 1, "least-slack": 0, quantum: 0, ties: 0 }],
  ["background", { reserve: 20, "least-slack": 0 }],
])("the cases of %s", async (name, cases) => expect(await casesOf(runOf(name))).toMatchObject(cases));

test("a tie at the end of a quantum, which dmesg does not tell, counts only where times are exact", async () => {
  const log = dmesgOf(runOf("crossing"));
  expect((await casesOf(log)).ties).toBeGreaterThan((await casesOf(log, { timed: false })).ties);
});

test("a suite fails if one of its checks met no case, and names it", async () => {
  const verdicts = await verdictsOf(demanding(HANDOUT, ["ties", "slack", "membership", "of-a-later-stf"]));
  expect(verdicts).toMatchObject([
    { status: "passed" },
    { name: "suite", status: "failed", cause: "not exercised by any job: ties, membership" },
  ]);
});

test("one job's case serves the whole suite, but not another run in the same file", async () => {
  const [whole, part] = [SCENARIOS, HANDOUT].map((log) => demanding(log, ["ties", "deadline-kill", "reserve"]));
  expect(await statusesOf(whole + part)).toEqual([...Array(8).fill("passed"), "failed"]);
});

test("a suite is not blamed for a job that was cut, or for checks that need exact times", async () => {
  expect(await statusesOf(demanding(HANDOUT, ["ties"]).slice(0, 3000))).toEqual(["incomplete"]);
  expect(await statusesOf(demanding(HANDOUT, ["quantum", "model"]), { timed: false })).toEqual(["passed"]);
});

test("a demand that is no list is a damaged header", async () => {
  expect(await refusalOf(() => verdictsOf(demanding(HANDOUT, "ties")))).toMatch("damaged");
});

test.each([
  ["stf", ""],
  ["edf", ""],
  ["ltf", ""],
  ["two-deadlines", "ties deadline-kill"],
  ["groups", "slack ties runtime-kill deadline-kill prompt-death"],
])("the suite demands all that %s can give it", (name, excused) => {
  const policy = builtInPolicy(name);
  const jobs = loadScenarios([], policy).map((scenario) => scenarioJob(scenario, policy));
  const left = (more) => CHECK_NAMES.filter((check) => !suiteChecks(policy, [...jobs, ...more]).includes(check));
  const elsewhere = ["global-order", "placement", "program", "as-is", "ending"];
  expect(
    left([{ name: "demo/order" }])
      .filter((check) => !elsewhere.includes(check))
      .join(" "),
  ).toBe(excused);
  expect(left([])).toEqual(expect.arrayContaining([...elsewhere, "output"]));
});
