// Short logs of two CPUs that each have a queue of their own, whose lines the replay translates.
import { expect, test } from "vitest";
import { logOf, verdictsOf } from "../logs.js";

const CROWDED = ["0 A joins", "0 A is chosen", "0 B joins", "0 A keeps the CPU"];
const C_RUNS = ["1 C joins", "1 C is chosen"];
const ARRIVES = "1 B arrives from another CPU";

test.each([
  ["a task may wait beside a worse one on another CPU", undefined, [...CROWDED, ...C_RUNS]],
  ["one that arrives has its claim", undefined, [...CROWDED, ...C_RUNS, ARRIVES, "1 B preempts C"]],
  ["and must not be passed over", "preemption", [...CROWDED, ...C_RUNS, ARRIVES, "1 C keeps the CPU"]],
  ["not even after a mere pause", "preemption", [...CROWDED, ...C_RUNS, ARRIVES, "1 C resumes"]],
  ["it no longer waits where it was", "log", [...CROWDED, ...C_RUNS, ARRIVES, "0 A sleeps", "0 B is chosen"]],
  [
    "nor does one that is on its way",
    undefined,
    [...CROWDED, "0 C joins", "0 B goes to another CPU", "0 A sleeps", "0 C is chosen"],
  ],
  ["one that stays is the best", "least-slack", [...CROWDED, "0 C joins", "0 A sleeps", "0 C is chosen"]],
  ["only the chosen task goes on", "log", [...CROWDED, ...C_RUNS, "0 B resumes"]],
])("%s", async (_, check, lines) => {
  const [{ status, findings }] = await verdictsOf(logOf("2 CPU(s)", lines));
  expect([status, findings[0]?.check]).toEqual([check ? "failed" : "passed", check]);
});
