import { expect, test } from "vitest";
import { kernelFiles } from "../../../src/commands/submit/files.ts";
import { planPatch } from "../../../src/kernel/patch/plan.ts";
import { folderOf, generated, withChanges } from "../../kernel/planning.js";
import { tempFolder } from "../../support/cli.js";
import { assignment3, smallTree } from "../../support/small-tree.js";
import { OLD, workspace } from "../../support/workspace.js";

const LITTER = {
  "kernel/dummy_sys.o": "\0object",
  "kernel/.dummy_sys.o.cmd": "gcc",
  "kernel/sched.c~": "backup",
  "hy345-linux.img": "\0disk with set_task_params in it",
  "notes.txt": "to do",
  "lib/crc32table.h": "int made_by_the_build;\n",
};
const IGNORES = { "lib/.gitignore": "# generated\ncrc32table.h\n" };
const student = assignment3({ dummy: true });

async function handIn(tree, { clean, course } = {}) {
  const [source, kernel] = [folderOf(tree), OLD];
  const plan = planPatch(source, { kernel, generated, student: {} });
  const built = { plan, source, tree: { root: source } };
  const files = await kernelFiles(
    { kernel, course: { tarball: course } },
    built,
    clean,
    generated.description,
    workspace(tempFolder()),
  );
  return { plan, files, texts: Object.fromEntries(files.map(({ path, bytes }) => [path, bytes.toString("latin1")])) };
}

test.each([
  ["--clean", () => ({ clean: folderOf(smallTree()) })],
  ["the course's source", () => ({ course: folderOf(smallTree()) })],
  ["the calls' names alone", () => ({})],
])("by %s, the files are the patch and Assignment 3, and nothing else", async (_, base) => {
  const { plan, files, texts } = await handIn({ ...student, ...IGNORES, ...LITTER }, base());
  const clean = smallTree();
  expect({ ...clean, ...texts }).toEqual(withChanges(student, plan.changes));
  expect(Object.keys(texts).filter((path) => texts[path] === clean[path])).toEqual([]);
  expect(files.find(({ path }) => path === "kernel/dummy_sys.c").own).toBe(true);
  expect(files.find(({ path }) => path === "kernel/sched_stf.c").own).toBe(false);
});

test("a tree that was patched in place gives the same files, even with nothing to compare it with", async () => {
  const first = await handIn(student);
  const again = await handIn(withChanges(student, first.plan.changes));
  expect(again.texts).toEqual(first.texts);
  expect(again.files.find(({ path }) => path === "kernel/stf/calls.c").own).toBe(false);
});

test("with a clean source, a change that names no call is found too", async () => {
  const tree = { ...student, "kernel/sys.c": `${student["kernel/sys.c"]}/* mine */\n` };
  expect((await handIn(tree, { clean: folderOf(smallTree()) })).texts["kernel/sys.c"]).toContain("/* mine */");
});

test("a clean source of another release, or one that differs all over, is refused", async () => {
  const other = smallTree({ Makefile: "VERSION = 2\nPATCHLEVEL = 6\nSUBLEVEL = 38\nEXTRAVERSION = .8\n" });
  await expect(handIn(student, { clean: folderOf(other) })).rejects.toThrow("is not Linux 2.6.38.1");
  const drivers = Object.fromEntries(Array.from({ length: 101 }, (_, index) => [`drivers/${index}.c`, "int x;\n"]));
  await expect(handIn({ ...student, ...drivers }, { clean: folderOf(smallTree()) })).rejects.toThrow(/\d+ files of/);
});
