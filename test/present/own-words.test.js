// Under another policy, the output does not speak of Shortest Task First's order and kills.
import { expect, test } from "vitest";
import { createProgram } from "../../src/commands/program.ts";
import { Journal } from "../../src/host/journal.ts";
import { CHECKS } from "../../src/judge/checks.ts";
import { ownClaims } from "../../src/judge/claims.ts";
import { JobVerifier } from "../../src/judge/verify/job.ts";
import { builtInPolicy } from "../../src/policy/policy.ts";
import { reportPage } from "../../src/present/page/page.ts";
import { runSections } from "../../src/present/page/report.ts";
import { timelineKey } from "../../src/present/terminal/timeline.ts";
import { describeRun } from "../../src/present/terminal/verdicts.ts";

test("the checks claim what the policy says", () => {
  const groups = builtInPolicy("groups");
  const policy = { ...groups, order: { ...groups.order, shareBy: -1, first: "greatest", turns: true } };
  const verdicts = [new JobVerifier(undefined, policy, true).finish("dmesg")].map((each) => ({
    ...each,
    checks: Object.keys(CHECKS),
  }));
  for (const shown of [describeRun(verdicts, false), reportPage("", runSections({ verdicts, policy }))]) {
    for (const words of ["the greatest S", "a greater S", "take turns", "U is the CPU time"])
      expect(shown).toContain(words);
    expect(shown).not.toMatch(/least S|lesser S|R is T|D and R|at its deadline|runtime is used up/);
  }
});

test("Shortest Task First keeps its own claims", () => {
  const claims = Object.entries(ownClaims(builtInPolicy("stf")));
  expect(claims).toEqual(["least-slack", "global-order", "preemption"].map((check) => [check, CHECKS[check].claim]));
});

test.each([
  [["left"], "o exits or leaves"],
  [["runtime-exhausted", "too-old"], "x runtime exhausted  ! too old  o exits"],
])("the timeline's key names only the kills in %s", (outcomes, marks) => {
  const key = timelineKey([{ tasks: outcomes.map((outcome) => ({ outcome })) }]);
  expect(key).toBe(`█ runs  ▒ shares  · waits or sleeps  ${marks}  r refused`);
});

test("compare's help names every shipped policy, and its default", () => {
  const compare = createProgram(new Journal(process.stderr)).commands.find((each) => each.name() === "compare");
  const { description } = compare.options.find(({ long }) => long === "--policy");
  expect(description).toMatch(/two-deadlines, groups.*default: stf,llf,edf,lrt/);
});
