import { cpSync, readdirSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { execa } from "execa";
import { beforeAll, expect, test } from "vitest";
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

async function packed() {
  const folder = tempFolder();
  await execa("npm", ["pack", "--pack-destination", folder], { cwd: ROOT });
  return join(folder, readdirSync(folder)[0]);
}

test.each([
  ["npm pack", packed],
  ["a git URL", () => `git+file://${repository}`],
])("installed from %s, stf does the main job and writes nothing into its own folder", async (_, from) => {
  const cwd = tempFolder({ "package.json": "{}", "mine.ts": POLICY });
  await execa("npm", ["install", "--no-audit", "--no-fund", "--prefer-offline", await from()], { cwd });
  const home = join(cwd, "node_modules");
  const state = () => filesBelow(home).map((file) => `${file} ${statSync(join(home, file)).mtimeMs}`);
  const before = state();
  const stf = (...args) => execa(join(home, ".bin/stf"), args, { cwd, reject: false, env: { STF_WORK: WORK } });

  const result = await stf("test");
  expectPass(result);
  expect(result.stdout).toMatch(/^\d\d passed, 0 failed$/m);
  expectPass(await stf("test", "order", "--policy", "mine.ts"));
  expectPass(await stf("patch", "--check"));
  expect(state()).toEqual(before);
});
