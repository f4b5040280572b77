import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { VERSIONS } from "../../../src/kernel/kernels.ts";
import { POLICY_NAMES } from "../../../src/policy/names.ts";
import { loadScenarios } from "../../../src/spec/scenario/load.ts";
import { readSettings } from "../../../src/spec/settings.ts";
import { expectRefusal, ROOT, stfJson, tempFolder } from "../../support/cli.js";
import { refusalOf } from "../refusal.js";

const TEXT = '{ "tasks": [{ "deadline": "1s", "runtime": "1s" }] }';
const namesOf = (args) => loadScenarios(args).map(({ name }) => name);

test("a folder gives its scenarios in order, without settings and results", () => {
  const files = { "b.YML": TEXT, "a.json": TEXT, "stf.yaml": "id: 1", "expected.json": "{}", "._a.json": "\0", x: "" };
  expect(namesOf([tempFolder(files), "tie"])).toEqual(["a", "b", "tie"]);
});

test("what is not found is refused", async () => {
  expect(await refusalOf(() => namesOf(["handout-exmaple"]))).toMatch('Did you mean "handout-example"');
  expect(await refusalOf(() => namesOf(["absent.yaml"]))).toMatch("absent.yaml: there is no such file");
  expect(await refusalOf(() => namesOf([tempFolder()]))).toMatch("holds no .yaml or .json file");
});

test("a bad file gives exit status 2, and still one document with --json", async () => {
  const result = await stfJson(["simulate", "s.yaml"], { cwd: tempFolder({ "s.yaml": "name: x\ntaks: []" }) });
  expectRefusal(result, 's.yaml:2: unknown key "taks"', 'Did you mean "tasks"');
  expect(result.json).toMatchObject({ ok: false, fix: 'Did you mean "tasks"?' });
});

test("the manual's examples are accepted", async () => {
  const blocks = readFileSync(join(ROOT, "docs/scenarios.md"), "utf8").matchAll(/```yaml\n(.*?)```/gs);
  const [scenario, keyed, settings] = [...blocks].map((match) => match[1]);
  const folder = tempFolder({ "s.yaml": scenario, "t.yaml": keyed, "stf.yaml": settings });
  expect(namesOf([folder])).toEqual(["example", "t"]);
  expect(await readSettings(folder, { kernel: VERSIONS, policy: POLICY_NAMES })).toMatchObject({ id: "4321" });
});
