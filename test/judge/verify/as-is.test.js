// A kernel that is run as it is, from the guest's record alone.
import { expect, test } from "vitest";
import { HANDOUT, linesOf, verdictsOf } from "../logs.js";

/** A has D = 1 s and T = 900 ms, sleeps first and is killed at `endMs`. */
async function killed(sleepMs, endMs, ...more) {
  const scenario = `tasks: [{ name: A, deadline: 1s, runtime: 900ms, steps: [{ sleep: ${sleepMs}ms }] }]`;
  const facts = [
    ...["zero 1000000", "task 0 pid 20", "call 0 at 0", "returned 0 0", `ran 0 ${sleepMs * 1000} ${endMs * 1000}`],
    `death 0 at ${endMs * 1000} status 9 cpu ${(endMs - sleepMs) * 1000}`,
    ...more,
  ];
  const lines = [
    linesOf(HANDOUT)[0].replace('"jobs":1', '"jobs":1,"asIs":true'),
    `stf-job: ${JSON.stringify({ kind: "scenario", name: "one", scenario })}`,
    ...["begin", ...facts, `end ${facts.length}`].map((fact) => `guest: ${fact}`),
  ];
  return (await verdictsOf(lines.join("\n")))[0];
}

test.each([
  ["4 ms before its deadline", 200, 996, "deadline-missed", "passed"],
  ["4 ms before its runtime is used up", 50, 946, "runtime-exhausted", "passed"],
  ["as both come", 100, 1000, "runtime-exhausted", "passed"],
  ["20 ms after its deadline, when its runtime has run out too", 110, 1020, "runtime-exhausted", "passed"],
  ["300 ms before its deadline", 200, 700, "deadline-missed", "failed"],
  ["300 ms after its deadline", 200, 1300, "runtime-exhausted", "failed"],
])("a task that is killed %s", async (_, sleepMs, endMs, outcome, status) => {
  expect(await killed(sleepMs, endMs)).toMatchObject({ status, kernel: { tasks: [{ outcome }] } });
});

test("a record that has overflowed is not compared", async () => {
  expect(await killed(200, 1000, "overflow")).toMatchObject({
    status: "incomplete",
    cause: expect.stringContaining("more turns than the guest's record holds"),
  });
});
