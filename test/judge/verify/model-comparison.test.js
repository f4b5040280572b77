import { expect, test } from "vitest";
import { compareWithModel } from "../../../src/judge/verify/model-comparison.ts";
import { timelineOf } from "../../present/timelines.js";

const divergenceOf = (seen, model, tolerance) =>
  compareWithModel(seen, model, { check: "as-is", tolerance, fromOutside: true }).finding;

/** Each turn is [task, from, to] in milliseconds, and a task ends with its last. */
function timeline(turns, outcomes = ["exited", "exited"]) {
  const slices = turns.map(([task, from, to]) => ({ task, from: from * 1000, to: to * 1000 }));
  const life = (name, index) => ({
    name,
    outcome: outcomes[index],
    cpu: 0,
    end: slices.findLast(({ task }) => task === index).to,
  });
  return { slices, tasks: ["A", "B"].map(life) };
}
const MODEL = timeline([
  [0, 0, 1000],
  [1, 1000, 2000],
  [0, 2000, 3000],
]);

test("a switch that comes a tick late is no divergence", () => {
  expect(
    divergenceOf(
      timeline([
        [0, 0, 1010],
        [1, 1010, 2010],
        [0, 2010, 3000],
      ]),
      MODEL,
      250_000,
    ),
  ).toBeUndefined();
});

test("a missing preemption diverges where it was due, and not where it has grown large", () => {
  expect(
    divergenceOf(
      timeline([
        [0, 0, 2000],
        [1, 2000, 3000],
      ]),
      MODEL,
      250_000,
    ),
  ).toMatchObject({ at: 1_000_000, ran: "A", expected: "B" });
});

test("an early kill diverges at that kill", () => {
  const divergence = divergenceOf(
    timeline([
      [0, 0, 1000],
      [1, 1000, 1100],
      [0, 1100, 2100],
    ]),
    MODEL,
    250_000,
  );
  expect(divergence.at).toBe(1_100_000);
  expect(divergence.message).toMatch(/^B: exited at 1\.100 s.*the model has exited at 2\.000 s/);
});

test("another outcome at the same time is a divergence", () => {
  const seen = { ...MODEL, tasks: MODEL.tasks.with(1, { ...MODEL.tasks[1], outcome: "deadline-missed" }) };
  expect(divergenceOf(seen, MODEL, 250_000).message).toMatch(/^B: deadline-missed/);
});

const onTwo = (...turns) => timelineOf(2, ["A", "B", "C"], turns);
const GLOBAL = onTwo([0, 0, 1000, 0], [1, 0, 3000, 1], [2, 1000, 3000, 0]);

test("the same turns on other CPUs are no divergence", () => {
  const swapped = onTwo([0, 0, 1000, 1], [1, 0, 2000, 0], [2, 1000, 2000, 1], [1, 2000, 3000, 1], [2, 2000, 3000, 0]);
  expect(divergenceOf(swapped, GLOBAL, 30_000)).toBeUndefined();
});

test("a task that waits beside a free CPU diverges there, with all who ran", () => {
  const stuck = onTwo([0, 0, 1000, 0], [1, 0, 3000, 1], [2, 3000, 5000, 1]);
  expect(divergenceOf(stuck, GLOBAL, 250_000)).toMatchObject({
    at: 1_000_000,
    ran: "B, no task on 1 CPU",
    expected: "B, C",
  });
});
