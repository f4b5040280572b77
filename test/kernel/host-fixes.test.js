import { spawnSync } from "node:child_process";
import { expect, it } from "vitest";
import { edited, smallTree } from "../support/small-tree.js";
import { plan } from "./planning.js";

const [SCRIPT, HEADER] = ["kernel/timeconst.pl", "arch/x86/include/asm/ptrace.h"];
const fixed = (...args) => plan(...args).hostFixes.map((line) => line.split(":")[0]);

it("makes timeconst.pl run on today's Perl", () => {
  const perl = (tree) => spawnSync("perl", { input: tree[SCRIPT], encoding: "utf8" });
  expect(perl(smallTree()).stderr).toContain("Can't use 'defined(@array)'");
  expect(perl(plan(smallTree()).patched).stdout).toBe("empty\n");
});

it("makes ptrace.h's prototypes agree with their definitions", () => {
  const compiles = (tree) => {
    const input = `#define asmregparm __attribute__((regparm(3)))\n${tree[HEADER]}${tree["arch/x86/kernel/ptrace.c"]}`;
    return spawnSync("gcc", ["-m32", "-fsyntax-only", "-xc", "-"], { input }).status === 0;
  };
  expect([smallTree(), plan(smallTree()).patched].map(compiles)).toEqual([false, true]);
});

it("leaves alone what the student has fixed, or what needs no fix", () => {
  expect(fixed(smallTree())).toEqual([SCRIPT, HEADER]);
  expect(fixed(edited(smallTree(), SCRIPT, "defined(@val)", "@val"))).toEqual([HEADER]);
  expect(fixed(smallTree({ "arch/x86/kernel/ptrace.c": "long syscall_trace_enter(int a) {}\n" }))).toEqual([SCRIPT]);
  expect(fixed(smallTree({ [SCRIPT]: undefined, [HEADER]: undefined }))).toEqual([]);
});

it("adds a header for a later gcc only if the tree has none", () => {
  const header = "include/linux/compiler-gcc12.h";
  expect(plan(smallTree(), { gcc: 12 }).patched[header]).toBe("#include <linux/compiler-gcc4.h>\n");
  expect(fixed(smallTree({ [header]: "" }), { gcc: 12 })).not.toContain(header);
  expect(fixed(smallTree(), { gcc: 4 })).toEqual([SCRIPT, HEADER]);
});
