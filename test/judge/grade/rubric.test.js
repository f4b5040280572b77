// The rubric that follows from a policy's file. test/matrix tries it on hand-written designs.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { loadRubric } from "../../../src/commands/grade/rubric.ts";
import { readShipped } from "../../../src/host/package.ts";
import { refusedArgs } from "../../../src/judge/cases/calls.ts";
import { judgeRows, rowsOf, weigh } from "../../../src/judge/grade/grade.ts";
import { builtInPolicy, loadPolicy } from "../../../src/policy/policy.ts";
import { tempFolder } from "../../support/cli.js";
import { WORK } from "../../support/work.js";
import { workspace } from "../../support/workspace.js";

const rubricFor = async (name) => loadRubric(await loadPolicy(name, WORK), false, workspace());
const namesIn = (rubric) => rowsOf(rubric).map(({ name }) => name);

const FIRST = ["boots", "calls", "errors", "only-callers", "ordinary"];
const STANDARD = ["priority", "order", "preemption", "runtime-exhausted", "deadline-missed"];
const [WAITING, ASLEEP] = ["deadline-missed-waiting", "deadline-missed-asleep"];
const ROWS = {
  stf: [
    ...["priority", "least-slack", "declared-deadline", "preemption", "runtime-kill"],
    ...["deadline-running", "deadline-waiting", "deadline-asleep"],
  ],
  llf: [...STANDARD, WAITING, ASLEEP],
  lrt: [...STANDARD, WAITING, ASLEEP],
  rm: [...STANDARD, WAITING, ASLEEP],
  // Under these two, a task that is about to be late is the best one, so it never waits.
  edf: [...STANDARD, ASLEEP],
  ltf: ["priority", "order", "preemption", "runtime-exhausted", "cannot-finish"],
  "two-deadlines": ["get_scheduling_score", "priority", "order", "preemption", "runtime-exhausted"],
  groups: ["priority", "order"],
};

/** Faults that real hand-ins have, and that change what tasks get under every policy that has the mutant. */
const COURSE_FAULTS = [
  /^all tasks take turns/,
  /^the (first|last) candidate/,
  /^the running task is never asked/,
  /^the task with the (least|greatest) score/,
  /^(wall time|waiting|sleep) is charged/,
  /^CPU time (is not added up|from before the call)/,
  /^the (CPU time that a task has used|runtime) is in nanoseconds/,
  /^nothing checks/,
  /^a task that has run is spared/,
  /checked only when the task is queued/,
  /banks credit|among its sleeping tasks|^within a group/,
];

describe.each(Object.entries(ROWS))("%s", (name, rows) => {
  test("has a requirement for its order, and for each end in each state", async () => {
    const rubric = await rubricFor(name);
    expect(namesIn(rubric)).toEqual([...FIRST, ...rows, "no-starvation", "stable"]);
    expect(rubric.proof.omitted).toEqual([]);
  });

  test("tells the faults of real hand-ins apart", async () => {
    const { told, untold, alike } = (await rubricFor(name)).proof;
    expect(told).toBeGreaterThan(untold.length + alike.length);
    expect([...untold, ...alike].filter((fault) => COURSE_FAULTS.some((kind) => kind.test(fault)))).toEqual([]);
  });

  test("tells the order of every other policy apart, unless that is a reading of its handout", async () => {
    const { untold, alike } = (await rubricFor(name)).proof;
    const passing = [...untold, ...alike].flatMap(
      (fault) => /^the order is that of the policy (.*)/.exec(fault)?.[1] ?? [],
    );
    expect(passing).toEqual([]);
  });
});

test("a copy of a policy's file with another name and comment gets the same rubric", async () => {
  const folder = tempFolder({ "mine.ts": `// My own words.\n${readShipped("policies/stf.ts")}` });
  const [copy, own] = [await rubricFor(join(folder, "mine.ts")), await rubricFor("stf")];
  expect(rowsOf(copy)).toEqual(rowsOf(own));
  expect(JSON.stringify([copy.cases, copy.probes, copy.proof])).toBe(
    JSON.stringify([own.cases, own.probes, own.proof]),
  );
});

describe("a handout beside a policy's file", () => {
  const withHandout = (text) =>
    rubricFor(join(tempFolder({ "mine.ts": readShipped("policies/groups.ts"), "mine.handout.yaml": text }), "mine.ts"));

  test("renames requirements", async () => {
    expect(namesIn(await withHandout("names: { order: fairness }"))).toContain("fairness");
  });

  test.each([
    ["names: { ordre: fairness }", 'mine.handout.yaml:1: there is no requirement "ordre"'],
    ["names: { order: stable }", 'two requirements would be called "stable"'],
    ["open: { member: none }", "no whole number"],
    ["readings: [{ policy: llf }]", 'has no "says"'],
    ["readings: [{ says: x, policy: llf }]", "has other parameters"],
    ["reading: []", 'unknown key "reading"'],
  ])("is refused with %s", async (text, words) => {
    await expect(withHandout(text)).rejects.toThrow(words);
  });
});

test("the arguments to refuse lie just outside what the policy accepts, and leave out what the handout leaves open", () => {
  const refused = (name, good, open = []) => refusedArgs({ readings: [builtInPolicy(name)], open }, good);
  expect(refused("groups", [66, 3]).join(" ")).toBe("64,3 91,3 66,-1 66,0");
  expect(refused("two-deadlines", [2, 5, 3000]).map(String)).toEqual(
    expect.arrayContaining(["5,5,3000", "2,2,3000", "2,5,5001"]),
  );
  expect(refused("stf", [5, 3000]).join(" ")).toBe("-1,3000 2,3000 5,-1 5,0 5,5001");
  expect(refused("stf", [5, 3000], [0, 0]).join(" ")).toBe("-1,3000 2,3000 5,-1 5,5001");
});

test("a setter that stores what it refuses fails errors", async () => {
  const rubric = await rubricFor("groups");
  const { find, refusals } = rubric.probes;
  const errorsWith = (afterRefusal) => {
    const getter = (name, list) => `${name} 0 ${list.replace(",", " ")}`;
    const output = {
      find: ["refusal -22", "set 0", getter("round-trip", find[0]), getter("after-refusal", afterRefusal)],
      refusals: refusals.map((list) => `${list} -22`),
      pointers: ["get-null -22", "get-unmapped -22"],
    };
    const evidence = Object.entries(output).map(([name, lines]) => [
      name,
      { job: { name }, record: { output: lines } },
    ]);
    return judgeRows(rubric, new Map(evidence))("errors");
  };
  expect(errorsWith(find[0]).result).toBe("pass");
  expect(errorsWith(find[1])).toMatchObject({ result: "fail", cause: expect.stringContaining("before it checks") });
});

test("a weight on an end covers its states, unless they have weights of their own", async () => {
  const marks = rowsOf(await rubricFor("edf")).map((row) => ({
    ...row,
    result: row.name === ASLEEP ? "fail" : "pass",
  }));
  const markWith = (weights) => weigh(marks, new Map(Object.entries(weights)));
  expect(markWith({ order: 1, "deadline-missed": 3 })).toEqual({ mark: 1, unmeasured: 0, outOf: 4 });
  expect(markWith({ "deadline-missed": 3, [ASLEEP]: 2 })).toEqual({ mark: 3, unmeasured: 0, outOf: 5 });
  expect(rowsOf(await rubricFor("stf")).filter(({ partOf }) => partOf)).toEqual([]);
});
