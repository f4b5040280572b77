import { join } from "node:path";
import { expect, test } from "vitest";
import { tempFolder } from "../support/cli.js";
import { edited } from "../support/small-tree.js";
import { buildHarness, complaints, patchedKernel } from "./harness.js";

const SOURCE = `export const parameters = { allowance: { type: "int", unit: "ms" } };
  export const order = {};
  export const verdict = (task) => (task.used >= task.allowance ? "left" : "alive");`;
const { tree, policy } = await patchedKernel(join(tempFolder({ "leaves.ts": SOURCE }), "leaves.ts"));

const race = async (tree) => (await buildHarness({ tree, policy }, "course")).run("real_time_on_leaving", { cpus: 2 });

test("a task that makes itself real-time just as the policy lets it go stays real-time", async () => {
  const { fault, verdict } = await race(tree);
  expect(fault).toBeUndefined();
  expect(complaints(verdict)).toEqual([]);
  expect(new Set(verdict.kernel.tasks.map(({ outcome }) => outcome))).toEqual(new Set(["left"]));
});

test("it is demoted if the kernel's thread names the new policy before it has the lock", async () => {
  const { fault } = await race(edited(tree, "kernel/stf/leave.c", "(p, STF_SAME_POLICY,", "(p, SCHED_NORMAL,"));
  expect(fault).toContain("is demoted");
});
