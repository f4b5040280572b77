import fc from "fast-check";
import { expect, test } from "vitest";
import { STANDARD_PARAMETERS } from "../../../src/spec/parameters.ts";
import { formatScenario } from "../../../src/spec/scenario/format.ts";
import { parseScenarios } from "../../../src/spec/scenario/parse.ts";
import { LIMITS } from "../../../src/spec/scenario/scenario.ts";
import { scenariosOnAnyCpus } from "../arbitrary.js";
import { refusalOf, resultOrRefusal } from "../refusal.js";

const YAML = `name: δοκιμή
background: 1
tasks:
  - name: Άλφα
    start: 500ms
    deadline: 4s
    runtime: 1500ms
    steps: [{ spin: 200ms }, { sleep: 1s }, exit]
`;
const STEPS = [{ kind: "spin", ms: 200 }, { kind: "sleep", ms: 1000 }, { kind: "exit" }];
const SCENARIO = {
  name: "δοκιμή",
  background: 1,
  quantumMs: 10,
  reserveMs: 5,
  parameters: STANDARD_PARAMETERS,
  tasks: [{ name: "Άλφα", startMs: 500, args: [4, 1500], steps: STEPS }],
};
const steps = [{ spin: "200ms" }, { sleep: "1s" }, "exit"];
const AS_JSON = {
  name: "δοκιμή",
  background: 1,
  tasks: [{ name: "Άλφα", start: "500ms", deadline: "4s", runtime: "1.5s", steps }],
};
const parse = (text, file = "s.yaml") => parseScenarios(text, file);
const withTask = (fields) => `tasks:\n  - { ${fields} }`;

test.each([
  ["YAML", YAML],
  ["JSON", JSON.stringify(AS_JSON)],
  ["JSON with tabs and a comment", JSON.stringify(AS_JSON, null, "\t").replace("\n", "\n\t// mine\n")],
  ["keys in capitals", YAML.replace(/\w+:|exit/g, (word) => word.toUpperCase())],
  ["full-width letters", YAML.replace("exit", "ｅｘｉｔ").replace("start", "ｓｔａｒｔ")],
  ["estimated_runtime", YAML.replace("runtime", "estimated_runtime")],
  ["estimatedRuntime", YAML.replace("runtime", "estimatedRuntime")],
  ["a decimal comma", YAML.replace("1500ms", "1,5s").replace("200ms", "0,2 s")],
  ["a deadline in milliseconds", YAML.replace("4s", "4000 ms")],
  ["no-break spaces", YAML.replaceAll(" ", "\u00a0")],
  ["decomposed accents", YAML.normalize("NFD")],
  ["curly quotes", YAML.replace("Άλφα", "“Άλφα”")],
  ["a Markdown fence", `\`\`\`yaml\n${YAML}\`\`\`\n`],
  ["document marks and comments", `# mine\n---\n${YAML}description: why # so\n...\n`],
  ["exit as a key", YAML.replace("exit", "{ exit: true }")],
])("%s gives the clean result", (_, text) => expect(parse(text)).toEqual([SCENARIO]));

test("all but deadline and runtime has a default", () => {
  expect(parse(withTask("deadline: 1s, runtime: 1ms"), "some/my case.yaml")).toEqual([
    {
      ...SCENARIO,
      name: "my case",
      background: 0,
      tasks: [{ name: "task1", startMs: 0, args: [1, 1], steps: [] }],
    },
  ]);
});

test.each(["a\nb.yaml", " .yaml", `${"x".repeat(240)}.yaml`])("a name from the file %j can be saved", (file) => {
  const parsed = parse(withTask("deadline: 1s, runtime: 1ms"), file);
  expect(parse(formatScenario(parsed[0]))).toEqual(parsed);
});

test("values that the kernel refuses are legal", () => {
  const [task] = parse(withTask("deadline: -2147483648s, runtime: 2147483647ms"))[0].tasks;
  expect(task).toMatchObject({ args: [-(2 ** 31), 2 ** 31 - 1] });
});

