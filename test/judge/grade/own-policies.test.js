// Policies that use the rest of the language. A run of the reference model stands in for the guest's record.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { loadRubric } from "../../../src/commands/grade/rubric.ts";
import { judgeRows } from "../../../src/judge/grade/grade.ts";
import { GuestRecord } from "../../../src/judge/log/guest-record.ts";
import { simulate } from "../../../src/judge/model/model.ts";
import { verdictWithout } from "../../../src/policy/mutate.ts";
import { loadPolicy } from "../../../src/policy/policy.ts";
import { tempFolder } from "../../support/cli.js";
import { OTHER_POLICIES } from "../../support/policies.js";
import { WORK } from "../../support/work.js";
import { workspace } from "../../support/workspace.js";

function recordOf({ scenario, limitMs }, policy, machine) {
  const record = new GuestRecord();
  const { tasks, slices } = simulate({ ...scenario, ...machine, durationMs: limitMs }, policy);
  for (const slice of slices) (slice.task < 0 ? record.background : record.task(slice.task).runs).push(slice);
  for (const [index, { start, end, cpu, outcome }] of tasks.entries()) {
    const task = Object.assign(record.task(index), { calledAt: start, sleeps: [] });
    let spun = 0;
    for (const { kind, ms } of scenario.tasks[index].steps) {
      let left = spun;
      const last = task.runs.find((run) => {
        left -= run.to - run.from;
        return left <= 0;
      });
      const from = spun ? last && last.to + left : start;
      if (kind === "sleep" && from !== undefined) task.sleeps.push({ from, to: from + ms * 1000 });
      if (kind === "spin") spun += ms * 1000;
    }
    // One that has left goes on with an ordinary task's share.
    if (outcome === "left")
      for (let at = end; at < limitMs * 1000; at += 80_000) task.runs.push({ from: at, to: at + 10_000 });
    else if (outcome !== "unfinished") task.death = { at: end, cpu, status: outcome === "exited" ? 0 : 9 };
  }
  // A spinner does not see its last stride.
  for (const run of slices) if (run.to - run.from > 25_000) run.to -= 5000;
  return record;
}

/** The requirements with scenarios that a kernel which behaves as `actual` does not pass. */
function unmet(rubric, actual, machine = {}) {
  const evidence = rubric.cases.map((each) => {
    const job = { kind: "scenario", name: each.scenario.name, ...each };
    return [job.name, { job, record: recordOf(each, actual, machine) }];
  });
  const [jobs, judge] = [new Map(evidence), judgeRows(rubric, new Map(evidence))];
  return rubric.requirements
    .filter(({ name, needs }) => name !== "no-starvation" && needs.every((job) => jobs.has(job)))
    .map(({ name }) => ({ name, ...judge(name) }))
    .filter(({ result }) => result !== "pass");
}

const ENDS = { levels: ["left"], aging: ["starved", "left"], hogs: ["hog", "done"] };

describe.each(Object.entries(ENDS))("%s", (name, ends) => {
  const loaded = async () => {
    const policy = await loadPolicy(OTHER_POLICIES[name], WORK);
    return { policy, rubric: await loadRubric(policy, false, workspace()) };
  };

  test.each([{ quantumMs: 1 }, { quantumMs: 200, reserveMs: 50 }])("passes its own model with %o", async (machine) => {
    const { policy, rubric } = await loaded();
    expect(unmet(rubric, policy, machine)).toEqual([]);
  });

  test.each(ends)("fails only %s of a kernel that lacks it", async (end) => {
    const { policy, rubric } = await loaded();
    const verdict = verdictWithout(policy, end);
    const failed = unmet(rubric, { ...policy, verdict, ends: { ...policy.ends, timeLimit: -1 } }).filter(
      ({ result }) => result === "fail",
    );
    expect(failed).toMatchObject([{ name: end, cause: `nothing checks for "${end}", or mixed units put it far off` }]);
  });
});

test.each([
  ["export const order = { turns: false };", "order"],
  [
    "export const order = { turns: true };\nexport const results = { get_due: (task) => task.absoluteDeadline };",
    "get_due",
  ],
])("what cannot be judged of %j is named", async (source, name) => {
  const policy = await loadPolicy(join(tempFolder({ "mine.ts": source }), "mine.ts"), WORK);
  expect((await loadRubric(policy, false, workspace())).proof.omitted).toEqual([name]);
});

test("what no case shows is named", async () => {
  const { proof } = await loadRubric(await loadPolicy(OTHER_POLICIES.hogs, WORK), false, workspace());
  expect(proof.omitted).toContain("priority");
});
