// What the judge makes of a guest's record, where a wrong kernel could mislead it.
import { expect, test } from "vitest";
import { isEarly } from "../../../src/judge/grade/due.ts";
import { readEvidence } from "../../../src/judge/grade/evidence.ts";
import { worstExcess } from "../../../src/judge/grade/excess.ts";
import { guestScene } from "../../../src/judge/grade/scene.ts";
import { builtInPolicy } from "../../../src/policy/policy.ts";

const policy = builtInPolicy("rm");
const PACE = { share: 1, lead: 0, gapMs: 0, sliceMs: 0, grainMs: 0 };

/** Each task spins for ever. Times in `lines` are milliseconds. */
function sceneOf(args, lines) {
  const scenario = { background: 0, tasks: args.map((each, at) => ({ name: "AB"[at], args: each, steps: [] })) };
  const inUs = (line) => line.replace(/(\d+)ms/g, "$1000");
  const text = ["begin", ...lines.map(inUs), `end ${lines.length}`].map((line) => `guest: ${line}\n`).join("");
  return guestScene(readEvidence({ kind: "scenario", name: "case", scenario, limitMs: 10_000 }, text));
}

test("a CPU clock excuses a kill only for time in which nobody else ran and the task did not sleep", () => {
  const isTooSoon = (...between) => {
    const a = ["call 0 at 0", "ran 0 0 500ms", "ran 0 2500ms 3000ms", "death 0 at 3000ms status 9 cpu 3000ms"];
    return isEarly(
      policy,
      sceneOf(
        [
          [20, 3000],
          [10, 5000],
        ],
        [...a, ...between],
      ).lives[0],
    );
  };
  expect(isTooSoon()).toBe(false);
  expect(isTooSoon("slept 0 500ms 2500ms")).toBe(true);
  expect(isTooSoon("call 1 at 500ms", "ran 1 500ms 2500ms")).toBe(true);
});

test("a task that is starved until it is killed still outranks the one that runs", () => {
  const a = ["call 0 at 0", "ran 0 0 100ms", "death 0 at 6000ms status 9 cpu 100ms"];
  const scene = sceneOf(
    [
      [6, 3000],
      [30, 20_000],
    ],
    [...a, "call 1 at 0", "ran 1 100ms 10000ms"],
  );
  expect(worstExcess(scene, policy, PACE).overMs).toBeGreaterThan(3000);
});
