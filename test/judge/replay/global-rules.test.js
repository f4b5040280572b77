// A real log of two CPUs, doctored to tell of one fault each, and short logs of what no scenario can ask for.
import { expect, test } from "vitest";
import { dmesgOf, doctored, logOf, renumbered, statusesOf, TWO_CPUS, verdictsOf } from "../logs.js";

const without = (log, lines) => renumbered(doctored(log, [lines, ""], [/"logLines":\d+/, '"logLines":0']));
const firstFinding = async (log) => (await verdictsOf(log))[0].findings[0];

test("the real log passes, with its times, and says where each task ran", async () => {
  const [{ status, checks, cases, kernel }] = await verdictsOf(TWO_CPUS);
  expect(status).toBe("passed");
  expect(checks).toEqual(expect.arrayContaining(["global-order", "no-idle", "accounting", "model", "witness"]));
  expect(cases["global-order"]).toBeGreaterThan(5);
  const cpusOf = (index) => [...new Set(kernel.slices.filter(({ task }) => task === index).map(({ cpu }) => cpu))];
  expect([kernel.cpus, ...kernel.tasks.map((_, index) => cpusOf(index))]).toEqual([2, [1], [0], [1], [0, 1], [0]]);
});

test("its dmesg alone passes, and is not held to times", async () => {
  const [{ status, checks }] = await verdictsOf(dmesgOf(TWO_CPUS).replaceAll("t=1.080", "t=1.095"));
  expect([status, checks.includes("global-order"), checks.includes("accounting")]).toEqual(["passed", true, false]);
});

test.each([
  [
    "global-order",
    "a CPU takes the second best",
    50,
    doctored(TWO_CPUS, [
      "pid 26 (C) is chosen: D=4s T=20ms R=20ms S=3.980s",
      "pid 27 (D) is chosen: D=5s T=10ms R=10ms S=4.990s",
    ]),
  ],
  ["global-order", "a newcomer displaces nobody", 15, without(TWO_CPUS, /<7>stf: #21 .*\n/)],
  [
    "least-slack",
    "a newcomer displaces a better task",
    15,
    doctored(TWO_CPUS, [
      /cpu0 pid 28 \(E\) preempts pid 25 \(B\)(.*against) .*/,
      "cpu1 pid 28 (E) preempts pid 24 (A)$1 D=1s T=50ms R=35ms S=0.965s",
    ]),
  ],
  ["no-idle", "a CPU whose task ends takes none", 50, without(TWO_CPUS, /<7>stf: #3[234] .*\n/g)],
  ["no-idle", "a chosen task never gets to its CPU", 0, without(TWO_CPUS, /<7>stf: #16 .*\n/)],
  ["no-idle", "a task waits on behind real-time work", 25, without(TWO_CPUS, /<7>stf: #(28|29|30) .*\n/g)],
  ["witness", "a task saw another CPU", 50, doctored(TWO_CPUS, ["69846 on 1", "69846 on 0"])],
  ["global-order", "the kernel has fewer CPUs than the scenario", 0, doctored(TWO_CPUS, ["cpus: 2", "cpus: 3"])],
])("%s: %s", async (check, _, atMs, log) => {
  const finding = await firstFinding(log);
  expect([finding.check, Math.round(finding.at / 1000)]).toEqual([check, atMs]);
});

const A_RUNS = ["0 A joins", "0 A may run on CPUs 0", "0 A is chosen"];

test.each([
  [
    "a bound task may wait beside a worse one",
    undefined,
    [...A_RUNS, "0 B joins", "0 B may run on CPUs 0", "0 A is weighed", "0 C joins", "1 C is chosen"],
  ],
  [
    "one that is not bound may not",
    "no-idle",
    [...A_RUNS, "0 B joins", "0 A is weighed", "0 C joins", "1 B is chosen"],
  ],
  [
    "a task is not chosen against its affinity",
    "global-order",
    [...A_RUNS, "0 B joins", "0 B may run on CPUs 0", "1 B is chosen", "0 C joins"],
  ],
  [
    "a CPU that real-time work has taken may stay without a task",
    undefined,
    [...A_RUNS, "the policy may use CPUs 0", "0 B joins", "0 A is weighed", "0 C joins", "0 A is weighed"],
  ],
  [
    "but not once it is free again",
    "no-idle",
    [...A_RUNS, "the policy may use CPUs 0", "0 B joins", "0 C joins", "the policy may use CPUs 0,1", "0 A is weighed"],
  ],
  [
    "a task is not displaced while another CPU is free",
    "global-order",
    [
      "0 C joins",
      "0 C may run on CPUs 0",
      "0 C is chosen",
      "0 A joins",
      "0 C is weighed",
      "0 A preempts C",
      "0 B joins",
      "1 B is chosen",
    ],
  ],
])("%s", async (_, check, lines) => {
  expect((await firstFinding(logOf("2 CPU(s) in one order", lines)))?.check).toBe(check);
});

test("a line about a CPU that is not there is a finding, and no crash", async () => {
  expect(await statusesOf(doctored(TWO_CPUS, ["t=1.030034 cpu1", "t=1.030034 cpu7"]))).toEqual(["failed"]);
});
