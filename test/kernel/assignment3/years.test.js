// Assignment 3 of other years, on small stand-in trees.
import { expect, test } from "vitest";
import { ownCalls } from "../../../src/kernel/assignment3/own-calls.ts";
import { kernelNamed } from "../../../src/kernel/kernels.ts";
import { generate, precompiled } from "../../../src/policy/cache.ts";
import { tempFolder } from "../../support/cli.js";
import { assignment3, edited, INCLUDES, NUMBERS, smallTree, TABLE } from "../../support/small-tree.js";
import { OLD } from "../../support/workspace.js";
import { folderOf, plan } from "../planning.js";

function yearTree(set, get, parameters) {
  const struct = `struct d_params { ${parameters.replaceAll(",", ";")}; };\n`;
  return { ...assignment3({ dummy: true, set, get, parameters }), "include/linux/d_params.h": struct };
}

function withThirdCall(tree, name) {
  const listed = edited(tree, TABLE, "343 */\n", `343 */\n\t.long sys_other\n\t.long ${name}\n`);
  return {
    ...edited(listed, "kernel/Makefile", "groups.o\n", "groups.o score.o\n"),
    "kernel/score.c": `${INCLUDES}asmlinkage long ${name}(void)\n{\n\treturn 0;\n}\n`,
  };
}

const TREES = {
  stf: assignment3({ dummy: true }),
  ltf: yearTree("sys_set_proc_info_sys", "sys_get_proc_info", "int deadline, int est_runtime"),
  groups: yearTree("sys_set_task_params", "sys_get_task_params", "char group_name, int member_id"),
  "two-deadlines": withThirdCall(
    yearTree("sys_set_scheduling_params", "sys_get_scheduling_param", "long d1, long d2, long computation_time"),
    "sys_get_scheduling_score_sys",
  ),
};
const YEARS = Object.keys(TREES);
const numbersOf = (year) => ({ set: 342, get: 343, ...(year === "two-deadlines" && { results: [345] }) });
const under = (name, tree) => plan(tree, { policy: precompiled(name) });

function refusalOf(act) {
  try {
    act();
  } catch ({ message, fix }) {
    return `${message}\n${fix}`;
  }
  return "no refusal";
}

test.each(YEARS)("a tree for %s keeps its numbers and its struct, and its calls give way", (year) => {
  const policy = precompiled(year);
  const { calls, patched, warnings } = under(year, TREES[year]);
  expect(calls).toEqual(numbersOf(year));
  expect(ownCalls(folderOf(TREES[year]), OLD, policy.description)).toEqual(calls);
  expect(warnings).toEqual([]);
  const ours = [...policy.entries.named.matchAll(/^SYSCALL_DEFINE\d\((\w+)/gm)].map(([, name]) => `sys_${name}`);
  expect(patched[TABLE].match(/sys_[sg]et\w+/g)).toEqual(ours);
  expect(patched["kernel/Makefile"].match(/\w+(?=\.o)/g)).toEqual(["sched", "exit", "sys", "groups", "dummy_sys"]);
  expect(patched["include/linux/syscalls.h"]).not.toMatch(/sys_[sg]et/);
  expect(patched["include/linux/d_params.h"]).toBe(TREES[year]["include/linux/d_params.h"]);
  expect([...under(year, patched).changes.keys()]).toEqual([]);
});

test.each(YEARS)("a tree for %s names the policy that fits it under each other year", (year) => {
  const complaint = new RegExp(`another year's.*--policy ${year},`, "s");
  const setterOf = (name) => precompiled(name).description.calls.set;
  for (const other of YEARS.filter((each) => each !== year)) {
    if (setterOf(other) === setterOf(year)) {
      expect(refusalOf(() => under(other, TREES[year]))).toMatch(complaint);
      continue;
    }
    // Calls of other names are in nobody's way, so the tree is still patched.
    expect(under(other, TREES[year]).warnings.join()).toMatch(complaint);
    expect(refusalOf(() => ownCalls(folderOf(TREES[year]), OLD, precompiled(other).description))).toMatch(complaint);
  }
});

test("calls that no shipped policy has are refused without a name", () => {
  const tree = assignment3({ parameters: "int pid, int deadline, int runtime" });
  expect(refusalOf(() => under("stf", tree))).toContain("a file that declares your calls");
});

test("a third call that the tree lacks gets the next number", () => {
  const tree = yearTree("sys_set_scheduling_params", "sys_get_scheduling_params", "long a, long b, long c");
  const { calls, patched } = under("two-deadlines", tree);
  expect(calls.results).toEqual([344]);
  expect(patched[NUMBERS]).toMatch(/__NR_get_scheduling_score\s+344.*NR_syscalls 345/s);
});

test("a clean tree that was patched for one year can be patched for another", () => {
  const { calls, patched } = under("ltf", under("two-deadlines", smallTree()).patched);
  expect(calls).toEqual({ set: 341, get: 342 });
  expect(patched[TABLE]).toMatch(/sys_set_proc_info.*sys_get_proc_info.*sys_ni_syscall/s);
});

test("a call whose name is part of one of Linux's leaves that one alone", async () => {
  const source = 'export const calls = { set: "set_tid", get: "get_tid" }; export const order = { turns: true };';
  const policy = await generate("tid", source, "tid.ts", tempFolder());
  const own = "asmlinkage long sys_set_tid_address(int *at) { return 0; }\n";
  const tree = edited(smallTree({ "kernel/fork.c": own }), TABLE, "sys_first", "sys_set_tid_address");
  const { calls, patched } = plan(tree, { policy });
  expect([calls, patched["kernel/fork.c"]]).toEqual([{ set: 341, get: 342 }, own]);
});

test("a struct and a scheduler that will not work beside the year's calls are remarked on", () => {
  const tree = {
    ...edited(TREES.groups, "kernel/set_task_params.c", "current->deadline", "current->team"),
    "include/linux/d_params.h": "struct d_params { int member_id; char group_name; };\n",
  };
  expect(
    under("groups", edited(tree, "kernel/sched.c", "p->prio = prio;", "p->prio = prio;\np->team++;")).warnings,
  ).toEqual([
    expect.stringContaining("fills { char group_name; int member_id; }"),
    expect.stringContaining("still uses your team field"),
  ]);
});

test("--as-is finds three calls in a recent kernel's table, and names the policy that fits another tree", () => {
  const table =
    "451 i386 a sys_get_scheduling_score\n452 i386 set_scheduling_params sys_s\n453 i386 get_scheduling_params g\n";
  const root = tempFolder({ "arch/x86/entry/syscalls/syscall_32.tbl": table });
  const { description } = precompiled("two-deadlines");
  expect(ownCalls(root, kernelNamed("6.1"), description)).toEqual({ set: 452, get: 453, results: [451] });
  expect(refusalOf(() => ownCalls(folderOf(TREES.ltf), OLD, description))).toContain("--policy ltf");
});
