import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { kernelNamed } from "../../../src/kernel/kernels.ts";
import { planPatch } from "../../../src/kernel/patch/plan.ts";
import { formatSeries } from "../../../src/kernel/patch/series.ts";
import { openTree } from "../../../src/kernel/source/tree.ts";
import { tempFolder } from "../../support/cli.js";
import { assignment3, edited, readTree, smallTree, withCrlf, withoutLastNewline } from "../../support/small-tree.js";
import { DEBIAN_TARBALL, workspace } from "../../support/workspace.js";
import { folderOf, generated, plan, withChanges } from "../planning.js";

const env = { PATH: process.env.PATH, HOME: tempFolder(), GIT_CONFIG_NOSYSTEM: "1" };
const git = (cwd, ...args) =>
  execFileSync("git", ["-c", "user.name=a", "-c", "user.email=a@b", ...args], { cwd, env, stdio: "pipe" }).toString();

/** Applies the series with both tools and undoes it, and gives the author that git records. */
async function expectToApply(tree, changes, student = {}) {
  const series = await formatSeries(changes, student, tempFolder());
  const folder = tempFolder(Object.fromEntries(series));
  const [patched, repository] = [folderOf(tree), folderOf(tree)];
  const input = Buffer.concat([...series.values()]);
  execFileSync("patch", ["-p1", "--fuzz=0"], { cwd: patched, input });
  expect(readTree(patched)).toEqual(withChanges(tree, changes));
  execFileSync("patch", ["-p1", "-R"], { cwd: patched, input });
  expect(readTree(patched)).toEqual(tree);

  git(repository, "init");
  git(repository, "add", ".");
  git(repository, "commit", "-m", "base");
  git(repository, "am", ...[...series.keys()].map((name) => join(folder, name)));
  expect(readTree(repository)).toEqual(withChanges(tree, changes));
  expect(git(repository, "log", "--format=%s")).toMatch(/^sched: add the .* system calls\nsched: add the .*\nbase\n$/);
  return git(repository, "log", "-1", "--format=%an").trim();
}

describe("git am and patch -p1 give exactly the planned tree", () => {
  const greek = "\tstruct rt_rq rt; /* \xef\xf5\xf1\xdc */";
  it.each([
    ["a clean tree", smallTree()],
    ["Assignment 3", assignment3({ dummy: true, set: "sys_set_task_params_sys" })],
    ["CRLF", withCrlf(assignment3())],
    ["one CRLF line", edited(smallTree(), "kernel/exit.c", "{\n", "{\r\n")],
    ["no last newline", withoutLastNewline(smallTree())],
    ["CRLF and no last newline", withoutLastNewline(withCrlf(smallTree()))],
    ["ISO 8859-7 beside an anchor", edited(smallTree(), "kernel/sched.c", "\tstruct rt_rq rt;", greek)],
  ])("for %s", async (_, tree) => {
    const name = "Μαρία Παπαδοπούλου";
    expect(await expectToApply(tree, plan(tree, { student: { name } }).changes, { name })).toBe(name);
  });

  it("for the files of Debian's Linux 6.1", async () => {
    const { root } = await openTree(DEBIAN_TARBALL, kernelNamed("6.1").source.unused, workspace());
    const ingredients = { kernel: kernelNamed("6.1"), generated, student: {} };
    const { changes, edits } = planPatch(root, ingredients);
    expect(new Set(edits.map(({ status }) => status))).toEqual(new Set(["ok"]));
    const tree = Object.fromEntries([...changes].flatMap(([file, { before }]) => (before ? [[file, before]] : [])));
    await expectToApply(tree, changes);
    expect([...planPatch(folderOf(withChanges(tree, changes)), ingredients).changes.keys()]).toEqual([]);
  });
});

it.each([
  ["--upload-pack=x $(id) %s a", "--upload-pack=x $(id) %s a"],
  ["<>", "stf"],
])("the name %s gives the author %s", async (name, author) => {
  const series = await formatSeries(plan(smallTree()).changes, { name }, tempFolder());
  const [input] = series.values();
  const told = execFileSync("git", ["mailinfo", "message", "diff"], { cwd: tempFolder(), env, input });
  expect(told.toString()).toContain(`Author: ${author}\n`);
});
