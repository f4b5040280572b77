// "stf grade --policy" on stf's own kernel for each policy, and on that kernel with one fault planted.
import { describe, expect, test } from "vitest";
import { alteredKernel, rightKernel } from "../booted/support.js";
import { stfJson } from "../support/cli.js";
import { OTHER_POLICIES } from "../support/policies.js";
import { expectOnly } from "./grades.js";

const REVERSED = ["task.c", "return STF_POLICY_SIGN *", "return -STF_POLICY_SIGN *"];

/** For each policy: the requirement that a fault must fail, words of its explanation, and the fault. */
const FAULTS = {
  rm: [
    ["order", "greatest score", REVERSED],
    ["runtime-exhausted", "wall time", ["account.c", "t->used += passed;", "t->used = s->now - t->called;"]],
  ],
  ltf: [
    ["order", "greatest score", REVERSED],
    ["cannot-finish", '"cannot-finish"', ["account.c", "if (STF_POLICY_TIME_LIMIT &&", "if (0 &&"]],
  ],
  "two-deadlines": [
    ["order", "least score", REVERSED],
    ["get_scheduling_score", "worked out once", ["calls.c", "stf_now_ms(&rq->stf) - t->called_ms", "0"]],
  ],
  groups: [
    [
      "order",
      "as equals",
      ["share.c", "return a->params.arg[STF_POLICY_GROUP] ==", "return 1 || a->params.arg[STF_POLICY_GROUP] =="],
    ],
    ["errors", "is always true", ["calls.c", "if (!stf_policy_valid(&view))", "if (0)"]],
  ],
  // A file of the user's own, whose tasks leave the policy.
  levels: [
    ["left", 'nothing checks for "left"', ["task.c", "return stf_policy_verdict(&view);", "return STF_VERDICT_ALIVE;"]],
  ],
};

describe.each(Object.entries(FAULTS))("%s", (name, faults) => {
  const policy = OTHER_POLICIES[name];
  const graded = async (bzImage) => (await stfJson(["grade", bzImage, "--policy", policy])).json.kernels[0];

  test("passes stf's own kernel, without a remark", async () => {
    const { requirements } = await graded(await rightKernel("--policy", policy));
    expect(requirements.filter(({ result, note }) => result !== "pass" || note)).toEqual([]);
    expect(requirements.map((mark) => mark.name)).toEqual(
      expect.arrayContaining(["priority", "order", "no-starvation"]),
    );
  });

  for (const [row, words, edit] of faults) {
    test(`fails only ${row} of a kernel with that fault`, async () => {
      const { seen, cause, repeat } = expectOnly(await graded(await alteredKernel([edit], "fast", policy)), row);
      expect(`${seen} ${cause}`).toContain(words);
      expect(repeat).toContain(`--policy ${policy}`);
    });
  }
});
