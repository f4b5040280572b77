import { UserError } from "../host/errors.ts";
import { readIfPresent, statOf, writeWhole } from "../host/files.ts";
import { printable } from "../host/words.ts";
import type { Grade } from "../judge/grade.ts";
import { describeGrades, gradesCsv } from "../present/grades.ts";
import { printJson } from "../present/json.ts";
import { findKernels } from "./grade-hand-ins.ts";
import { gradeKernel } from "./grade-kernel.ts";
import type { Invocation } from "./invocation.ts";
import { compiledPolicy } from "./step-build.ts";

export default async function grade({ args, flags, work }: Invocation<{ csv?: string | true }>): Promise<boolean> {
  const { csv, json, calls, timeout } = flags;
  if (csv === true && json) throw new UserError("--csv and --json both want standard output", "Give --csv a file.");
  // As in "stf grade --csv a/bzImage b/bzImage".
  if (typeof csv === "string" && (statOf(csv)?.isDirectory() || readIfPresent(csv)?.includes(0)))
    throw new UserError(`--csv would replace ${csv}, which is no CSV file`, "Put --csv last, or give it a file name.");
  const files = findKernels(args, work.journal);
  const { policy, generated } = await compiledPolicy("stf", work.folder);
  const grader = { calls, abi: generated.abi, policy, timeout, work };
  const grades: Grade[] = [];
  for (const file of files) {
    grades.push(await work.journal.stage(`Grade ${printable(file)}`, () => gradeKernel(file, grader)));
    // A class takes minutes, and Ctrl-C must not lose the marks so far.
    if (typeof csv === "string") writeWhole(csv, gradesCsv(grades));
  }

  const ok = grades.every((each) => each.ok);
  if (json) printJson({ ok, kernels: grades });
  else if (csv === true) process.stdout.write(gradesCsv(grades));
  else work.journal.tell(`\n${describeGrades(grades)}`);
  return ok;
}
