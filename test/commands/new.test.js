import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Project } from "ts-morph";
import { expect, test } from "vitest";
import { filesBelow } from "../../src/host/files.ts";
import { expectRefusal, stf, stfJson, tempFolder } from "../support/cli.js";

test("stf new writes a policy and a scenario that simulate, and that an editor understands", async () => {
  const cwd = tempFolder();
  expect((await stf(["new", "mine"], { cwd })).stdout).toContain("stf simulate mine.yaml --policy mine.ts");
  const { json } = await stfJson(["simulate", "mine.yaml", "--policy", "mine.ts"], { cwd });
  expect(json.scenarios[0].tasks.map(({ outcome, endMs }) => [outcome, endMs])).toEqual([
    ["runtime-exhausted", 4400],
    ["runtime-exhausted", 3600],
    ["exited", 1900],
  ]);

  const project = new Project({ compilerOptions: { strict: true, types: [], lib: ["lib.es5.d.ts"] } });
  const file = project.addSourceFileAtPath(join(cwd, "mine.ts"));
  expect(project.getPreEmitDiagnostics().map((each) => each.getMessageText())).toEqual([]);
  const at = file.getFullText().indexOf("task.priority") + "task.".length;
  const { entries } = project.getLanguageService().compilerObject.getCompletionsAtPosition(file.getFilePath(), at);
  expect(
    entries
      .map(({ name }) => name)
      .sort()
      .join(),
  ).toBe("calledAt,elapsed,priority,remaining,runtime,used");
});

test("it overwrites nothing, and refuses a name that would mislead", async () => {
  const cwd = tempFolder({ "taken.yaml": "mine", "stf-policy.d.ts": "mine" });
  expectRefusal(await stf(["new", "taken"], { cwd }), "taken.yaml is there already");
  expectRefusal(await stf(["new", "stf"], { cwd }), "a shipped policy's name");
  expectRefusal(await stf(["new", "a\nb"], { cwd }), "cannot be a policy's name");
  await stf(["new", "other.ts"], { cwd });
  expect(filesBelow(cwd)).toEqual(["other.ts", "other.yaml", "stf-policy.d.ts", "taken.yaml"]);
  expect(readFileSync(join(cwd, "stf-policy.d.ts"), "utf8")).toBe("mine");
});