test("a task may merge another, and its own keys win", () => {
  const [{ tasks }] = parse("tasks:\n- &a { name: A, deadline: 4s, runtime: 1s }\n- { name: B, <<: *a, runtime: 2s }");
  expect(tasks[1]).toMatchObject({ name: "B", args: [4, 2000] });
});

test.each([
  ["in flow", "tasks: { P0: { D: 30s, T: 10s }, P1: { d: 20s, t: 5s, start: 5s } }"],
  ["in blocks", "tasks:\n  P0:\n    D: 30s\n    T: 10s\n  P1:\n    name: P1\n    start: 5s\n    D: 20s\n    T: 5s"],
  ["in a list", "tasks:\n- P0: { D: 30s, T: 10s }\n- { name: P1, start: 5s, D: 20s, T: 5s }"],
  ["in JSON", '{"tasks":{"P0":{"D":"30s","T":"10s"},"P1":{"start":"5s","D":"20s","T":"5s"}}}'],
])("tasks keyed by name, with the handout's letters, %s", (_, text) => {
  expect(parse(text)[0].tasks).toEqual([
    { name: "P0", startMs: 0, args: [30, 10_000], steps: [] },
    { name: "P1", startMs: 5000, args: [20, 5000], steps: [] },
  ]);
});

test("a file may hold several scenarios", () => expect(parse(`${YAML}---\n${YAML}`)).toEqual([SCENARIO, SCENARIO]));

test.each([
  ["a misspelt key", YAML.replace("deadline", "dedline"), 6, /unknown key "dedline".*\nDid you mean "deadline"/],
  ["a repeated name", `${YAML}  - { name: Άλφα, deadline: 1s, runtime: 1s }`, 9, /repeated from line 4/],
  ["a repeated key", `${YAML}    estimated_runtime: 2s`, 9, /"runtime" is given twice.*\n.*line 7/],
  ["a letter beside its word", `${YAML}    D: 2s`, 9, /"deadline" is given twice/],
  ["a repeated task key", "tasks:\n  A: { D: 1s, T: 1s }\n  A: { D: 1s, T: 1s }", 3, /repeated from line 2/],
  ["a key and another name", "tasks:\n  A: { name: B, D: 1s, T: 1s }", 2, /"A" has a second name/],
  ["a task without its dash", "tasks:\n  name: A\n  D: 1s\n  T: 1s", 2, /must be a list\nStart each item with "- "/],
  ["half a second", YAML.replace("4s", "4,5s"), 6, /"4,5s" is not a whole second\n.*"5s"/],
  ["no unit", YAML.replace("4s", "4"), 6, /has no unit/],
  ["no deadline", YAML.replace(/.*deadline.*\n/, ""), 4, /"Άλφα" has no deadline/],
  ["no runtime", YAML.replace(/.*runtime.*\n/, ""), 4, /"Άλφα" has no runtime/],
  ["a negative start", YAML.replace("500ms", "-1ms"), 5, /start "-1ms" is out of range/],
  ["a deadline past INT_MAX", YAML.replace("4s", "2147483648s"), 6, /out of range/],
  ["a quantum of 0", `${YAML}quantum: 0`, 9, /out of range\n.*1ms to 60000ms/],
  ["a reserve of the whole period", `${YAML}reserve: 100ms`, 9, /out of range\n.*0ms to 90ms/],
  ["too much background", YAML.replace(": 1\n", ": 101\n"), 2, /0 to 100/],
  ["a step after exit", YAML.replace("exit", "exit, { spin: 1s }"), 8, /comes after "exit"/],
  ["two steps in one", YAML.replace("}, { sleep", ", sleep"), 8, /one of spin, sleep and exit/],
  ["a misspelt step", YAML.replace("exit", "exti"), 8, /Did you mean "exit"/],
  ["no space after a colon", withTask("deadline:1s"), 2, /space after the colon/],
  ["tabs", "tasks:\n\t- name: A", 2, /Indent with spaces/],
  ["a null name", JSON.stringify({ ...AS_JSON, name: null }), 1, /name has no value/],
  ["a control character", YAML.replace("Άλφα", '"a\\e[31m"'), 4, /"a\?\[31m" holds .* control character/],
  ["a long name", YAML.replace("Άλφα", "x".repeat(201)), 4, /limit of 200 characters/],
  ["a merge of itself", "tasks:\n- &a { <<: *a }", 2, /merges a mapping into itself/],
  ["an unknown anchor", YAML.replace("Άλφα", "*A"), 4, /nothing is anchored as &A/],
  ["endless brackets", `tasks: ${"[".repeat(20_000)}`, 1, /nested too deeply/],
  ["no tasks", "name: x\ntasks: []", 2, /has no tasks/],
  ["an empty file", "", 1, /the file is empty/],
  ["only comments", "# soon\n\n", 1, /the file is empty/],
])("%s is refused with file, line and cause", async (_, text, line, message) => {
  const refusal = await refusalOf(() => parse(text));
  expect(refusal).toMatch(new RegExp(`^s.yaml:${line}: `));
  expect(refusal).toMatch(message);
});

