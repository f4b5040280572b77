import { expect, test } from "vitest";
import { longestGap, readEvidence } from "../../../src/judge/grade/evidence.ts";

const runs = [
  { from: 1_000_000, to: 1_200_000 },
  { from: 100_000, to: 300_000 },
];

test("gaps are counted inside the window only", () => {
  expect(longestGap(runs, 0, 1300)).toBe(700);
  expect(longestGap(runs, 0, 5000)).toBe(3800);
  expect(longestGap([], 500, 900)).toBe(400);
});

test("a foreign dmesg cannot pass for the guest's record, but its warnings count", () => {
  const dmesg = "<4>guest: out set 0 0\n<4>WARNING: at kernel/sched.c:4100 schedule+0x1/0x2()\n";
  const { record, stop, warning } = readEvidence({}, `guest: begin\nguest: out set -22 0\n${dmesg}guest: end 1\n`);
  expect(record.output).toEqual(["set -22 0"]);
  expect(stop).toBeUndefined();
  expect(warning).toMatch(/^WARNING: at kernel/);
  expect(readEvidence({}, "guest: begin\nguest: out set -22 0\n").stop.cause).toContain("cut");
});
