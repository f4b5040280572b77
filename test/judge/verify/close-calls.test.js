import { expect, test } from "vitest";
import { simulate } from "../../../src/judge/model/model.ts";
import { compareOutcomes } from "../../../src/judge/verify/close-calls.ts";
import { builtInPolicy } from "../../../src/policy/policy.ts";
import { parseScenarios } from "../../../src/spec/scenario/parse.ts";
import { LONG_START, RARE_END, verdictsOf } from "../logs.js";

const rm = builtInPolicy("rm");

/** All three tie. If A wakes while B is falling asleep, A runs before C, and so does B. */
function compared(startOfA) {
  const text = `tasks:
  - { name: A, start: ${startOfA}ms, deadline: 2s, runtime: 750ms, steps: [{ spin: 250ms }, { sleep: 500ms }] }
  - { name: B, start: 1000ms, deadline: 2s, runtime: 200ms, steps: [{ sleep: 500ms }] }
  - { name: C, start: 1000ms, deadline: 2s, runtime: 700ms }`;
  const [scenario] = parseScenarios(text, "s.yaml", rm);
  const model = simulate(scenario, rm);
  const tasks = model.tasks.map((life, index) => ({ ...life, end: [1500, 1700, 2400][index] * 1000 }));
  return compareOutcomes(scenario, rm, { ...model, tasks }, 0, 50);
}

test("a task that wakes as another falls asleep makes a close call", () => {
  expect(compared(250)).toMatchObject({ closeCalls: ["B", "C"], finding: undefined });
});

test("the same ends are a fault when it wakes 2 ms later", () => {
  expect(compared(252).finding).toMatchObject({ check: "model" });
});

/** A's fifth quantum of the period ends with the period. Just after the reserve its S has fallen, and C takes its CPU. */
function endsOnTwoCpus(endOfC) {
  const policy = builtInPolicy("two-deadlines");
  const text = `{ cpus: 2, background: 1, reserve: 50ms, tasks: [
    { name: A, start: 70ms, deadline1: 1s, deadline2: 10s, runtime: 700ms },
    { name: B, start: 370ms, deadline1: 2s, deadline2: 5s, runtime: 400ms },
    { name: C, start: 200ms, deadline1: 1s, deadline2: 5s, runtime: 300ms, steps: [{ sleep: 300ms }] }] }`;
  const [scenario] = parseScenarios(text, "s.yaml", policy);
  const model = simulate(scenario, policy);
  expect(model.tasks[2].end).toBe(1_260_000);
  const tasks = model.tasks.with(2, { ...model.tasks[2], end: endOfC * 1000 });
  return compareOutcomes(scenario, policy, { ...model, tasks }, 0, 50);
}

test("a quantum that ends as the reserve begins may be found over only after it", () => {
  expect(endsOnTwoCpus(1200)).toMatchObject({ closeCalls: ["C"], finding: undefined });
  expect(endsOnTwoCpus(1160).finding).toMatchObject({ check: "model" });
});

/** C is late after 1 ms. It has time to exit only on CPU 0, whose reserve is used up, and so only if B has taken CPU 1. */
function exitsOnTwoCpus(startOfB) {
  const policy = builtInPolicy("ltf");
  const text = `{ cpus: 2, background: 1, tasks: [
    { name: A, deadline: 3s, runtime: 100ms },
    { name: B, start: ${startOfB}ms, deadline: 1s, runtime: 100ms },
    { name: C, start: 50ms, deadline: 1s, runtime: 1000ms, steps: [exit] }] }`;
  const [scenario] = parseScenarios(text, "s.yaml", policy);
  const model = simulate(scenario, policy);
  expect(model.tasks[2].outcome).toBe("cannot-finish");
  const tasks = model.tasks.with(2, { ...model.tasks[2], outcome: "exited", start: 50_090, end: 50_200 });
  return compareOutcomes(scenario, policy, { ...model, tasks }, 0, 50);
}

test("of two tasks that start together, the first to call may take the free CPU", () => {
  expect(exitsOnTwoCpus(50)).toMatchObject({ closeCalls: ["C"], finding: undefined });
  expect(exitsOnTwoCpus(52).finding).toMatchObject({ check: "model" });
});

test("a long row of calls holds up one CPU and not the other, which may decide an end", async () => {
  expect(await verdictsOf(LONG_START)).toMatchObject([{ status: "passed", closeCalls: ["T11"] }]);
});

test("a task that only sleeps may use up a runtime of 1 ms on the way, but not one of 5 ms", () => {
  const killedOnWaking = (runtime) => {
    const text = `{ cpus: 2, tasks: [{ deadline: 1s, runtime: ${runtime}, steps: [{ sleep: 200ms }, { sleep: 900ms }] }] }`;
    const [scenario] = parseScenarios(text, "s.yaml", rm);
    const model = simulate(scenario, rm);
    const tasks = [{ ...model.tasks[0], outcome: "runtime-exhausted", end: 200_200, cpu: 600 }];
    return compareOutcomes(scenario, rm, { ...model, tasks }, 0, 50);
  };
  expect(killedOnWaking("1ms")).toMatchObject({ closeCalls: ["task1"], finding: undefined });
  expect(killedOnWaking("5ms").finding).toMatchObject({ check: "model" });
});

test("an end that few of the delayed runs give is still found", async () => {
  expect(await verdictsOf(RARE_END)).toMatchObject([{ status: "passed", closeCalls: ["T11"] }]);
});
