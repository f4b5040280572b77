// The matrix itself, without the grader.
import { expect, test } from "vitest";
import { POLICY_NAMES } from "../../src/policy/policy.ts";
import { CHOICES, READINGS } from "./designs.js";
import { FAULTS } from "./faults.js";
import { KERNELS, sample } from "./kernels.js";
import { modelRecord } from "./model/run.js";
import { misjudged, summary } from "./summary.js";
import { SWITCHES, stamped } from "./switches.js";
import { callsFor, secondsApart, trialsFor } from "./trials.js";

const RIGHT = KERNELS.filter(({ fault }) => !fault);
const WRONG = KERNELS.filter(({ fault }) => fault);
const valuesOf = (kernels, name) => new Set(kernels.map(({ switches }) => switches[name]));

test("there are 100 right and 200 wrong kernels, over every policy, choice and fault", () => {
  expect(RIGHT.length).toBeGreaterThanOrEqual(100);
  expect(WRONG.length).toBeGreaterThanOrEqual(200);
  for (const kernels of [RIGHT, WRONG]) {
    expect(valuesOf(kernels, "policy")).toEqual(new Set(Object.values(READINGS).map(({ policy }) => policy)));
    for (const name of [...CHOICES, "order"]) expect(valuesOf(kernels, name)).toEqual(new Set(SWITCHES[name]));
  }
  expect(valuesOf(KERNELS, "fault")).toEqual(new Set(SWITCHES.fault));
  expect(new Set(WRONG.map(({ fault }) => fault))).toEqual(new Set(Object.keys(FAULTS)));
  expect(valuesOf(sample(), "policy")).toEqual(new Set(POLICY_NAMES));
});

test("each kernel is a file of its own, which differs only in its switches", () => {
  const plain = Buffer.alloc(0x300);
  const files = KERNELS.map(({ switches }) => stamped(plain, switches));
  const distinct = new Set(files.map((file, at) => `${KERNELS[at].policy} ${file.toString("hex", 0x240, 0x248)}`));
  expect(distinct.size).toBe(KERNELS.length);
  for (const file of files) expect(file.fill(0, 0x240, 0x248).equals(plain)).toBe(true);
  expect(() => stamped(plain, { ...RIGHT[0].switches, tie: "coin" })).toThrow('tie has no value "coin"');
});

test("in the model, each fault changes a call's answer, or a task's course by over two seconds", () => {
  const matters = ({ switches, right }, scenarios) => {
    const calls = callsFor(right);
    for (const job of trialsFor(right, scenarios))
      if (secondsApart(modelRecord(right, calls, job), modelRecord(switches, calls, job)) > 2) return true;
    return false;
  };
  expect(WRONG.filter((kernel) => !matters(kernel)).map(({ name }) => name)).toEqual([]);
  // The score of edf subtracts nothing, so there this fault is none.
  const edf = RIGHT.find(({ switches }) => switches.order === "edf");
  expect(matters({ ...edf, switches: { ...edf.right, fault: "score-mixes-units" } }, 20)).toBe(false);
});

test("a right kernel must pass all, and a wrong one must fail something", () => {
  const resultOf = (name, fault, ...results) => ({
    kernel: { name, fault },
    requirements: results.map((result, at) => ({ name: `r${at}`, result, note: "why" })),
  });
  const results = [
    resultOf("a", undefined, "pass", "pass"),
    resultOf("b", undefined, "pass", "unmeasured"),
    resultOf("c", "fault", "pass", "pass"),
    resultOf("d", "fault", "unmeasured", "pass"),
    resultOf("e", "fault", "fail", "unmeasured"),
    resultOf("f", "fault", "fail", "fail"),
  ];
  expect(misjudged(results).map((line) => line[0])).toEqual(["b", "c", "d"]);
  expect(summary(results, 1)).toContain("2 right kernels: 1 lost a requirement.");
  expect(summary(results, 1)).toContain(
    "4 wrong kernels: 1 passed, 1 more failed no requirement, and 1 failed exactly one.",
  );
});
