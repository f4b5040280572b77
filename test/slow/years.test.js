// The policies of other years, each in a booted kernel.
import { describe, expect, test } from "vitest";
import { expectPass } from "../booted/support.js";
import { stfJson } from "../support/cli.js";
import { OTHER_POLICIES } from "../support/policies.js";
import { expectGroupShares, expectTextbook, expectYearCases, yearCases } from "../support/years.js";

async function booted(kernel, policy, ...files) {
  const result = await stfJson(["test", ...files, "--kernel", kernel, "--policy", OTHER_POLICIES[policy]]);
  expectPass(result);
  return result.json;
}

describe.each(["6.1", "6.12"])("on Linux %s", (kernel) => {
  test.each(["ltf", "two-deadlines"])("%s gives the expected results", async (policy) => {
    expectYearCases(await booted(kernel, policy, ...yearCases(policy)), policy);
  });

  test("groups share equally, and then their tasks do", async () => {
    expectGroupShares((await booted(kernel, "groups", "group-shares")).scenarios[0]);
  });

  test("rm gives the textbook's results", async () => {
    expectTextbook((await booted(kernel, "rm", "textbook-pair", "textbook-four")).scenarios);
  });
});

test.each(["ltf", "two-deadlines", "groups", "levels"])(
  "%s passes the suite, with the probes of its own calls",
  async (policy) => {
    const { programs } = await booted("6.1", policy);
    expect(programs.map(({ name }) => name)).toEqual(
      expect.arrayContaining(["probe/arguments", "probe/members", "probe/changes", "probe/times"]),
    );
  },
);
