import fc from "fast-check";
import { expect, test } from "vitest";
import { simulate } from "../../../src/judge/model/model.ts";
import { builtInPolicy } from "../../../src/policy/policy.ts";
import { scenarios } from "../../spec/arbitrary.js";
import { SCORES, stepModel } from "./step-model.js";

const POLICY_NAMES = Object.keys(SCORES);
const policies = fc.constantFrom(...POLICY_NAMES).map(builtInPolicy);
const resultsOf = ({ tasks }) =>
  tasks.map(({ outcome, end, cpu }) => ({ outcome, endMs: end / 1000, cpuMs: cpu / 1000 }));
const holds = (check) => fc.assert(fc.property(scenarios, policies, check), { seed: 1, numRuns: 300 });

test.each(POLICY_NAMES)("%s: the model agrees with one that steps by 1 ms, at each millisecond", (name) =>
  fc.assert(
    fc.property(scenarios, (scenario) => {
      const timeline = simulate(scenario, builtInPolicy(name));
      const { results, ticks } = stepModel(scenario, SCORES[name]);
      expect(resultsOf(timeline)).toEqual(results);
      const modelled = ticks.map(() => null);
      for (const { task, from, to } of timeline.slices) modelled.fill(task, from / 1000, to / 1000);
      expect(ticks.findIndex((task, ms) => task !== modelled[ms])).toBe(-1);
    }),
    { seed: 1, numRuns: 250 },
  ),
);

test("rules 1 and 5: each outcome has its cause", () =>
  holds((scenario, policy) => {
    resultsOf(simulate(scenario, policy)).forEach(({ outcome, endMs, cpuMs }, index) => {
      const { startMs, args, steps } = scenario.tasks[index];
      const [deadlineS, runtimeMs] = args;
      const dueMs = startMs + deadlineS * 1000;
      expect(outcome === "refused").toBe(runtimeMs <= 0 || runtimeMs > deadlineS * 1000);
      if (outcome === "refused") return;
      expect(outcome === "runtime-exhausted").toBe(cpuMs === runtimeMs);
      expect(outcome === "deadline-missed").toBe(endMs === dueMs && cpuMs < runtimeMs);
      expect(endMs).toBeLessThanOrEqual(dueMs);
      if (outcome === "exited")
        expect(cpuMs).toBe(steps.reduce((sum, { kind, ms }) => sum + (kind === "spin" ? ms : 0), 0));
    });
  }));

test("one task runs at a time, within its life, and is charged for just that", () =>
  holds((scenario, policy) => {
    const { tasks, slices } = simulate(scenario, policy);
    expect(slices.every((slice, at) => slice.from < slice.to && slice.from >= (slices[at - 1]?.to ?? 0))).toBe(true);
    tasks.forEach(({ start, end, cpu }, index) => {
      const own = slices.filter(({ task }) => task === index);
      expect(own.every(({ from, to }) => from >= start && to <= end)).toBe(true);
      expect(own.reduce((sum, { from, to }) => sum + to - from, 0)).toBe(cpu);
    });
  }));

test("rule 6: each period leaves the reserve to ordinary tasks, and the CPU never idles beside a spinner", () =>
  holds((drawn, policy) => {
    const scenario = { ...drawn, tasks: drawn.tasks.map((task) => ({ ...task, steps: [] })) };
    const { tasks, slices } = simulate(scenario, policy);
    const within = (some, from, to) =>
      some.reduce((sum, each) => sum + Math.max(0, Math.min(to, each.to) - Math.max(from, each.from)), 0);
    for (const { start, end } of tasks) expect(within(slices, start, end)).toBe(end - start);
    const taken = slices.filter(({ task }) => task >= 0);
    const most = 100_000 - (scenario.background > 0 ? scenario.reserveMs * 1000 : 0);
    for (let from = 0; from < (slices.at(-1)?.to ?? 0); from += 100_000)
      expect(within(taken, from, from + 100_000)).toBeLessThanOrEqual(most);
  }));

test("no shipped policy depends on the clock's origin", () =>
  holds((scenario, policy) => {
    expect(simulate(scenario, policy, { originMs: 123_456_789 }).slices).toEqual(simulate(scenario, policy).slices);
  }));
