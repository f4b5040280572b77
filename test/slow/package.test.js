import { cpSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { execa } from "execa";
import { beforeAll, describe, expect, test } from "vitest";
import { filesBelow } from "../../src/host/files.ts";
import { expectPass } from "../booted/support.js";
import { ROOT, tempFolder, WORK } from "../support/cli.js";

const POLICY = `import type { Task } from "stf/policy";
export function score(task: Task): number {
  return task.absoluteDeadline;
}
`;
const repository = tempFolder();

// A repository of the files as they are now, committed or not.
beforeAll(async () => {
  cpSync(ROOT, repository, { recursive: true, filter: (path) => !/^(node_modules|dist|\.git)$/.test(basename(path)) });
  const git = (...args) =>
    execa("git", ["-c", "user.name=stf", "-c", "user.email=stf@localhost", ...args], { cwd: repository });
  await git("init");
  await git("add", ".");
  await git("commit", "-m", "All");
});

const npm = (args, cwd) => execa("npm", [...args, "--no-audit", "--no-fund", "--prefer-offline"], { cwd });

/** A clone with no node_modules, as a new user has it. */
async function freshClone() {
  const clone = join(tempFolder(), "stf");
  await execa("git", ["clone", repository, clone]);
  return clone;
}

/** The main job, a policy of the user's and a patch, none of which may write into the installed package. */
async function expectWorks(command, home, cwd) {
  const state = () => filesBelow(home).map((file) => `${file} ${statSync(join(home, file)).mtimeMs}`);
  const before = state();
  const stf = (...args) => execa(command, args, { cwd, reject: false, env: { STF_WORK: WORK } });
  const result = await stf("test");
  expectPass(result);
  expect(result.stdout).toMatch(/^\d\d passed, 0 failed$/m);
  expectPass(await stf("test", "order", "--policy", "mine.ts"));
  expectPass(await stf("patch", "--check"));
  expect(state()).toEqual(before);
}

test("npm install -g from a git URL gives a working stf", async () => {
  const [prefix, cwd] = [tempFolder(), tempFolder({ "mine.ts": POLICY })];
  await npm(["install", "-g", "--prefix", prefix, `git+file://${repository}`], cwd);
  await expectWorks(join(prefix, "bin/stf"), join(prefix, "lib/node_modules"), cwd);
});

describe("npm pack in a fresh clone", () => {
  const cwd = tempFolder({ "package.json": '{ "type": "module" }', "mine.ts": POLICY });
  beforeAll(async () => {
    const folder = tempFolder();
    await npm(["pack", "--pack-destination", folder], await freshClone());
    await npm(["install", join(folder, readdirSync(folder)[0])], cwd);
  });

  test("gives a working stf", () => expectWorks(join(cwd, "node_modules/.bin/stf"), join(cwd, "node_modules"), cwd));

  test("gives the library, whose example runs", async () => {
    cpSync(join(ROOT, "examples/library.mjs"), join(cwd, "example.mjs"));
    const { stdout } = await execa(process.execPath, ["example.mjs"], { cwd, env: { STF_WORK: WORK } });
    expect(stdout.split("\n")).toEqual([
      "model: P0 ends at 15 s",
      "model: P1 ends at 10 s",
      "kernel: P0 ends at 15.0 s",
      "kernel: P1 ends at 10.0 s",
      "passed",
    ]);
  });

  test("gives types that accept the example and a policy, and refuse a wrong call", async () => {
    cpSync(join(ROOT, "examples/library.mjs"), join(cwd, "right.ts"));
    writeFileSync(join(cwd, "wrong.ts"), 'import { build } from "stf";\nawait build({ kernel: 6 });\n');
    const flags = [
      "--noEmit",
      "--strict",
      "--module",
      "nodenext",
      "--types",
      "node",
      "--typeRoots",
      join(ROOT, "node_modules/@types"),
    ];
    const { stdout } = await execa(join(ROOT, "node_modules/.bin/tsc"), [...flags, "right.ts", "mine.ts", "wrong.ts"], {
      cwd,
      reject: false,
    });
    expect(stdout.match(/^\S+(?=\(\d+,\d+\): error)/gm), stdout).toEqual(["wrong.ts"]);
  });
});
