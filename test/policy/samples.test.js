import { expect, test } from "vitest";
import { stressJobs } from "../../src/guest/jobs/stress-jobs.ts";
import { builtInPolicy } from "../../src/policy/policy.ts";
import { parseSamples, probeSamples, probeTimes, spinEnd } from "../../src/policy/samples.ts";
import { INT_MAX } from "../../src/spec/parameters.ts";

test("the probes try each edge of a deadline and a runtime", () => {
  const refused = [
    [0, 50],
    [-1, 50],
    [1, 0],
    [1, -1],
    [1, 1001],
    [2_147_483, INT_MAX],
  ];
  const accepted = [
    [1, 1000],
    [4_294_968, INT_MAX],
    [INT_MAX, INT_MAX],
  ];
  expect(probeSamples(builtInPolicy("stf")).others).toEqual(expect.arrayContaining([...refused, ...accepted]));
});

test.each([
  ["stf", { ms: 50, isKill: true }, { outspin: 60, outsleep: 1100, rest: 800 }],
  ["ltf", { ms: 50, isKill: true }, { outspin: 60, outsleep: 1051, rest: 759 }],
  ["two-deadlines", { ms: 50, isKill: true }, { outspin: 60, outsleep: 0, rest: 0 }],
  ["groups", undefined, { outspin: 60, outsleep: 0, rest: 0 }],
])("under %s, the probes wait for the ends that there are", (name, end, times) => {
  const policy = builtInPolicy(name);
  const samples = probeSamples(policy);
  expect(spinEnd(policy, samples.brief)).toEqual(end);
  expect(probeTimes(policy, samples)).toMatchObject(times);
});

test.each([
  ["stf", true],
  ["ltf", true],
  ["two-deadlines", false],
])("under %s, it is %s that the policy kills the stress test's crowd", (name, kills) => {
  const policy = builtInPolicy(name);
  const { argv } = stressJobs({ set: 1, get: 2 }, policy, { cpus: 1, seconds: 1, seed: 1 }).at(-1);
  expect(argv[6] !== "0").toBe(kills);
  expect(parseSamples(argv, policy).others.every((args) => spinEnd(policy, args)?.ms < 5)).toBe(kills);
});
