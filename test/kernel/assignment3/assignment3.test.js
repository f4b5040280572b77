import { execFileSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { assignment3, edited, NUMBERS, smallTree, TABLE, VARIETIES } from "../../support/small-tree.js";
import { folderOf, plan } from "../planning.js";

/**
 * Compiles and links what the Makefiles build, with the table. The scheduler needs a real kernel, so
 * a stand-in defines our two calls. A symbol or struct that is there twice, or missing, fails it.
 */
function link(tree) {
  const folder = folderOf({
    ...tree,
    "include/linux/sched_stf.h": "struct stf_task { int unused; };\n",
    "kernel/exit.c": "",
    "kernel/sched.c": `#include <linux/sched.h>
#include <linux/syscalls.h>
${tree["include/linux/sched.h"].includes("d_params.h") || !tree["include/linux/d_params.h"] ? "" : "#include <linux/d_params.h>"}
struct d_params defined_once;
SYSCALL_DEFINE2(set_task_params, int, deadline, int, runtime) { return 0; }
SYSCALL_DEFINE1(get_task_params, struct d_params __user *, params) { return 0; }
`,
    "link.mk": `include kernel/Makefile
sources := $(obj-y:%.o=kernel/%.c) $(wildcard hy345/*.c)
all: ; @gcc -m32 -fno-pie -no-pie -nostdlib -Wl,-e,sys_first -Iinclude $(sources) ${TABLE} -o linked && nm linked
`,
  });
  return execFileSync("make", ["-f", "link.mk"], { cwd: folder, encoding: "utf8", stdio: "pipe" });
}

function tableFrom341(tree) {
  return [...tree[TABLE].matchAll(/\.long\s+(\w+)/g)].map(([, name]) => name).slice(2);
}

describe.each(Object.entries(VARIETIES))("Assignment 3 with %s", (_, { tree, calls }) => {
  const result = plan(tree);
  const { patched } = result;

  it("keeps the student's numbers", () => {
    expect(result.edits.filter(({ status }) => status !== "ok")).toEqual([]);
    expect([result.calls, result.warnings]).toEqual([calls, []]);
    const table = tableFrom341(patched);
    expect(table).toHaveLength(tableFrom341(tree).length);
    for (const [verb, number] of Object.entries(calls)) {
      expect(table[number - 341]).toBe(`sys_${verb}_task_params`);
      expect(patched[NUMBERS].match(new RegExp(`__NR_${verb}_task_params\\s+\\d+`, "g"))).toEqual([
        expect.stringMatching(`\\s${number}$`),
      ]);
    }
    expect(patched[NUMBERS]).toContain(`NR_syscalls ${341 + table.length}`);
  });

  it("links, with each call and the struct there once", () => {
    const symbols = link(patched);
    expect(symbols.match(/\w*et_task_param\w*/g).sort()).toEqual(["sys_get_task_params", "sys_set_task_params"]);
    expect(symbols.includes("sys_dummy_sys")).toBe("kernel/dummy_sys.c" in tree);
    expect(symbols.includes("other_work")).toBe(Object.values(tree).join().includes("other_work"));
    expect(
      Object.values(patched)
        .join()
        .match(/struct d_params\s*\{/g),
    ).toHaveLength(1);
  });

  it("names each file of the student's that it changed or stopped building", () => {
    const holders = Object.keys(tree).filter((file) => /\.c$/.test(file) && /et_task_param/.test(tree[file]));
    const clean = plan(smallTree()).changes;
    const changed = [...result.changes.keys()].filter((file) => !clean.has(file) && file !== "kernel/Makefile");
    expect(holders).not.toEqual([]);
    for (const file of [...holders, ...changed]) expect(result.replaced.join("\n")).toContain(file);
  });

  it("changes nothing the second time", () => {
    const again = plan(patched);
    expect([[...again.changes.keys()], again.replaced, again.calls]).toEqual([[], [], calls]);
  });
});

it("a partial tree without the table has the numbers of its unistd_32.h", () => {
  const { calls, edits } = plan({ [NUMBERS]: assignment3({ dummy: true, get: "sys_get_task_param" })[NUMBERS] });
  expect(calls).toEqual({ set: 342, get: 343 });
  expect(edits.filter(({ status }) => status === "ok").map(({ file }) => file)).toEqual([NUMBERS]);
});

describe("the link check", () => {
  it("fails if the student's calls are still built", () => {
    const tree = assignment3();
    expect(() => link({ ...plan(tree).patched, "kernel/Makefile": tree["kernel/Makefile"] })).toThrow(
      /multiple definition/,
    );
  });
});

describe("a tree without the two calls", () => {
  it("gets 341 and 342, and d_params.h", () => {
    const { calls, patched, replaced } = plan(smallTree());
    expect([calls, replaced]).toEqual([{ set: 341, get: 342 }, []]);
    expect(tableFrom341(patched)).toEqual(["sys_set_task_params", "sys_get_task_params"]);
    expect(patched[NUMBERS]).toMatch(/340\n#define __NR_set_task_params\t341\n#define __NR_get_task_params\t342\n/);
    expect(patched[NUMBERS]).toContain("NR_syscalls 343");
    expect(link(patched)).toContain("sys_set_task_params");
  });

  it("gets the next free numbers after calls of other names, which stay", () => {
    const tree = assignment3({ dummy: true, set: "sys_set_deadlines", get: "sys_get_deadlines" });
    const { calls, patched, replaced } = plan({ ...tree, [TABLE]: tree[TABLE].trimEnd() });
    expect([calls, replaced]).toEqual([{ set: 344, get: 345 }, []]);
    expect(tableFrom341(patched).slice(2)).toEqual(["sys_get_deadlines", "sys_set_task_params", "sys_get_task_params"]);
    expect(patched[NUMBERS]).toContain("NR_syscalls 346");
    expect(link(patched)).toContain("sys_set_deadlines");
  });
});

describe("the student's other work", () => {
  it("stays byte for byte, and so do the files that are no longer built", () => {
    const tree = assignment3({ dummy: true, objects: "long list" });
    tree["kernel/Makefile"] += "# set_task_params.o is mine\n";
    tree["tests/try.c"] = "long set_task_params(char a, int b) { return syscall(342, a, b); }\n";
    const { patched } = plan(tree);
    for (const file of ["kernel/dummy_sys.c", "kernel/set_task_params.c", "include/linux/d_params.h", "tests/try.c"])
      expect(patched[file]).toBe(tree[file]);
    expect(patched["kernel/Makefile"]).toBe(
      "obj-y = sched.o dummy_sys.o exit.o \\\n\tsys.o\nobj-y += groups.o\n# set_task_params.o is mine\n",
    );
    expect(patched["include/linux/syscalls.h"]).toContain("asmlinkage long sys_dummy_sys(int value);");
    expect(patched["include/linux/sched.h"]).toContain("\tint deadline;\n\tint estimated_runtime;\n");
  });

  it("keeps an object in a folder of its own, which kbuild cannot link when empty", () => {
    expect(plan(VARIETIES["a folder of their own"].tree).patched["hy345/Makefile"]).toBe("obj-y := calls.o\n");
  });

  it("keeps a call that took an unused slot before 340 at its number", () => {
    const { calls, patched } = plan(edited(smallTree(), TABLE, "sys_first", "sys_set_task_params_sys"));
    expect(calls).toEqual({ set: 339, get: 341 });
    expect(patched[TABLE]).not.toContain("params_sys");
  });

  it("is remarked on if it schedules by the fields that nothing sets any more", () => {
    const tree = edited(assignment3(), "kernel/sched.c", "void switching", "int f() { return p->deadline; }\nvoid g");
    expect(plan(tree).warnings).toContainEqual(expect.stringMatching(/sched\.c still uses your deadline field/));
  });

  it.each([
    ["long deadline, runtime;", undefined],
    ["int estimated_runtime; int deadline;", "estimated_runtime, deadline"],
    ["long soft; long hard; long work;", "soft, hard, work"],
    ["char group; int member;", "group, member"],
    ["long long deadline; int runtime;", "deadline, runtime"],
  ])("is remarked on only if the getter cannot fill its struct: %s", (fields, names) => {
    const { warnings } = plan({ ...assignment3(), "include/linux/d_params.h": `struct d_params{${fields}};` });
    expect(warnings).toEqual(names ? [expect.stringContaining(`struct d_params has ${names}, but`)] : []);
  });

  it("in folders that kbuild does not build is neither changed nor taken for the kernel's", () => {
    const beside = {
      "backup/set_task_params.c": assignment3()["kernel/set_task_params.c"],
      "last_year/calls.c": "asmlinkage long sys_set_task_params(char a, int b) { return 0; }\n",
      "guest/unistd.h": "struct d_params { int deadline, estimated_runtime; };\n",
      "guest/Makefile": "all: try\n",
    };
    expect(plan(smallTree(beside)).patched).toEqual({ ...plan(smallTree()).patched, ...beside });
  });

  it("is not overwritten if it has one of our file names", () => {
    expect(() => plan(smallTree({ "kernel/sched_stf.c": "int mine;\n" }))).toThrow(/kernel\/sched_stf.c of its own/);
  });
});

describe("another year's Assignment 3", () => {
  it.each([
    { parameters: "char group_name,int member_id" },
    { parameters: "char group_name, int member_id", set: "sys_set_task_params_sys" },
    { parameters: "char group_name, int member_id", set: "set_task_params" },
    { parameters: "int pid, int deadline, int runtime" },
  ])("is refused: %j", (variety) => {
    expect(() => plan(assignment3(variety))).toThrow(`(${variety.parameters}), which is another year's Assignment 3`);
  });

  it("is refused as a SYSCALL_DEFINE", () => {
    const tree = smallTree({ "kernel/mine.c": "SYSCALL_DEFINE2(set_task_params, char, group, int, member)\n{\n}\n" });
    expect(() => plan(tree)).toThrow("kernel/mine.c has sys_set_task_params(char group, int member)");
  });

  it("is not seen in a comment", () => {
    const tree = { ...assignment3(), "kernel/notes.c": "/* asmlinkage long sys_set_task_params(char a, int b); */\n" };
    expect(plan(tree).calls).toEqual({ set: 341, get: 342 });
  });
});
