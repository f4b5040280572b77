// A user who does what an error says must not get another one for it.
import fc from "fast-check";
import { expect, test } from "vitest";
import { UserError } from "../../../src/host/errors.ts";
import { standardPolicy } from "../../../src/policy/policy.ts";
import { parseScenarios } from "../../../src/spec/scenario/parse.ts";
import { refusalOf } from "../refusal.js";

const parse = (text) => parseScenarios(text, "s.yaml");
const BLOCK = `name: mine
quantum: 20ms
reserve: 10ms
background: 1
tasks:
  - name: A
    start: 1s
    deadline: 30s
    Estimated Runtime: 10s
    steps:
      - spin: 1s
      - sleep: 2s
  - deadline: 5s
    steps: [{ spin: 1s }, sleep: 1s, exit]
    runtime: 1s
`;
const FLOW = `quantum: 20ms
tasks: [{ name: A, start: 1s, deadline: 30s, runtime: 10s, steps: [{ spin: 1s }, { sleep: 2s }] }]
reserve: 10ms
`;
const KEYED = "tasks:\n  P0: { D: 30s, T: 10s }\n  Άλφα:\n    D: 20s\n    T: 5s\n";
const FILES = [BLOCK, FLOW, KEYED, "tasks: { P0: { D: 30s, T: 10s } }", "tasks:\n  P0: { D: 3s, T: 1s }"];

/** For each match, a function that gives the file with other text in its place. */
const holes = (pattern) =>
  FILES.flatMap((file) =>
    [...file.matchAll(pattern)].map(({ 0: old, index }) => ({
      old,
      line: file.slice(0, index).split("\n").length,
      fill: (text) => file.slice(0, index) + text + file.slice(index + old.length),
    })),
  );

function fixFor(text) {
  try {
    parse(text);
  } catch (error) {
    if (error instanceof UserError) return error.fix;
    throw error;
  }
}

const quoted = (fix) => [...fix.matchAll(/"([^"]+)"/g)].map(([, text]) => text);

function expectFixesWork(fill, bad, suggestionsIn = quoted) {
  const fix = fixFor(fill(bad));
  if (fix === undefined) return;
  expect(suggestionsIn(fix), fix).not.toEqual([]);
  for (const suggestion of suggestionsIn(fix)) expect(fixFor(fill(suggestion)), `${bad}: ${fix}`).toBeUndefined();
}

test("every time that is suggested is accepted in its place", () => {
  const digits = fc.oneof(fc.nat(99), fc.nat(99_999), fc.bigInt(0n, 10n ** 31n));
  const time = fc
    .tuple(
      fc.constantFrom("", "", "", "-", "−", "+"),
      digits,
      fc.constantFrom("", "", ".5", ",5", ",500", ".000", ".001", ".0001", ".999999"),
      fc.constantFrom("", "", ".", "s", "ms", " us", "min", "h", " days", "m30s"),
    )
    .map((parts) => parts.join(""));
  const times = (fix) => [...quoted(fix), ...(fix.match(/(?<= )-?\d+m?s\b/g) ?? [])];
  fc.assert(
    fc.property(
      fc.constantFrom(...holes(/\b\d+m?s\b/g)),
      fc.oneof({ arbitrary: time, weight: 9 }, fc.constantFrom("soon", "s", "1e3", "1/2s")),
      ({ fill }, bad) => expectFixesWork(fill, `"${bad}"`, times),
    ),
    { seed: 1, numRuns: 2000 },
  );
});

test.each([
  ["D: 30, T: 1s", 'Write "30s".'],
  ["D: 4s, T: 1500", 'Write "1500ms".'],
  ["D: 30s, T: 10", 'Write "10s" or "10ms".'],
  ["D: 1.5, T: 1s", 'Write "2s".'],
])("the fix for %s is: %s", (task, fix) => expect(fixFor(`tasks: [{ ${task} }]`)).toBe(fix));

test("every key that is suggested is accepted in its place", () => {
  for (const { old, fill } of holes(/\b[a-z]{4,}(?=:)/g))
    for (const bad of [old.slice(1), `${old}x`, old.replace(/(.)(.)$/, "$2$1")]) expectFixesWork(fill, bad);
});

test("a key that is there already is not suggested", () => {
  expect(fixFor("tasks: [{ deadline: 1s, runtime: 1s, dedline: 2s }]")).toBe(
    "Under the policy stf, a task's keys are: name, start, deadline, runtime, steps, repeat. For another policy's keys, give its --policy.",
  );
});

test.each(["spn", "spin", "sleep", "slep 1s", "spin 200ms", "exti", "run", "5"])(
  "every step that is suggested for %j is accepted",
  (bad) => {
    for (const steps of [" [STEP]", "\n    - STEP"]) {
      const fill = (step) => `tasks:\n- D: 5s\n  T: 1s\n  steps:${steps.replace("STEP", step)}`;
      expect(fixFor(fill(bad))).toBeDefined();
      expectFixesWork(fill, bad);
    }
  },
);

test.each([
  ["tasks: [{ runtime: 10s, HOLE }]", ""],
  ["tasks: [{ deadline: 1s, HOLE }]", ""],
  ["tasks: [{ D: 5s, T: 1s, steps: HOLE }]", "[{ spin: 1s, sleep: 1s }]"],
  ["tasks: [{ D: 5s, T: 1s, steps: [HOLE] }]", "{ exit: 3 }"],
  ["HOLE", ""],
  ["name: x\nHOLE", "tasks: []"],
])("what is suggested for %j gives a task that the kernel takes", (file, bad) => {
  const [suggestion] = quoted(fixFor(file.replace("HOLE", bad)));
  expect(parse(file.replace("HOLE", suggestion))[0].tasks.map(({ args }) => standardPolicy().accepts(args))).toEqual([
    true,
  ]);
});

test("a colon with no space after it is named, wherever it is", async () => {
  const refused = holes(/: /g).filter(({ fill }) => fixFor(fill(":")));
  // Inside brackets, YAML itself takes a bracket straight after a colon.
  expect(refused).toHaveLength(holes(/: /g).length - 2);
  for (const { fill, line } of refused)
    expect(await refusalOf(() => parse(fill(":"))), fill(":")).toMatch(
      new RegExp(`^s.yaml:${line}: a space must follow the colon in ".+:.+"\nPut a space after the colon.$`),
    );
  for (const file of FILES) expect(await refusalOf(() => parse(file.replaceAll(": ", ":")))).toMatch("must follow");
});

test("a colon inside a value is not blamed", async () => {
  const file = 'description: at 10:30, see:this\ntasks: [{ name: "a:b", D: 1s, T: 1s }]';
  expect(parse(file)[0].tasks[0].name).toBe("a:b");
  expect(await refusalOf(() => parse(file.slice(0, -1)))).not.toMatch("colon");
});
