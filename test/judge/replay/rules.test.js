// Real logs, doctored to tell of one fault each. The first finding must name the rule and the moment.
import { expect, test } from "vitest";
import { dmesgOf, doctored, HANDOUT, renumbered, runOf, statusesOf, verdictsOf } from "../logs.js";

const DMESG = dmesgOf(HANDOUT);
const [MISSES, ASLEEP, CROSSING] = ["one-misses", "misses-asleep", "crossing"].map((name) => dmesgOf(runOf(name)));
const drop = (log, lines) => renumbered(doctored(log, [lines, ""]));
const A_FIRST = [
  "pid 25 (B) is chosen: D=2s T=1500ms R=1500ms S=0.500s",
  "pid 24 (A) is chosen: D=9s T=3000ms R=3000ms S=6.000s",
];

test.each([
  ["calls", "a runtime over the deadline joins", 0, doctored(DMESG, [/D=30s/g, "D=3s"])],
  ["calls", "a valid call is refused", 5000, doctored(HANDOUT, ["returned 1 0", "returned 1 -22"])],
  ["calls", "a refusal is +22", 0, doctored(runOf("refused"), ["returned 0 -22", "returned 0 22"])],
  ["accounting", "time is charged twice", 1090, doctored(DMESG, [/R=8910ms S=21.090s/g, "R=7820ms S=22.180s"])],
  ["slack", "S counts D from a common origin", 5000, doctored(DMESG, [/S=15.000s/g, "S=20.000s"])],
  ["least-slack", "the largest S is chosen", 0, doctored(MISSES, A_FIRST)],
  [
    "preemption",
    "the running task is kept",
    5000,
    doctored(DMESG, [/pid 18 \(P1\) preempts.*against/, "pid 17 (P0) keeps the CPU:"]),
  ],
  ["preemption", "no choice follows a quantum", 1010, drop(CROSSING, /stf: #25[23] .*\n/g)],
  [
    "ties",
    "the running task loses a tie",
    1000,
    doctored(CROSSING, [/t=19.010024(.*)R=2990ms S=5.010s/, "t=19.000024$1R=3000ms S=5.000s"]),
  ],
  [
    "quantum",
    "a task is displaced in mid-quantum",
    1005,
    doctored(CROSSING, [/t=19.010024(.*)R=2990ms S=5.010s/, "t=19.005024$1R=2995ms S=5.005s"]),
  ],
  ["runtime-kill", "a task outlives its runtime", 15_000, doctored(DMESG, [/t=16.000116/g, "t=16.005116"])],
  [
    "runtime-kill",
    "a missed deadline is called exhaustion",
    2000,
    doctored(MISSES, ["deadline missed", "runtime exhausted"]),
  ],
  ["deadline-kill", "a sleeper outlives its deadline", 2000, doctored(ASLEEP, [/t=32.000/g, "t=32.005"])],
  ["deadline-kill", "a sleeper is killed early", 1995, doctored(ASLEEP, [/t=32.000/g, "t=31.995"])],
  ["prompt-death", "a victim lingers", 10_000, doctored(HANDOUT, ["death 1 at 10000070", "death 1 at 10020070"])],
  ["priority", "ordinary tasks overstay", 55, doctored(DMESG, ["t=1.050022", "t=1.070022"])],
  [
    "reserve",
    "ordinary tasks starve",
    300,
    doctored(runOf("background"), ["ran -1 300045 304871", "ran -1 300045 301000"]),
  ],
  ["no-idle", "no choice follows a sleep", 300, doctored(ASLEEP, ["#410 t=30.299943", "#410 t=30.309943"])],
  ["membership", "a child inherits", 1090, doctored(DMESG, [/(#6 .*)pid 17/, "$1pid 99"])],
  ["log", "a kill is not told", 15_000, drop(DMESG, /stf: #34 .*\n/)],
  ["witness", "another task ran than dmesg tells", 5000, doctored(HANDOUT, ["ran 1 5000017", "ran 0 5000017"])],
  ["witness", "a killed task exits by itself", 10_000, doctored(HANDOUT, ["10000070 status 9", "10000070 status 0"])],
  [
    "model",
    "a task exits before its steps are done",
    700,
    doctored(runOf("exits-early"), ["spin: 700ms", "spin: 800ms"]),
  ],
])("%s: %s", async (check, _, atMs, log) => {
  const [{ status, findings }] = await verdictsOf(log);
  expect([status, findings[0]?.check, Math.round(findings[0]?.at / 1000) + 0]).toEqual(["failed", check, atMs]);
});

test("health: the kernel warns", async () => {
  const [{ findings }] = await verdictsOf(doctored(HANDOUT, ["<6>clocksource: Sw", "<4>WARNING: CPU: 0 PID: 1\n$&"]));
  expect(findings).toMatchObject([{ check: "health", line: 21 }]);
});

test("a divergence tells what ran and what should have, with D, R and S", async () => {
  const [{ findings }] = await verdictsOf(doctored(MISSES, A_FIRST));
  expect(findings[0]).toMatchObject({
    line: 7,
    ran: expect.stringMatching(/^A .*D=9s.*R=3000ms S=6.000s/),
    expected: expect.stringMatching(/^B .*D=2s.*R=1500ms S=0.500s/),
  });
});

test("a log fails under another policy than its own", async () => {
  expect((await verdictsOf(HANDOUT, { policy: "edf" }))[0].findings[0].check).toBe("slack");
});

test("a log taken in real time is forgiven its delays, and not its choices", async () => {
  const late = doctored(DMESG, [/t=16.000116/g, "t=16.005116"]);
  expect((await verdictsOf(late))[0].notes).toEqual([expect.stringContaining("--real-time")]);
  expect(await statusesOf(late, { timed: false })).toEqual(["passed"]);
  expect(await statusesOf(doctored(MISSES, A_FIRST), { timed: false })).toEqual(["failed"]);
});