test("the limits on tasks and steps hold, however short aliases make the file", async () => {
  const repeated = (count, list) =>
    `tasks:\n- &a { deadline: 1s, runtime: 1s, steps: [${list}] }\n${"- *a\n".repeat(count - 1)}`;
  expect(parse(repeated(LIMITS.tasks, ""))[0].tasks).toHaveLength(5000);
  expect(await refusalOf(() => parse(repeated(LIMITS.tasks + 1, "")))).toMatch("5001 tasks are over the limit of 5000");
  const many = repeated(LIMITS.tasks, "{ spin: 0 },".repeat(1000));
  expect(await refusalOf(() => parse(many))).toMatch("s.yaml:102: the steps are over the limit of 100000");
});

test("a formatted scenario parses back to itself, whatever its names", () => {
  const names = fc
    .oneof(fc.string({ unit: "binary" }), fc.string(), fc.constantFrom("null", "~", "“x”", "// x", "```", "<<", "1,5"))
    .map((text) =>
      text
        .replace(/[\p{Cc}\u00a0\u202f]/gu, "")
        .normalize("NFC")
        .trim(),
    )
    .filter(Boolean);
  fc.assert(
    fc.property(scenariosOnAnyCpus, names, (drawn, name) => {
      const scenario = {
        ...drawn,
        name,
        tasks: drawn.tasks.map((task) => ({ ...task, name: `${name}-${task.name}` })),
      };
      expect(parse(formatScenario(scenario))).toEqual([scenario]);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("any damage gives a scenario that can be saved, or a refusal with its line", () => {
  const pieces = fc.oneof(
    fc.constantFrom(..."{}[],:-?&*!|>#%@'\"\n\t ", "---\n", "<<: ", "!!int ", "&a ", "*a"),
    fc.string(),
  );
  const edits = fc.array(fc.tuple(fc.nat(YAML.length), fc.nat(8), pieces), { minLength: 1, maxLength: 4 });
  return fc.assert(
    fc.asyncProperty(fc.constantFrom(YAML, JSON.stringify(AS_JSON)), edits, async (whole, changes) => {
      const text = changes.reduce((each, [at, cut, piece]) => each.slice(0, at) + piece + each.slice(at + cut), whole);
      const parsed = await resultOrRefusal(() => parse(text), /^s\.yaml:[1-9]\d*: /);
      for (const scenario of parsed ?? []) expect(parse(formatScenario(scenario))).toEqual([scenario]);
    }),
    { seed: 1, numRuns: 2000 },
  );
});
