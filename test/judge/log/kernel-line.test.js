import fc from "fast-check";
import { expect, test } from "vitest";
import { isTrouble, lineFormat, parseKernelLine as parse } from "../../../src/judge/log/kernel-line.ts";
import { standardPolicy } from "../../../src/policy/policy.ts";
import { STF_EVENT_WORDS, StfEvent } from "../../../src/spec/abi.ts";
import { dmesgOf, HANDOUT, linesOf } from "../logs.js";

const FORMAT = lineFormat(standardPolicy());
const parseKernelLine = (line) => parse(line, FORMAT);
const LINES = linesOf(dmesgOf(HANDOUT));
const PREEMPTS = LINES.find((line) => line.includes("preempts"));

test("the handout's example has P1 preempt P0 with S = 15 s against 25 s", () => {
  expect(parseKernelLine(PREEMPTS)).toEqual({
    type: "task",
    number: 12,
    at: 6_000_015,
    cpu: 0,
    event: StfEvent.Preempts,
    task: { pid: 18, comm: "P1", args: [20, 5000], usedMs: 0, remainingMs: 5000, score: 15_000 },
    rival: { pid: 17, comm: "P0", args: [30, 10_000], usedMs: 5000, remainingMs: 5000, score: 25_000 },
  });
});

test("a real log opens with its settings, and closes", () => {
  const parsed = LINES.map(parseKernelLine).filter(Boolean);
  expect(parsed.map(({ type }) => type)).toEqual(["settings", ...Array(33).fill("task"), "empty"]);
  expect(parsed[0]).toMatchObject({ policy: "stf", quantumMs: 10, reserveMs: 5, cpus: 1 });
});

test("a line that is cut anywhere after its mark counts as lost", () => {
  for (let length = "stf: #".length; length < PREEMPTS.length; length++)
    expect(parseKernelLine(PREEMPTS.slice(0, length))?.type, PREEMPTS.slice(0, length)).toBe("lost");
});

test("any event, name and score is read back", () => {
  const snapshots = fc
    .record({
      pid: fc.integer({ min: 1, max: 2 ** 22 }),
      comm: fc
        .oneof(fc.string({ unit: "grapheme" }), fc.constantFrom("stf: #1 t=", "a: D=1s"))
        .map((text) => text.replace(/[()]/g, "?")),
      args: fc.tuple(fc.integer({ min: 1, max: 2 ** 31 - 1 }), fc.nat()),
      remainingMs: fc.nat(),
      score: fc.oneof(fc.integer({ min: -1500, max: 1500 }), fc.maxSafeInteger()),
    })
    .map((task) => ({ ...task, usedMs: task.args[1] - task.remainingMs }));
  const name = ({ pid, comm }) => `pid ${pid} (${comm})`;
  const times = ({ args, remainingMs, score }) => {
    const seconds = String(Math.abs(score)).padStart(4, "0").replace(/...$/, ".$&");
    return `D=${args[0]}s T=${args[1]}ms R=${remainingMs}ms S=${score < 0 ? "-" : ""}${seconds}s`;
  };
  fc.assert(
    fc.property(fc.nat(STF_EVENT_WORDS.length - 1), snapshots, snapshots, (event, task, other) => {
      const rival = event === StfEvent.Preempts ? other : undefined;
      const tail = rival ? ` ${name(rival)}: ${times(task)} against ${times(rival)}` : `: ${times(task)}`;
      const line = `stf: #7 t=3.000004 cpu2 ${name(task)} ${STF_EVENT_WORDS[event]}${tail}`;
      expect(parseKernelLine(line)).toEqual({ type: "task", number: 7, at: 3_000_004, cpu: 2, event, task, rival });
    }),
    { seed: 1, numRuns: 500 },
  );
});

test.each([
  ["[    3.1] BUG: scheduling while atomic: P0/17", true],
  ["<4>WARNING: CPU: 0 PID: 17 at kernel/sched/core.c:1", true],
  ["Dec 18 10:00:00 host kernel: Kernel panic - not syncing", true],
  ["[    0.1] DEBUG: all is well", false],
  ["clocksource: Switched to clocksource tsc", false],
])("%s is trouble: %s", (line, expected) => expect(isTrouble(line)).toBe(expected));
