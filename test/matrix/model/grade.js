// Grades a kernel of the matrix with the model in QEMU's place.

import { examineWith } from "../../../src/commands/grade/examine.ts";
import { loadRubric } from "../../../src/commands/grade/rubric.ts";
import { markOf, rowsOf } from "../../../src/judge/grade/grade.ts";
import { builtInPolicy } from "../../../src/policy/policy.ts";
import { workspace } from "../../support/workspace.js";
import { CALLS, modelRecord } from "./run.js";

/** The results of `kernels`, which all have this policy. */
export async function gradeModelled(policyName, kernels) {
  const policy = builtInPolicy(policyName);
  const rubric = await loadRubric(policy, false, workspace());
  const rows = rowsOf(rubric);
  const results = [];
  for (const kernel of kernels) {
    const run = async (calls, jobs) => jobs.map((job) => modelRecord(kernel.switches, calls, job));
    const { judge } = await examineWith(run, [CALLS], rubric, rows);
    results.push({ kernel, requirements: rows.map((row) => markOf(row, judge(row.name), "")) });
  }
  return results;
}
