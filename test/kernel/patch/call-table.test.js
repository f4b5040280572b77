// The old kernel's table under policies with calls of their own.
import { expect, test } from "vitest";
import { kernelNamed } from "../../../src/kernel/kernels.ts";
import { planPatch } from "../../../src/kernel/patch/plan.ts";
import { precompiled } from "../../../src/policy/cache.ts";
import { compilePolicy } from "../../../src/policy/compile/compile.ts";
import { refusalOf } from "../../spec/refusal.js";
import { tempFolder } from "../../support/cli.js";
import { NUMBERS, smallTree, TABLE } from "../../support/small-tree.js";

function patched(tree, generated) {
  const { changes, calls } = planPatch(tempFolder(tree), { kernel: kernelNamed("2.6.38.1"), generated, student: {} });
  return { calls, tree: { ...tree, ...Object.fromEntries([...changes].map(([file, { after }]) => [file, after])) } };
}
const added = (tree) => tree[TABLE].match(/sys_\w+/g).slice(-3);

test("a tree that was patched for one policy takes another's calls, at the same numbers", () => {
  const first = patched(smallTree(), precompiled("two-deadlines"));
  expect(first.calls).toEqual({ set: 341, get: 342, results: [343] });
  expect(first.tree[NUMBERS]).toMatch(/NR_syscalls 344/);
  expect(patched(first.tree, precompiled("two-deadlines"))).toEqual(first);

  const { tree, calls } = patched(first.tree, precompiled("ltf"));
  expect(calls).toEqual({ set: 341, get: 342 });
  expect(added(tree)).toEqual(["sys_set_proc_info", "sys_get_proc_info", "sys_ni_syscall"]);
  expect(tree["include/linux/d_params.h"]).toMatch(/int deadline;.*\n\tint est_runtime;/);
});

test("a call cannot take the name of one that Linux has", async () => {
  const generated = compilePolicy("p", 'export const calls = { set: "prlimit64" }; export const order = {};', "p.ts");
  expect(await refusalOf(() => patched(smallTree(), generated))).toMatch("has a system call named prlimit64");
});
