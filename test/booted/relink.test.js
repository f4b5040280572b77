import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expectQuickRelink } from "./relink.js";

test("a policy's edit compiles one kernel file, and gives the bzImage that a whole make gives", async () => {
  const { objects, build } = await expectQuickRelink("6.1");

  rmSync(join(objects, "arch/x86/boot/.setup.elf.cmd"));
  const { stages } = await build(2e6);
  expect(stages.slice(-2), "a short cut that fails is left for make").toEqual([
    "Compile the policy, and link",
    "Compile",
  ]);
});
