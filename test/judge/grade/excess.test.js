// The order's judge, on schedules that are written out by hand.
import { expect, test } from "vitest";
import { worstExcess } from "../../../src/judge/grade/excess.ts";
import { STEP } from "../../../src/judge/grade/scene.ts";
import { builtInPolicy } from "../../../src/policy/policy.ts";

const PACE = { share: 0.5, lead: 0.4, gapMs: 100, sliceMs: 10, grainMs: 100 };

/** Each task has its arguments and a steady part of the CPU, for 10 s. */
function excessOf(policy, tasks, ordinaryPart) {
  const steady = (part) => new Float64Array(10_000 / STEP).fill(part * STEP);
  const lives = tasks.map(([args, part], index) => {
    return { plan: { name: "ABC"[index], args }, called: 0, got: steady(part), sleeps: [], done: Infinity };
  });
  return worstExcess({ lives, ordinary: steady(ordinaryPart), spinners: 7 }, builtInPolicy(policy), PACE);
}

const [URGENT, PATIENT] = [
  [60, 50_000],
  [90, 50_000],
];

test("a worse task may get what CFS gives an ordinary one, and no more", () => {
  const withRival = (part) =>
    excessOf(
      "rm",
      [
        [URGENT, 0.5],
        [PATIENT, part],
      ],
      0.06,
    );
  expect(withRival(0.06).ms).toBe(0);
  const { ms, overMs, lives, better } = withRival(0.275);
  expect([Math.round(ms), overMs > 0, lives[0].plan.name, better.plan.name]).toEqual([2000, true, "B", "A"]);
});

test("equals may run in any order, unless the policy says that they share", () => {
  expect(
    excessOf(
      "rm",
      [
        [URGENT, 0],
        [URGENT, 0.95],
      ],
      0.007,
    ).overMs,
  ).toBeLessThan(0);
  expect(
    excessOf(
      "groups",
      [
        [[65, 1], 0],
        [[65, 2], 0.95],
      ],
      0.002,
    ).overMs,
  ).toBeGreaterThan(0);
});

test("groups get equal shares of whatever CFS leaves", () => {
  const withParts = (...parts) =>
    excessOf(
      "groups",
      [
        [65, 1],
        [65, 2],
        [66, 1],
      ].map((args, at) => [args, parts[at]]),
      0.015,
    );
  expect(withParts(0.125, 0.125, 0.25).overMs).toBeLessThan(0);
  expect(withParts(0.17, 0.17, 0.17)).toMatchObject({ part: 0.5, lives: [{}, {}] });
  expect(withParts(0.17, 0.17, 0.17).overMs).toBeGreaterThan(0);
});

test("a kernel that leaves several tasks to CFS has no order", () => {
  const { overMs, lives } = excessOf(
    "rm",
    [
      [URGENT, 0.11],
      [PATIENT, 0.11],
    ],
    0.11,
  );
  expect([overMs > 0, lives]).toEqual([true, []]);
});
