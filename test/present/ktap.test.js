import { expect, test } from "vitest";
import { formatKtap } from "../../src/present/ktap.ts";
import { doctored, HANDOUT, SCENARIOS, verdictsOf } from "../judge/logs.js";

/** The results at one depth, after a check of the version line, the plan and the numbering. */
function resultsOf(lines) {
  const [version, plan, ...results] = lines.filter((line) => /^[^ #]/.test(line));
  expect([version, plan]).toEqual(["KTAP version 1", `1..${results.length}`]);
  expect(results.map((line) => /^(?:not )?ok (\d+) [^#]+(?:# SKIP not exercised)?$/.exec(line)?.[1])).toEqual(
    results.map((_, at) => `${at + 1}`),
  );
  return results;
}

function parse(ktap) {
  const jobs = ktap.split(/^(?= {2}KTAP)/m).slice(1);
  const subtests = jobs.map((job) => resultsOf(job.match(/(?<=^ {2}).*/gm)));
  return { jobs: resultsOf(ktap.split("\n")), subtests };
}

const failures = (results) => results.filter((line) => line.startsWith("not ok"));

test("each job is a test, and each check a subtest", async () => {
  const { jobs, subtests } = parse(formatKtap(await verdictsOf(SCENARIOS)));
  expect([jobs.length, jobs[0]]).toEqual([7, "ok 1 background"]);
  expect(subtests[0].join("\n")).toMatch(/^ok \d+ reserve \(rule 6\)$/m);
  expect(failures([...jobs, ...subtests.flat()])).toEqual([]);
});

test("a check that met no case is skipped", async () => {
  const ktap = formatKtap(await verdictsOf(HANDOUT));
  expect(ktap).toMatch(/^ {2}ok \d+ deadline-kill \(rule 5\) # SKIP not exercised$/m);
  expect(ktap).toMatch(/^ {2}ok \d+ runtime-kill \(rule 5\)$/m);
});

test("a broken rule fails its subtest and its job, and says why", async () => {
  const ktap = formatKtap(await verdictsOf(doctored(HANDOUT, ["S=15.000s", "S=14.000s"])));
  const { jobs, subtests } = parse(ktap);
  expect(jobs).toEqual(["not ok 1 handout-example"]);
  expect(failures(subtests[0])).toEqual([expect.stringMatching(/ slack \(rule 2\)$/)]);
  expect(ktap).toMatch(/# slack \(rule 2\) at 5.000 s: .*\n +not ok/);
});

test("an incomplete job has a failed subtest too", async () => {
  const { jobs, subtests } = parse(formatKtap(await verdictsOf(HANDOUT.slice(0, 3000))));
  expect([jobs, subtests]).toEqual([["not ok 1 handout-example"], [["not ok 1 incomplete"]]]);
});

test("a name cannot add a directive or a result", async () => {
  const [verdict] = await verdictsOf(HANDOUT.slice(0, 3000));
  expect(parse(formatKtap([{ ...verdict, name: "a # SKIP\nok 2 b" }])).jobs).toEqual(["not ok 1 a _ SKIP?ok 2 b"]);
});
