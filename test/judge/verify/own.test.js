import { expect, test } from "vitest";
import { neverCalled } from "../../../src/judge/verify/own.ts";
import { standardPolicy } from "../../../src/policy/policy.ts";
import { dmesgOf, doctored, HANDOUT, ownRun, verdictsOf } from "../logs.js";

/** The policy kills pid 18 at 10 s and pid 17 at 15 s. */
const KILLS = dmesgOf(HANDOUT);
const EXITS = doctored(KILLS, [/(pid 17 \(P0\)) is killed, runtime exhausted/, "$1 exits"]);

test.each([
  ["returns 0 after the policy killed its children", ["status 0", "ended 16 at 15000200"], KILLS],
  ["is killed by the policy", ["status 9", "ended 17 at 15000200"], KILLS],
  ["dies with a thread that the policy killed", ["status 9", "ended 16 at 15090000"], KILLS],
  ["is killed, in a log that does not give its pid", ["status 9"], KILLS],
])("a program passes that %s", async (_, record, dmesg) => {
  expect(await verdictsOf(ownRun(record, dmesg))).toMatchObject([{ status: "passed", findings: [] }]);
});

test.each([
  ["segfaults", ["status 139"], KILLS, "was ended by signal 11 (SIGSEGV)"],
  ["returns 3", ["status 768"], KILLS, "exited with status 3"],
  ["kills itself", ["status 9", "ended 17 at 15000200"], EXITS, "no kill by the policy"],
  ["is killed long after its children", ["status 9", "ended 16 at 20000000"], KILLS, "no kill by the policy"],
  ["runs into its limit", ["cut"], KILLS, "time limit of 60 s"],
  ["leaves a child running", ["status 0", "cut"], KILLS, "--limit"],
  ["never calls", ["status 0"], "", "no task joined the policy: set_task_params was never called"],
  ["is refused", ["status 0"], "<7>set_task_params: called by pid 17\n", "refused each call"],
])("a program fails that %s", async (_, record, dmesg, words) => {
  expect(await verdictsOf(ownRun(record, dmesg))).toMatchObject([
    { status: "failed", findings: [{ check: "program", message: expect.stringContaining(words) }] },
  ]);
});

test("a refused call is not blamed on the calls' numbers", async () => {
  const [[silent], [refused]] = await Promise.all(
    ["", "<7>set_task_params: called by pid 17\n"].map((dmesg) => verdictsOf(ownRun(["status 0"], dmesg))),
  );
  expect([silent, refused].map((verdict) => neverCalled(verdict, standardPolicy()))).toEqual([true, false]);
});
