// The model on several CPUs: known results, and the global order worked out again from its slices alone.
import fc from "fast-check";
import { expect, test } from "vitest";
import { simulate } from "../../../src/judge/model/model.ts";
import { builtInPolicy } from "../../../src/policy/policy.ts";
import { loadScenarios } from "../../../src/spec/scenario/load.ts";
import { parseScenarios } from "../../../src/spec/scenario/parse.ts";
import { onCpus } from "../../../src/spec/scenario/scenario.ts";
import { scenarios } from "../../spec/arbitrary.js";
import { SCORES } from "./step-model.js";

const run = (name, policy, cpus) =>
  simulate(loadScenarios([name], builtInPolicy(policy), cpus)[0], builtInPolicy(policy));
const holds = (check) =>
  fc.assert(
    fc.property(
      scenarios,
      fc.integer({ min: 2, max: 4 }),
      fc.constantFrom(...Object.keys(SCORES)),
      (drawn, cpus, name) => check(onCpus(drawn, cpus), name),
    ),
    { seed: 1, numRuns: 200 },
  );

test.each([
  ["edf", 2, 1],
  ["edf", 3, 0],
  ["llf", 2, 0],
])("three tasks of 1,900 ms in 3 s under %s on %i CPUs: %i miss", (policy, cpus, misses) => {
  const { tasks } = run("three-on-two", policy, cpus);
  expect(tasks.filter(({ outcome }) => outcome === "deadline-missed")).toHaveLength(misses);
});

test("groups share all CPUs equally", () => {
  expect(run("group-shares", "groups", 2).tasks.map(({ cpu }) => cpu / 1000)).toEqual([2000, 2000, 2000, 3000, 3000]);
});

test("a group that could not use its share has banked none when it grows", () => {
  const policy = builtInPolicy("groups");
  const task = (name, start) => `{ name: ${name}, group: ${name[0]}, member: 1, start: ${start}s }`;
  const tasks = [...["A1", "A2", "A3", "B1"].map((name) => task(name, 0)), task("B2", 5), task("B3", 5)];
  const [scenario] = parseScenarios(`{ cpus: 3, duration: 7s, tasks: [${tasks}] }`, "grows.yaml", policy);
  for (const { cpu } of simulate(scenario, policy).tasks.slice(4)) expect(Math.abs(cpu - 1e6)).toBeLessThan(30_000);
});

test("a CPU has one user at a time, a task one CPU, and each is charged for just that", () =>
  holds((scenario, name) => {
    const { tasks, slices } = simulate(scenario, builtInPolicy(name));
    const apart = (some) => some.every(({ from, to }, at) => from < to && from >= (some[at - 1]?.to ?? 0));
    for (let cpu = 0; cpu < scenario.cpus; cpu++) expect(apart(slices.filter((each) => each.cpu === cpu))).toBe(true);
    tasks.forEach(({ cpu }, index) => {
      const own = slices.filter(({ task }) => task === index);
      expect(apart(own)).toBe(true);
      expect(own.reduce((sum, { from, to }) => sum + to - from, 0)).toBe(cpu);
    });
  }));

test("rule 3: in each millisecond M tasks run if there are M, and none is a quantum worse than one that waits", () =>
  holds((drawn, name) => {
    const scenario = { ...drawn, background: 0, tasks: drawn.tasks.map((task) => ({ ...task, steps: [] })) };
    const { tasks, slices } = simulate(scenario, builtInPolicy(name));
    const states = tasks.map(({ args: [deadlineS, runtimeMs], start, end }) => {
      return { deadlineS, runtimeMs, due: start / 1000 + deadlineS * 1000, used: 0, start, end, runs: new Set() };
    });
    for (const { task, from, to } of slices) for (let at = from; at < to; at += 1000) states[task].runs.add(at);
    const wrong = [];
    for (let at = 0; at < Math.max(...tasks.map(({ end }) => end)); at += 1000) {
      const alive = states.filter(({ start, end }) => start <= at && at < end);
      const [running, waiting] = [true, false].map((runs) => alive.filter((each) => each.runs.has(at) === runs));
      const lead = Math.max(...running.map(SCORES[name])) - Math.min(...waiting.map(SCORES[name]));
      if (running.length !== Math.min(scenario.cpus, alive.length) || lead >= scenario.quantumMs) wrong.push(at);
      for (const each of running) each.used++;
    }
    expect(wrong).toEqual([]);
  }));

test("rule 6: no CPU gives the policy more than its reserve leaves", () =>
  holds((drawn, name) => {
    const scenario = { ...drawn, background: 1 };
    const taken = new Map();
    for (const { task, from, to, cpu } of simulate(scenario, builtInPolicy(name)).slices)
      for (let ms = from / 1000; task >= 0 && ms < to / 1000; ms++) {
        const key = `${cpu} ${Math.floor(ms / 100)}`;
        taken.set(key, (taken.get(key) ?? 0) + 1);
      }
    expect(Math.max(0, ...taken.values())).toBeLessThanOrEqual(100 - scenario.reserveMs);
  }));
