// Grading a class in which every tenth kernel hangs. STF_BENCH_CLASS gives it another size than 100.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { create } from "tar";
import { chooseKernel } from "../src/commands/steps/build.ts";
import { writeWhole } from "../src/host/files.ts";
import { Journal } from "../src/host/journal.ts";
import { shipped } from "../src/host/package.ts";
import { openWorkspace, type Workspace } from "../src/host/workspace.ts";
import type { Grade } from "../src/judge/grade/grade.ts";
import { type BuildOrder, buildKernel } from "../src/kernel/build/build.ts";
import type { Row } from "./row.ts";

const SIZE = Number(process.env.STF_BENCH_CLASS) || 100;
const SMALL = Math.ceil(SIZE / 10);
const PEAK = `data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))`;

/** It spins with interrupts off wherever it would kill a task, which it does in five of the grader's jobs. */
const hangAtEachKill: BuildOrder["alter"] = (changes) => {
  const [file, kill] = ["kernel/stf/account.c", "\tt->state = STF_DYING;"];
  const text = changes.get(file)?.after ?? "";
  if (!text.includes(kill)) throw new Error(`${file} no longer has "${kill}"`);
  changes.set(file, {
    before: undefined,
    after: text.replace(kill, `\twhile (t->state == STF_LIVE)\n\t\tcpu_relax();\n${kill}`),
  });
};

export async function gradingRows(scratch: string): Promise<Row[]> {
  const work = openWorkspace({
    folder: process.env.STF_WORK || join(scratch, "work"),
    journal: new Journal(process.stderr),
  });
  const chosen = await chooseKernel({ kernel: "6.1" }, work);
  const right = await buildKernel({ ...chosen, profile: "fast" }, work);
  const hanging = await buildKernel({ ...chosen, profile: "fast", alter: hangAtEachKill }, work);
  const kernels = Array.from({ length: SIZE }, (_, index) => (index % 10 === 0 ? hanging : right).bzImage);
  const few = await gradeClass(kernels.slice(0, SMALL), join(scratch, "few"), work);
  const all = await gradeClass(kernels, join(scratch, "all"), work);
  return [
    {
      measure: `Grading ${SIZE} hand-ins, ${SMALL} of which hang`,
      unit: "s",
      ours: all.seconds,
      baseline: all.guestSeconds,
      against: "their guest time",
      most: 1 / 25,
    },
    {
      measure: "Its peak memory",
      unit: "MB",
      ours: all.megabytes,
      baseline: few.megabytes,
      against: `for ${SMALL} hand-ins`,
      most: 1.25,
    },
  ];
}

/** Each hand-in is a tar.gz, and no two hold the same bytes. */
async function gradeClass(
  kernels: string[],
  cwd: string,
  work: Workspace,
): Promise<Record<"seconds" | "guestSeconds" | "megabytes", number>> {
  for (const [index, kernel] of kernels.entries()) {
    const file = join(cwd, "class", `${String(index).padStart(4, "0")}.tar.gz`);
    writeWhole(join(cwd, "bzImage"), Buffer.concat([readFileSync(kernel), Buffer.from(String(index))]));
    writeWhole(file, "");
    create({ cwd, file, gzip: true, sync: true }, ["bzImage"]);
  }
  const args = [
    "--import",
    PEAK,
    shipped("bin/stf.js"),
    "grade",
    "class",
    "--json",
    "--out",
    "pages",
    "--csv",
    "marks.csv",
    "--work",
    work.folder,
  ];
  const { stdout, stderr, durationMs } = await execa(process.execPath, args, { cwd, reject: false });
  const grades = (JSON.parse(stdout) as { kernels: Grade[] }).kernels;
  const failed = grades.map(({ ok, requirements }) =>
    ok ? "ok" : requirements.flatMap(({ name, result }) => (result === "fail" ? name : [])).join(),
  );
  if (failed.join() !== kernels.map((_, index) => (index % 10 === 0 ? "stable" : "ok")).join())
    throw new Error(`the class was not graded as planned: ${failed.join(" ")}`);
  return {
    seconds: durationMs / 1000,
    guestSeconds: grades.reduce((sum, { guestMs }) => sum + guestMs, 0) / 1000,
    megabytes: (Number(/^peak (\d+)/m.exec(stderr)?.[1]) * 1024) / 1e6,
  };
}
