import { execFileSync } from "node:child_process";
import { expect, it } from "vitest";
import { checkStudent, localVersion } from "../../../src/kernel/patch/student.ts";
import { smallTree } from "../../support/small-tree.js";
import { folderOf, plan } from "../planning.js";

it.each(["Μαρία Παπαδοπούλου", `O'Neil "Bob" \\`, "%s%n $(touch x) `id` */ ??/ {{signature}} $& 𝛑1"])(
  "the name %s compiles to that very text",
  (name) => {
    const cwd = folderOf({
      "student.h": plan(smallTree(), { student: { name, id: "csd1234" } }).patched["kernel/stf/student.h"],
      "main.c": '#include <stdio.h>\n#include "student.h"\nint main(void) { return fputs(STF_STUDENT, stdout) < 0; }\n',
    });
    execFileSync("gcc", ["-std=c89", "-Wall", "-Werror", "main.c"], { cwd });
    expect(execFileSync("./a.out", { cwd, encoding: "utf8" })).toBe(`, in the kernel of ${name}, csd1234`);
  },
);

it.each([
  ["-hy345", {}, "-hy345"],
  ["", {}, ""],
  ["-hy345", { name: "Μαρία Παπαδοπούλου", id: "csd1234" }, "-hy345-csd1234-maria-papadopoulou"],
  ["-hy345", { name: "ΨΑΘΑΣ Ϊάσων" }, "-hy345-psathas-iason"],
  ["-hy345", { name: `"O'Neil" %s $(id) #` }, "-hy345-o-neil-s-id"],
  ["-hy345", { name: "李" }, "-hy345"],
  ["-hy345-csd1234-ann-lee", { name: "Ann Lee", id: "csd1234" }, "-hy345-csd1234-ann-lee"],
  ["-hy345", { name: "x".repeat(100) }, `-hy345-${"x".repeat(41)}`],
])("LOCALVERSION %j with %j is %j", (base, student, wanted) => {
  expect(localVersion(base, student)).toBe(wanted);
});

it.each([{ name: " " }, { name: "a\nb" }, { id: "1".repeat(101) }])("%j is refused", (student) => {
  expect(() => checkStudent(student)).toThrow(/must be one line of 1 to 100 characters/);
});
