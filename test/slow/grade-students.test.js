// The grader against schedulers that it did not generate. "npm run test:students" tries them all.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { FAULTS } from "../students/faults.js";
import { studentKernel, withStudentTree } from "../students/tree.js";
import { stfJson } from "../support/cli.js";
import { expectOnly } from "./grades.js";

const ALL = Boolean(process.env.STF_ALL_STUDENTS);

/** For each fault: the requirement that it fails, and words of the likely cause. */
const NAMED = {
  "guard-starves": ["no-starvation", "no starvation guard"],
  "guard-removed": ["no-starvation", "no starvation guard", "--require-guard"],
  "seconds-as-milliseconds": ["deadline-running", "mixed units"],
  "runtime-as-seconds": ["runtime-kill", "mixed units"],
  "nanoseconds-in-int": ["runtime-kill", "cut to an int"],
  "pick-ignored": ["priority", "behind its class's back"],
  "pick-corrupts-cfs": ["stable", "behind its class's back"],
  "getter-writes-through": ["errors", "copy_to_user"],
  "getter-returns-junk": ["calls", "no return value"],
  "getter-fills-junk": ["calls", "copy_to_user"],
  "charges-wall-time": ["runtime-kill", "wall time"],
  "largest-slack": ["least-slack", "greatest score"],
  "never-preempts": ["preemption", "give way"],
  "no-deadline-kill": ["deadline-running", 'nothing checks for "deadline-missed"'],
  "no-runtime-kill": ["runtime-kill", 'nothing checks for "runtime-exhausted"'],
  "accepts-runtime-over-deadline": ["errors", '"runtime <= deadline" is always true'],
  "null-on-second-task": ["stable", "NULL"],
  "deadlock-on-kill": ["stable", "never ends"],
};

/** Right kernels, each with a reading that the grader must name. */
const RIGHT = [
  ["walk", undefined, "only-callers", "inherits"],
  ["above-rt", undefined, "declared-deadline", "as declared"],
  ["above-rt", "guard-removed", "no-starvation", "choice of parameters"],
  ["above-rt", "deadline-as-time-left", "declared-deadline", "time left"],
  ["tick", undefined, "no-starvation", "choice of parameters"],
  ["turns", undefined, "no-starvation", "gives ordinary tasks turns"],
];

const graded = async (...args) => (await stfJson(["grade", ...args])).json.kernels[0];

test("every planted fault has its requirement", () => {
  expect(Object.keys(NAMED).sort()).toEqual(Object.keys(FAULTS).sort());
});

test.each(RIGHT.slice(0, ALL ? undefined : 1))("%s (%s) passes everything", async (solution, variant, row, reading) => {
  const { requirements } = await graded(await studentKernel(solution, variant));
  expect(requirements.filter(({ result }) => result !== "pass")).toEqual([]);
  expect(requirements.find(({ name }) => name === row).reading).toContain(reading);
});

const faults = Object.entries(FAULTS).sort(([, a], [, b]) => a.solution.localeCompare(b.solution));
test.each(faults.filter(([name]) => ALL || name === "deadlock-on-kill"))(
  "the tree with %s fails one requirement",
  async (name, { solution, line }) => {
    const [row, cause, ...flags] = NAMED[name];
    await withStudentTree(solution, name, async (tree) => {
      const failed = expectOnly(await graded(tree, ...flags), row);
      expect(failed.cause).toContain(cause);
      if (!line) return;
      const lines = readFileSync(join(tree, "kernel/sched/stf.c"), "utf8").split("\n");
      expect(failed.seen).toContain(`kernel/sched/stf.c:${lines.findIndex((text) => text.includes(line)) + 1})`);
    });
  },
);
