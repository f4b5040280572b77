import { join, resolve } from "node:path";
import { UserError } from "../../host/errors.ts";
import { cacheKey, withScratch } from "../../host/files.ts";
import { keepHeapSmall } from "../../host/heap.ts";
import { packageVersion } from "../../host/package.ts";
import { printable, suggest } from "../../host/words.ts";
import { type Row, rowsOf } from "../../judge/grade/grade.ts";
import { gradesCsv } from "../../present/grade-csv.ts";
import { describeProof } from "../../present/grade-proof.ts";
import { printJson } from "../../present/json.ts";
import { classPage } from "../../present/page/class.ts";
import { describeGrades } from "../../present/terminal/grades.ts";
import { NO_IMAGE } from "../../spec/settings.ts";
import { readWeights } from "../../spec/weights.ts";
import { flagWords } from "../flags.ts";
import type { Invocation } from "../invocation.ts";
import { compiledPolicy } from "../steps/build.ts";
import { openGuest } from "../steps/guest.ts";
import { showError } from "../steps/show-error.ts";
import { gradeClass, type Marking } from "./class.ts";
import { findHandIns } from "./hand-ins.ts";
import { checkCsvPlace, Outputs } from "./outputs.ts";
import { loadRubric } from "./rubric.ts";
import { needsBuilding } from "./tree.ts";

interface GradeFlags {
  csv?: string | true;
  only?: string[];
  requireGuard?: boolean;
  semicolons?: boolean;
  weights?: string;
}

export default async function grade({ args, flags, typed, work }: Invocation<GradeFlags>): Promise<boolean> {
  const { csv, json, calls, timeout, requireGuard = false, semicolons = false } = flags;
  if (csv === true && json) throw new UserError("--csv and --json both want standard output", "Give --csv a file.");
  if (semicolons && !csv) throw new UserError("--semicolons is about the CSV", "Give --csv too.");
  if (typeof csv === "string") checkCsvPlace(csv);
  const { policy, generated } = await compiledPolicy(typed.policy, work.folder);
  const rubric = await loadRubric(policy, requireGuard, work);
  keepHeapSmall();
  const { proof } = rubric;
  const rows = chosenRows(rowsOf(rubric), flags.only);
  const names = rowsOf(rubric).map(({ name }) => name);
  const weights = flags.weights ? readWeights(flags.weights, names) : undefined;

  if (csv === true) work.journal.note(describeProof(proof));

  const tree = args.length === 1 && args.find(needsBuilding);
  const { config, course, toolchain, anyCompiler } = typed;
  const again = [
    ...flagWords({ policy: typed.policy, calls: calls && { set: calls.set, get: calls.get }, timeout, requireGuard }),
    ...(tree ? flagWords({ config, course, toolchain, anyCompiler }) : []),
  ];
  const run = cacheKey(
    JSON.stringify([packageVersion(), policy.source, rubric.cases, rows, again, [...(weights ?? [])]]),
  );
  const out = resolve(
    flags.out ?? join(work.folder, "runs", `grade-${cacheKey(run, ...args.map((arg) => resolve(arg)))}`),
  );
  const asItIs = { ...flags, policy: typed.policy, kernel: undefined, asIs: true, image: NO_IMAGE };
  const built = tree ? await openGuest({ ...asItIs, source: tree }, work) : undefined;
  const grader = { calls: calls ?? built?.calls, abi: generated.abi, policy, rubric, timeout, work };
  const outputs = new Outputs(out, work);
  const marking: Marking = { grader, rows, weights, again, out, outputs, run };
  const grades = await withScratch(work.folder, async (scratch) => {
    const handIns = tree
      ? [{ file: tree, name: tree, owner: tree, kernel: built?.bzImage.path }]
      : await findHandIns(args, { scratch, work, skip: out });
    return gradeClass(handIns, marking, (done) => {
      // A class takes minutes, and Ctrl-C must not lose the marks so far.
      if (typeof csv === "string") outputs.write(csv, gradesCsv(done, rows, { semicolons, bom: true }));
      outputs.write(join(out, "index.html"), classPage(done, rows, handIns.length, proof));
    });
  });

  const ok = grades.every((each) => each.ok);
  const report = (grades.length === 1 && grades[0]?.report) || join(out, "index.html");
  const unwritten = outputs.failure();
  if (json)
    printJson({
      ok,
      report,
      kernels: grades,
      rubric: proof,
      ...(unwritten && { error: unwritten.message, fix: unwritten.fix }),
    });
  // Programs read standard output, and would take a byte-order mark for a part of the first heading.
  else if (csv === true) process.stdout.write(gradesCsv(grades, rows, { semicolons, bom: semicolons }));
  else work.journal.tell(`\n${describeGrades(grades, rows)}\n${describeProof(proof)}\nReport: ${printable(report)}`);
  if (unwritten) process.exitCode = showError(unwritten, {}, work.journal);
  return ok;
}

function chosenRows(rows: Row[], only: string[] | undefined): Row[] {
  const names = rows.map(({ name }) => name);
  const asked = only?.flatMap((each) => each.split(",")).map((each) => each.trim()) ?? names;
  const unknown = asked.find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new UserError(`there is no requirement "${printable(unknown)}"`, suggest(unknown, names));
  return rows.filter(({ name, partOf = name }) => asked.includes(name) || asked.includes(partOf));
}
