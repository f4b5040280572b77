// What the terminal, the JSON and the report each say of one run.
import { expect, test } from "vitest";
import { simulate } from "../../src/judge/model/model.ts";
import { builtInPolicy } from "../../src/policy/policy.ts";
import { verdictsJson } from "../../src/present/json.ts";
import { reportPage } from "../../src/present/page/page.ts";
import { runSections } from "../../src/present/page/report.ts";
import { taskJson, taskTable } from "../../src/present/tasks.ts";
import { describeRun } from "../../src/present/terminal/verdicts.ts";
import { traceJson } from "../../src/present/trace.ts";
import { parseScenarios } from "../../src/spec/scenario/parse.ts";
import { dmesgOf, doctored, HANDOUT, runOf, verdictsOf } from "../judge/logs.js";

const policy = builtInPolicy("stf");

async function shown(log) {
  const verdicts = await verdictsOf(log);
  const sections = runSections({ verdicts, policy });
  const [json] = verdictsJson(verdicts).scenarios;
  return { text: describeRun(verdicts, false), json, page: reportPage("", sections), trace: traceJson(sections) };
}

test("a check that met no case gets no tick", async () => {
  const { text, json, page } = await shown(HANDOUT);
  expect(text).toMatch(/ runtime-kill +ok +2 .*\n.* deadline-kill +not exercised +0 /);
  expect(json.checks.filter(({ name }) => name.endsWith("-kill"))).toEqual([
    { name: "runtime-kill", rule: 5, ok: true, result: "ok", cases: 2 },
    { name: "deadline-kill", rule: 5, ok: true, result: "not-exercised", cases: 0 },
  ]);
  expect(page).toContain("✓ runtime-kill");
  expect(page).toContain("– deadline-kill (rule 5): not exercised");
});

test("two tasks with one name are told apart by pid", async () => {
  const twins = doctored(dmesgOf(HANDOUT), [/\(P[01]\)/g, "(fifteen-letters)"]);
  const { text, json, page, trace } = await shown(twins);
  expect(json.tasks).toMatchObject([17, 18].map((pid) => ({ name: "fifteen-letters", pid })));
  for (const pid of [17, 18]) {
    for (const each of [text, page, trace]) expect(each).toContain(`fifteen-letters[${pid}]`);
    for (const each of [text, page]) expect(each).toContain(`fifteen-l…[${pid}]`);
  }
  const wrong = await shown(doctored(twins, [/R=8910ms S=21.090s/g, "R=7820ms S=22.180s"]));
  expect(wrong.json.findings[0].message).toMatch(/^fifteen-letters \(pid 17\) has R=7820ms/);
  expect((await shown(HANDOUT)).text).not.toContain("P0[");
});

test("a task that a kernel refused gives its reason", async () => {
  const { text, json, page } = await shown(runOf("refused"));
  const reasons = ["the runtime T=1001ms is longer than the deadline D=1s", "the deadline D=0s is not above zero"];
  expect(json.tasks.map(({ reason }) => reason)).toEqual([...reasons, undefined]);
  for (const each of [text, page]) expect(each).toContain(`A is refused: ${reasons[0]}.`);
});

test.each([
  ["D: 3s, T: 10s", "the runtime T=10000ms is longer than the deadline D=3s"],
  ["D: 3s, T: 0", "the runtime T=0ms is not above zero"],
])("the model gives its reason to refuse %s", (values, reason) => {
  const timeline = simulate(parseScenarios(`tasks: { A: { ${values} } }`, "s.yaml")[0], policy);
  expect(taskJson(timeline.tasks[0])).toMatchObject({ outcome: "refused", reason });
  expect(taskTable(timeline)).toContain(`A is refused: ${reason}.`);
});
