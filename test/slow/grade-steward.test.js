// The grader against test/students/steward. "npm run test:students" tries it under every policy that it has.
import { readFileSync } from "node:fs";
import { beforeAll } from "vitest";
import { gradeBooted } from "../matrix/booted.js";
import { testGrader } from "../matrix/grading.js";
import { stamp } from "../students/steward/solution.js";
import { studentKernel } from "../students/tree.js";

const FAULTS = {
  stf: ["lift-kept", "only-winner-judged", "sleeper-charged", "stale-score", "upside-down"],
  rm: ["clock-from-fork", "compare-overflow", "never-demoted", "only-winner-judged"],
  llf: ["compare-overflow", "never-demoted", "stale-score"],
  ltf: ["clock-from-fork", "divide-first", "sleeper-charged"],
  "two-deadlines": ["divide-first", "killed-at-d2", "upside-down"],
  groups: ["groups-flat", "lift-kept", "newcomer-from-zero"],
};

const kernels = Object.entries(process.env.STF_ALL_STUDENTS ? FAULTS : { groups: ["newcomer-from-zero"] }).flatMap(
  ([policy, faults]) => [undefined, ...faults].map((fault) => ({ name: fault ?? "right", policy, fault })),
);

let bzImage;
beforeAll(async () => {
  bzImage = readFileSync(await studentKernel("steward"));
});

function bytesOf({ policy, fault }) {
  const [copy, { offset, bytes }] = [Buffer.from(bzImage), stamp(policy, fault)];
  copy.set(bytes, offset);
  return copy;
}

testGrader(kernels, (policy, own) => gradeBooted(bytesOf, policy, own));
