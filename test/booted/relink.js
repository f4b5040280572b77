import { readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { expect } from "vitest";
import { stfJson, tempFolder, WORK } from "../support/cli.js";
import { expectPass } from "./support.js";

/** A policy that no earlier run has built. Each of its `terms` makes the kernel larger. */
function newPolicy(offset, terms = 0) {
  const more = Array.from({ length: terms }, (_, at) => ` + (task.used % ${at + 3})`).join("");
  const source = `export function score(task: Task): number {\n  return task.remaining + ${(Date.now() % 1e6) + offset}${more};\n}\n`;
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
  const policy = newPolicy(1e6, 150);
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
  expect(quick.stages).not.toContain("Compile");
  const objects = join(log.replace(/\.log$/, ""), "objects");
  const compiled = readFileSync(log, "utf8").match(/(?<=^ {2}CC +)\S+/gm);
  expect(compiled.filter((file) => !file.startsWith("arch/x86/boot/"))).toEqual(["kernel/sched/stf.o"]);
  expect(compiled, "the kernel has grown by a page, which the boot code must know").toContain(
    inBoot("compressed/misc.o"),
  );

  rmSync(dirname(quick.bzImage), { recursive: true });
  // Nothing that the short cut has made is left for the whole make to reuse.
  for (const file of ["kernel/sched/stf.o", ...["bzImage", "header.o", "compressed/misc.o"].map(inBoot)])
    rmSync(join(objects, file));
  const whole = await build(policy);
  expect(whole.stages).toContain("Compile");
  expect(whole.sha256).toBe(quick.sha256);

  // gcc silently reads the text of a precompiled header that it cannot use, and then lists what that includes.
  const inputsOf = (object) => readFileSync(join(objects, dirname(object), `.${basename(object)}.cmd`), "utf8");
  for (const [object, header] of [
    ["kernel/sched/stf.o", "adapter"],
    ["fs/stat.o", "common"],
  ]) {
    expect(inputsOf(object)).toContain(`\n  stf/${header}.h.after`);
    expect(inputsOf(object)).not.toContain("stf/before.h");
  }
  expect(inputsOf("kernel/exit.o"), "a patched file gets only what it includes").not.toContain("stf/common.h");

  return { objects, build: (offset) => build(newPolicy(offset)) };
}

function inBoot(file) {
  return `arch/x86/boot/${file}`;
}
