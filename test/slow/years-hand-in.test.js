// The hand-in, a student's program and --as-is under the policies of other years, on Linux 6.1.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { openGuest } from "../../src/commands/steps/guest.ts";
import { runAndJudge } from "../../src/commands/steps/run.ts";
import { demoPrograms } from "../../src/guest/programs/user-programs.ts";
import { expectPass } from "../booted/support.js";
import { stf, stfJson, tempFolder } from "../support/cli.js";
import { workspace } from "../support/workspace.js";
import { expectYearCases, yearCases } from "../support/years.js";

const cwd = tempFolder({
  "p.c": `#include <stdio.h>
#include "d_params.h"
int main(void)
{
	struct d_params p;
	syscall(342, 1, 3, 500);
	get_scheduling_params(&p);
	sleep(2);
	printf("%ld %ld\\n", p.computation_time, ((long)syscall(344) + 5) / 10);
	return 0;
}
`,
});
const kernelOf = (policy) => ["--bzimage", join(cwd, policy, "bzImage"), "--policy", policy];

test.each([
  ["rm", "Rate Monotonic"],
  ["ltf", "Least Tolerance First"],
  ["two-deadlines", "Two deadlines"],
  ["groups", "Group Fairness"],
])("the hand-in of %s has demos that its Makefile builds, and that run on its bzImage", async (policy, title) => {
  const flags = ["--kernel", "6.1", "--policy", policy, "--name", "A Student", "--id", "1234"];
  expectPass(await stf(["submit", ...flags, "--out", `${policy}.tar.gz`], { cwd }));
  const demos = join(cwd, policy, "demos");
  expect((await execa("make", ["LDFLAGS=-m32 -static -s"], { cwd: demos })).stderr).toBe("");

  const guest = await openGuest({ bzimage: join(cwd, policy, "bzImage"), policy }, workspace());
  const { jobs } = await demoPrograms(guest);
  const names = jobs.map(({ name }) => name.slice("demo/".length));
  expect(names).toEqual(expect.arrayContaining(["params", "order", "errors"]));
  const files = new Map(names.map((name) => [`stf/${name}`, readFileSync(join(demos, name))]));
  const { verdicts } = await runAndJudge({ ...guest, files }, jobs);
  expect(verdicts.map(({ status, findings }) => [status, findings])).toEqual(names.map(() => ["passed", []]));

  const readme = readFileSync(join(cwd, policy, "README"), "utf8");
  for (const part of [`Assignment 4: ${title}\n`, guest.policy.calls.get, "C starts to spin", `--policy ${policy}`])
    expect(readme).toContain(part);
  expect(readme).not.toMatch(/\.\/handout|^ +handout /m);
});

test("a student's program reaches all three calls", async () => {
  const result = await stfJson(["run", "p.c", ...kernelOf("two-deadlines")], { cwd });
  expectPass(result);
  expect(result.json.programs[0].output).toEqual(["500 5"]);
});

test("--as-is judges by the policy's ends", async () => {
  const result = await stfJson(["test", ...yearCases("ltf"), "--as-is", ...kernelOf("ltf")]);
  expectPass(result);
  expectYearCases(result.json, "ltf");
});
