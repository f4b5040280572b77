// Kills in real time: one that never comes must fail, and one that the host has held up must not.
import { describe, expect, test } from "vitest";
import { ownRun, verdictsOf } from "../logs.js";

/** Each line is [seconds, words, milliseconds left of T]. The task has D = 2 s, and joins at 1 s. */
function dmesg(runtimeMs, lines, { closed = true } = {}) {
  const told = (words, left) =>
    `pid 20 (A) ${words}: D=2s T=${runtimeMs}ms R=${left}ms S=${((2000 - left) / 1000).toFixed(3)}s`;
  const all = [
    [1, "policy stf, quantum 10ms, reserve 5ms in 100ms, 1 CPU(s)"],
    ...[[1, "joins", runtimeMs], [1, "is chosen", runtimeMs], ...lines].map(([at, ...rest]) => [at, told(...rest)]),
    ...(closed ? [[lines.at(-1)[0], "no task is left"]] : []),
  ];
  return all.map(([at, text], index) => `stf: #${index + 1} t=${at.toFixed(6)} cpu0 ${text}\n`).join("");
}

async function judged(log) {
  const [{ status, findings, notes }] = await verdictsOf(log, { timed: false });
  const late = notes.some((note) => note.includes("outlived"));
  return findings[0] ? `${findings[0].check} at ${Math.round(findings[0].at / 1000)}` : status + (late ? ", late" : "");
}

const STATES = {
  runs: [[], 0, "runtime-kill at 600"],
  sleeps: [[[1.1, "sleeps", 400]], 400, "deadline-kill at 2000"],
  waits: [[[1.1, "waits for a real-time or dying task", 400]], 400, "deadline-kill at 2000"],
};

describe.each(Object.entries(STATES))("a task that %s past its end", (_, [before, left, fault]) => {
  const kill = left ? "is killed, deadline missed" : "is killed, runtime exhausted";
  const beats = (to) => Array.from({ length: 2 * to - 1 }, (_, at) => `beat ${1_000_000 + at * 500_000}`);
  const run = (record, at, words) => ownRun(["status 0", ...record], dmesg(500, [...before, [at, words, left]]));
  const expectFault = async (log) => expect(await judged(log)).toBe(fault);

  test.each(["exits", "leaves the policy"])("fails if it %s a minute later", (words) =>
    expectFault(dmesg(500, [...before, [63, words, left]])),
  );

  test("fails if it calls again a minute later", () =>
    expectFault(dmesg(500, [...before, [63, "joins", 500], [63, "exits", 500]])));

  test("fails if the log ends a minute later", () =>
    expectFault(dmesg(500, [...before, [63, "is boosted to real time", left]], { closed: false })));

  test.each(["exits", kill])("fails if the guest runs on for seconds before it %s", (words) =>
    expectFault(run(beats(6), 6, words)),
  );

  test("passes if its kill comes after a pause of any length", async () => {
    expect(await judged(dmesg(500, [...before, [600, kill, left]]))).toBe("passed, late");
  });

  test("passes if it exits straight after a pause", async () => {
    expect(await judged(dmesg(500, [...before, [9, "exits", left]]))).toBe("passed, late");
    expect(await judged(run(["beat 1000000", "beat 600000000"], 600, "exits"))).toBe("passed, late");
  });
});

test("the log's own lines show that the guest ran on", async () => {
  const naps = [2, 3, 4, 5, 6, 7].flatMap((at) => ["wakes", "is chosen", "sleeps"].map((words) => [at, words, 500]));
  const log = dmesg(500, [[1, "sleeps", 500], ...naps, [7, "is killed, deadline missed", 500]]);
  expect(await judged(log)).toBe("deadline-kill at 2000");
});

test("the lines of another boot are no sign that this one ran", async () => {
  const paused = dmesg(500, [[9, "is killed, runtime exhausted", 0]]);
  const brief = dmesg(500, [[1, "exits", 500]]);
  const others = [3, 4, 5, 6, 7].map((at) => brief.replaceAll("t=1.", `t=${at}.`));
  expect(await judged([...others, paused, ...others].join(""))).toBe("passed, late");
});

test("a task that runs and is never charged still outlives its runtime", async () => {
  expect(await judged(dmesg(500, [[63, "exits", 500]]))).toBe("runtime-kill at 600");
});

test("a task that ends in time gets no note", async () => {
  expect(await judged(dmesg(500, [[1.52, "is killed, runtime exhausted", 0]]))).toBe("passed");
});
