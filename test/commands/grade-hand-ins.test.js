import { symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { expect, test } from "vitest";
import { findKernels } from "../../src/commands/grade-hand-ins.ts";
import { tempFolder } from "../support/cli.js";
import { workspace } from "../support/workspace.js";

const found = (folder) => findKernels([folder], workspace().journal).map((path) => relative(folder, path));

test("in a class's folder, every student gets a row", () => {
  const folder = tempFolder({ bzImage: "", "a/x/bzImage-new": "", "b/README": "", "c.tar.gz": "", "marks.csv": "" });
  symlinkSync(tempFolder({ bzImage: "" }), join(folder, "d"));
  expect(found(folder)).toEqual(["a/x/bzImage-new", "b/bzImage", "bzImage", "c.tar.gz", "d/bzImage"]);
});

test("one student's built tree is one kernel", () => {
  const files = ["arch/x86/boot/bzImage", "arch/x86/boot/.bzImage.cmd", "arch/i386/boot/bzImage", "kernel/sched.c"];
  expect(found(tempFolder(Object.fromEntries(files.map((file) => [file, ""]))))).toEqual(["arch/x86/boot/bzImage"]);
});
