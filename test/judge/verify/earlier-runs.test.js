// Probes and demos in runs that an earlier stf saved: they still pass, and each part of them is still looked at.
import { expect, test } from "vitest";
import { doctored, EARLIER, verdictsOf } from "../logs.js";

test.each(Object.entries(EARLIER))("a saved run of %s passes whole", async (_, log) => {
  const verdicts = await verdictsOf(log);
  expect(verdicts).toHaveLength(11);
  expect(verdicts.filter(({ status }) => status !== "passed")).toEqual([]);
});

test.each([
  ["stf", "probe/calls", "zero-runtime -22", "zero-runtime 0"],
  ["stf", "probe/calls", "second-call 0 1680", "second-call 9 1000"],
  ["stf", "probe/family", "exec-params 0 6 700", "exec-params 0 0 0"],
  ["stf", "probe/changes", "boosted 9 51", "boosted 9 71"],
  ["stf", "probe/changes", "stopped 9 1000", "stopped 9 1010"],
  ["stf", "demo/params", "ms] R=1500ms S=3500ms", "ms] R=1500ms S=3600ms"],
  ["stf", "demo/order", "703 ms] B was killed", "853 ms] B was killed"],
  ["stf", "demo/handout", "so S=15000ms", "so S=25000ms"],
  ["stf", "demo/starvation", "gets 4%", "gets 1%"],
  ["stf", "demo/errors", "(5, 0): EINVAL", "(5, 0): accepted"],
  ["ltf", "probe/arguments", "get-null -22", "get-null 0"],
  ["ltf", "probe/members", "after-nice 7", "after-nice 0"],
  ["ltf", "demo/params", "spun for 1600ms", "spun for 1000ms"],
  ["ltf", "demo/order", "C exited after 6", "C exited after 7"],
])("under %s, %s fails without %j", async (policy, job, from, to) => {
  const [header, ...jobs] = EARLIER[policy].split(/^(?=stf-job: )/m);
  const log = header.replace('"jobs":11', '"jobs":1') + jobs.find((text) => text.includes(`"name":"${job}"`));
  expect(await verdictsOf(doctored(log, [from, to]))).toMatchObject([{ name: job, status: "failed" }]);
});
