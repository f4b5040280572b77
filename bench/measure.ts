// measure model EVENTS | verifier LOG: does one thing in a process of its own, and prints its time and peak memory.

import { keepHeapSmall } from "../src/host/heap.ts";
import { simulate } from "../src/judge/model/model.ts";
import { allPassed } from "../src/judge/verdict.ts";
import { verifyLog } from "../src/judge/verify/log.ts";
import { builtInPolicy, type Policy } from "../src/policy/policy.ts";
import { readLines } from "../src/spec/text.ts";
import { tiedScenario } from "./synthetic-log.ts";

const [what, input = ""] = process.argv.slice(2);
const policy = builtInPolicy("stf") as Policy;
const began = performance.now();
if (what === "model") {
  simulate(tiedScenario(Number(input)), policy);
} else {
  keepHeapSmall();
  const { verdicts } = await verifyLog(readLines(input), { file: input, policyFor: async () => policy, timed: true });
  if (!allPassed(verdicts)) throw new Error(`the log did not pass: ${JSON.stringify(verdicts[0]?.findings)}`);
}
const seconds = (performance.now() - began) / 1000;
console.log(JSON.stringify({ seconds, megabytes: (process.resourceUsage().maxRSS * 1024) / 1e6 }));
