// Driven with a stand-in tree, whose ptrace.o and timeconst.pl the real gcc and Perl get to see. No kernel is built here.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { expectRefusal, stf, stfJson, tempFolder } from "../../support/cli.js";
import { edited, smallTree } from "../../support/small-tree.js";
import { standInCourse, standInGcc, standInTree } from "../stand-in.js";

const [SCRIPT, HEADER] = ["kernel/timeconst.pl", "arch/x86/include/asm/ptrace.h"];
const course = standInCourse(standInTree().files);
const fixesIn = (text) => [SCRIPT, HEADER].filter((file) => text.includes(`${file}: `));

function folder(tree) {
  const { files, journal } = standInTree(tree);
  const source = tempFolder(files);
  return { source, journal, flags: ["--course", course, "--work", tempFolder(), "--source", source] };
}

async function fixesOfBuild(flags) {
  const { stderr, exitCode } = await stf(["build", ...flags]);
  expect(exitCode, stderr).toBe(0);
  return fixesIn(stderr);
}

it("makes each fix whose symptom shows, so that the tree then compiles, and need not fail again for it", async () => {
  const { flags, source, journal } = folder(smallTree());
  expect(await fixesOfBuild(flags)).toEqual([SCRIPT, HEADER]);
  const before = journal().length;
  writeFileSync(join(source, "kernel/groups.c"), "int other;\n");
  expect(await fixesOfBuild(flags)).toEqual([SCRIPT, HEADER]);
  expect(journal().length - before).toBe(2);
});

it("leaves ptrace.h alone for a compiler that accepts it", async () => {
  const lenient = standInGcc(join(tempFolder(), "gcc"), "4.9.2", 'set -- "-Dregparm(x)=used" "$@"');
  expect(await fixesOfBuild([...folder(smallTree()).flags, "--toolchain", lenient])).toEqual([SCRIPT]);
});

it("leaves alone what the student has fixed", async () => {
  expect(await fixesOfBuild(folder(edited(smallTree(), SCRIPT, "defined(@val)", "@val")).flags)).toEqual([HEADER]);
});

it("takes a fix back when an edit of the tree has made it wrong", async () => {
  const { flags, source } = folder(smallTree());
  await fixesOfBuild(flags);
  const file = join(source, "arch/x86/kernel/ptrace.c");
  writeFileSync(file, readFileSync(file, "utf8").replaceAll("asmregparm ", ""));
  await fixesOfBuild(flags);
  expect(fixesIn((await stfJson(["patch", "--check", ...flags])).json.hostFixes.join())).toEqual([SCRIPT]);
});

it("gives the compiler's error when a fix does not help", async () => {
  const tree = edited(smallTree(), HEADER, "extern long", "extern short");
  expectRefusal(await stf(["build", ...folder(tree).flags]), "conflicting types for 'syscall_trace_enter'");
});

it("stf patch asks Perl, and takes the compiler's fixes from the tree's last build", async () => {
  const { flags } = folder(smallTree());
  const fixes = async () => fixesIn((await stfJson(["patch", "--check", ...flags])).json.hostFixes.join());
  expect(await fixes()).toEqual([SCRIPT]);
  await fixesOfBuild(flags);
  expect(await fixes()).toEqual([SCRIPT, HEADER]);
});
