import { readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect } from "vitest";
import { stfJson, tempFolder, WORK } from "../support/cli.js";
import { expectPass } from "./support.js";

/** A policy that no earlier run has built. */
function newPolicy(offset) {
  const source = `export function score(task: Task): number {\n  return task.remaining + ${(Date.now() % 1e6) + offset};\n}\n`;
  return join(tempFolder({ "new.ts": `import type { Task } from "stf/policy";\n${source}` }), "new.ts");
}

/** A policy's edit must compile one kernel file, and give the bzImage that a whole make gives. */
export async function expectQuickRelink(kernel) {
  const build = async (policy) => {
    const result = await stfJson(["build", "--kernel", kernel, "--policy", policy]);
    expectPass(result);
    return { ...result.json, stages: result.json.stages.map(({ stage }) => stage) };
  };
  await build(newPolicy(0));
  const policy = newPolicy(1e6);
  const quick = await build(policy);
  expect(quick.stages).toContain("Compile the policy, and link");

  const logs = readdirSync(join(WORK, "builds")).filter(
    (name) =>
      name.startsWith(`${kernel}-`) &&
      name.endsWith(".log") &&
      readFileSync(join(WORK, "builds", name), "utf8").includes("relink.mk"),
  );
  const [log] = logs
    .map((name) => join(WORK, "builds", name))
    .sort((a, b) => statSync(b).mtimeMs - statSync(a).mtimeMs);
  const compiled = readFileSync(log, "utf8").match(/(?<=^ {2}CC +)\S+/gm);
  expect(compiled.filter((file) => !/^arch\/x86\/boot\/|^init\/version/.test(file))).toEqual(["kernel/sched/stf.o"]);

  rmSync(dirname(quick.bzImage), { recursive: true });
  rmSync(join(log.replace(/\.log$/, ""), "objects/arch/x86/boot/bzImage"));
  const whole = await build(policy);
  expect(whole.stages).toContain("Compile");
  expect(whole.sha256).toBe(quick.sha256);
}
