import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { afterEach, beforeAll, expect, test, vi } from "vitest";
import { openGuest } from "../../src/commands/steps/guest.ts";
import { runSuite } from "../../src/commands/steps/suite.ts";
import { demoSources } from "../../src/guest/programs/demo-sources.ts";
import { Journal } from "../../src/host/journal.ts";
import { which } from "../../src/host/process.ts";
import { EDITS, PROGRAMS, TYPICAL, TYPICAL_OUTPUT } from "../guest/students.js";
import { writeScript } from "../kernel/stand-in.js";
import { stfJson, tempFolder } from "../support/cli.js";
import { workspace } from "../support/workspace.js";
import { expectAllJoin } from "./students.js";
import { expectPass } from "./support.js";

let guest;
beforeAll(async () => {
  guest = await openGuest({ kernel: "6.1" }, workspace());
});
afterEach(() => vi.unstubAllEnvs());

/** A PATH whose gcc gets these flags first. */
function pathWithGcc(flags) {
  const bin = tempFolder();
  writeScript(join(bin, "gcc"), `exec ${which("gcc")} ${flags} "$@"`);
  return `${bin}:${process.env.PATH}`;
}

/** As the image's gcc is, once a student has added to its unistd.h. */
function pathWithEdit(edit) {
  const headers = tempFolder({ "unistd.h": `#include_next <unistd.h>\n${edit}` });
  return pathWithGcc(`-m32 -static -s -isystem ${headers}`);
}

const buildWith = (env) => async (files, args) => {
  const cwd = join(tempFolder(Object.fromEntries(files)), "stf");
  await execa("sh", ["build-here.sh", ...args], { cwd, env });
  return readFileSync(join(cwd, "program"));
};

test("students' programs run unchanged, also where an implicit declaration is an error, as in gcc 14", async () => {
  vi.stubEnv("PATH", pathWithGcc("-Werror=implicit-function-declaration -Werror=implicit-int -Werror=int-conversion"));
  await expectAllJoin(guest);
});

test.each(Object.keys(EDITS))("they and the demos build with a gcc whose unistd.h has %s", async (name) => {
  const env = { PATH: pathWithEdit(EDITS[name]) };
  await expectAllJoin(guest, { build: buildWith(env) });
  const demos = tempFolder(Object.fromEntries(demoSources(guest.calls, guest.policy)));
  expect((await execa("make", ["CC=gcc", "takeover", "errors"], { cwd: demos, env })).stderr).toBe("");
});

test("a program that needs the edited header's own struct gets it", async () => {
  const theirs = (text) => text.replaceAll("estimated_runtime", "budget").replace("342", "341").replace("343", "342");
  const programs = { "another field": [{ "p.c": theirs(PROGRAMS["unistd.h alone"][0]["p.c"]) }] };
  await expectAllJoin(guest, { programs, build: buildWith({ PATH: pathWithEdit(theirs(EDITS.macros)) }) });
});

test("piped input arrives, system() has dmesg, and the mapping is told", async () => {
  const result = await stfJson(["run", "p.c"], { cwd: tempFolder({ "p.c": TYPICAL }), input: "7\n" });
  expectPass(result);
  expect(result.json.programs[0].output).toEqual(TYPICAL_OUTPUT);
  expect(result.stderr).toContain("the program uses 341/342, mapped to this kernel's 451/452");
});

test("with no libc for an old kernel, the suite passes without the demos, and says so", async () => {
  const bin = tempFolder();
  for (const name of ["gcc", "as", "ld", "qemu-system-i386"]) symlinkSync(which(name), join(bin, name));
  vi.stubEnv("PATH", bin);
  const told = [];
  const work = { ...workspace(tempFolder()), journal: new Journal({ write: (text) => told.push(text) }) };
  const bzImage = { ...guest.bzImage, kernel: { ...guest.bzImage.kernel, predatesGlibc: true } };
  const { verdicts } = await runSuite({ ...guest, bzImage, work }, false);
  expect(verdicts.filter(({ name, status }) => status !== "passed" || name.startsWith("demo/"))).toEqual([]);
  expect(told.join("")).toMatch(/The demos are left out: .* there is no apt-get\. Give --image/);
});
