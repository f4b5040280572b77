// --as-is on stand-in trees. No kernel is built here.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { ownCalls } from "../../../src/kernel/assignment3/own-calls.ts";
import { kernelNamed } from "../../../src/kernel/kernels.ts";
import { standardPolicy } from "../../../src/policy/policy.ts";
import { expectRefusal, stf, stfJson, tempFolder } from "../../support/cli.js";
import { assignment3, smallTree, VARIETIES } from "../../support/small-tree.js";
import { OLD } from "../../support/workspace.js";
import { standInCourse, standInTree } from "../stand-in.js";

test.each(Object.entries(VARIETIES))("the numbers of a tree with %s", (_, { tree, calls }) => {
  expect(ownCalls(tempFolder(tree), OLD, standardPolicy())).toEqual(calls);
});

test("the numbers in a recent kernel's table", () => {
  const table = "# 451 i386 set_task_params\n460\ti386\tget_task_params\tsys_g\n461 i386 mine sys_set_task_params\n";
  const root = tempFolder({ "arch/x86/entry/syscalls/syscall_32.tbl": table });
  expect(ownCalls(root, kernelNamed("6.1"), standardPolicy())).toEqual({ set: 461, get: 460 });
});

test("stf build --as-is adds nothing of stf's, and needs a tree that has the calls", async () => {
  const flags = ["build", "--as-is", "--course", standInCourse(smallTree()), "--work", tempFolder()];
  const { json } = await stfJson([
    ...flags,
    "--source",
    tempFolder({ ...standInTree(assignment3({ dummy: true })).files, "kernel/stf/student.h": "" }),
  ]);
  expect(json.calls).toEqual({ set: 342, get: 343 });
  expect(readFileSync(json.bzImage, "latin1")).not.toContain("stf_");
  expectRefusal(await stf(flags), "--as-is needs a tree", "--source");
  expectRefusal(
    await stf([...flags, "--source", tempFolder(standInTree().files)]),
    "has no set_task_params",
    "--calls",
  );
});
