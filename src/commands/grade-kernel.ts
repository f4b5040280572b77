// Grades one kernel from outside.

import { probeJob } from "../guest/jobs.ts";
import { type Guest, runJobs } from "../guest/run-jobs.ts";
import { explain } from "../host/errors.ts";
import { shipped } from "../host/package.ts";
import { type Grade, type Mark, REQUIREMENTS, ROWS } from "../judge/grade.ts";
import { fitOf } from "../judge/grade-calls.ts";
import { type Evidence, readEvidence } from "../judge/grade-evidence.ts";
import type { Judgement } from "../judge/grade-requirement.ts";
import { openBzImage } from "../kernel/bzimage.ts";
import type { Kernel } from "../kernel/description.ts";
import type { Calls, Job, ScenarioJob } from "../spec/job.ts";
import { loadScenarios } from "../spec/scenario-load.ts";

export type Grader = Omit<Guest, "bzImage" | "calls"> & { calls: Calls | undefined };

/** Long enough for every scenario, under a guard that gives ordinary tasks half of the CPU. */
const LIMIT_MS = 15_000;

/** A file that is no kernel, or that QEMU refuses, gets a grade too: one bad hand-in must not stop the others. */
export async function gradeKernel(file: string, grader: Grader): Promise<Grade> {
  const marks = new Map<string, Judgement>();
  const found: Pick<Grade, "kernel" | "calls"> = {};
  try {
    await examine(file, grader, marks, found);
  } catch (error) {
    const known = explain(error);
    if (!known?.message.includes(file) && !known?.message.includes("start QEMU")) throw error;
    marks.set("boots", { fault: known.message });
  }
  const requirements = ROWS.map(({ name }): Mark => {
    const judgement = marks.get(name);
    if (!judgement) return { name, result: marks.has(name) ? "pass" : "not-run" };
    return "fault" in judgement
      ? { name, result: "fail", note: judgement.fault }
      : { name, result: "pass", note: judgement.remark };
  });
  const passed = requirements.filter(({ result }) => result === "pass").length;
  return { file, ok: passed === ROWS.length, ...found, passed, requirements };
}

async function examine(
  file: string,
  grader: Grader,
  marks: Map<string, Judgement>,
  found: Pick<Grade, "kernel" | "calls">,
): Promise<void> {
  const bzImage = openBzImage(file);
  found.kernel = bzImage.release;
  const gather = async (calls: Calls, jobs: Job[]): Promise<Evidence[]> =>
    (await runJobs({ ...grader, bzImage, calls }, jobs)).map(readEvidence);

  const candidates = grader.calls ? [grader.calls] : usualNumbers(bzImage.kernel);
  const finds = await gather(
    candidates[0] as Calls,
    candidates.map((calls) => probeJob("find", calls)),
  );
  const booted = finds.some(({ record }) => record.began);
  marks.set("boots", booted ? undefined : { fault: finds[0]?.stop ?? "" });
  if (!booted) return;
  const fits = finds.map(({ record }) => fitOf(record));
  const best = fits.indexOf(Math.max(...fits));
  const [calls, find] = [candidates[best] as Calls, finds[best] as Evidence];
  if (fits[best] === 0 && !grader.calls) {
    const tried = candidates.map(({ set, get }) => `${set}/${get}`).join(", ");
    const stop = finds.find((each) => each.stop)?.stop;
    marks.set("calls", { fault: stop ?? `the calls do not answer at ${tried}; give their numbers with --calls` });
    if (stop) marks.set("stable", { fault: stop });
    return;
  }
  found.calls = calls;

  const jobs = [...["calls", "family", "sharing"].map((name) => probeJob(name, calls)), ...gradingJobs()];
  const results = await gather(calls, jobs);
  const evidence = new Map(jobs.map(({ name }, index) => [name, results[index] as Evidence])).set("probe/find", find);
  for (const { name, needs, judge } of REQUIREMENTS) {
    const seen = needs.map((job) => evidence.get(job) as Evidence);
    const stop = seen.find((each) => each.stop)?.stop;
    marks.set(name, stop ? { fault: stop } : judge(...seen.map(({ record }) => record)));
  }
  const [job, trouble] = [...evidence].find(([, { stop, warning }]) => stop ?? warning) ?? [];
  marks.set("stable", trouble && { fault: `in ${job}: ${trouble.stop ?? trouble.warning}` });
}

/** The course's two pairs, then each with the getter first. The first wins a tie, so dummy_sys is not taken for a faulty getter. */
function usualNumbers(kernel: Kernel): Calls[] {
  const pairs = [341, 342].map((set) => ({ set, get: set + 1 }));
  const course = [...pairs, ...pairs.map(({ set, get }) => ({ set: get, get: set }))];
  return kernel.course ? course : [kernel.calls, ...course];
}

function gradingJobs(): ScenarioJob[] {
  return loadScenarios([shipped("qemu/grading")]).map((scenario) => ({
    kind: "scenario",
    name: scenario.name,
    scenario,
    endMs: scenario.tasks.reduce((sum, task) => sum + task.runtimeMs, 0),
    limitMs: LIMIT_MS,
    // Room for a kernel that switches at every tick.
    slices: scenario.background > 0 ? 300 : 100,
    callAsOrdinary: true,
  }));
}
