// Boots one kernel, and gathers the evidence on it.

import { type Guest, runJobs } from "../../guest/jobs/run-jobs.ts";
import { guestProgram } from "../../guest/programs/freestanding.ts";
import { type Evidence, readEvidence } from "../../judge/grade/evidence.ts";
import { type Judged, jobsFor, judgeRows, type Row, stopIn, stoppedAt } from "../../judge/grade/grade.ts";
import { fail } from "../../judge/grade/judgement.ts";
import { PRIORITY } from "../../judge/grade/ordinary.ts";
import type { Rubric } from "../../judge/grade/requirement.ts";
import type { Case } from "../../judge/grade/scene.ts";
import { probeValues } from "../../judge/verify/expected-probes.ts";
import type { BzImage } from "../../kernel/bzimage.ts";
import type { Kernel } from "../../kernel/description.ts";
import type { Calls, Job, ProgramJob, ScenarioJob } from "../../spec/job.ts";
import { INT_MAX } from "../../spec/parameters.ts";

export interface Grader extends Pick<Guest, "policy" | "abi" | "work" | "timeout" | "core"> {
  calls: Calls | undefined;
  rubric: Rubric;
}

export interface Examined {
  calls?: Calls;
  evidence: Evidence[];
  judge(row: string): Judged;
}

/** A guest instruction takes 8 ns. No requirement is finer than 250 ms, and spinning costs the host an eighth. */
const SHIFT = 3;

/** Boots the kernel, and gives each job's part of the log. */
export type BootJobs = (calls: Calls, jobs: Job[]) => Promise<string[]>;

export async function examine(bzImage: BzImage, grader: Grader, rows: Row[]): Promise<Examined> {
  const { rubric, policy, abi, work, timeout, core } = grader;
  const files = new Map([
    ["stf/caller", await guestProgram("caller", abi, work)],
    ["brief", Buffer.alloc(0)],
  ]);
  const machine = { timeout, core, files, shift: SHIFT, pulses: true, sideBySide: 1, commandLine: ["printk.time=1"] };
  const run: BootJobs = (calls, jobs) => runJobs({ bzImage, calls, policy, abi, work, ...machine }, jobs);
  return examineWith(run, grader.calls ? [grader.calls] : usualNumbers(bzImage.kernel), rubric, rows);
}

/** `candidates` are the call numbers to try, the likeliest first. */
export async function examineWith(run: BootJobs, candidates: Calls[], rubric: Rubric, rows: Row[]): Promise<Examined> {
  const gather = async (calls: Calls, jobs: Job[]): Promise<Evidence[]> => {
    const evidence = (await run(calls, jobs)).map((text, index) => readEvidence(jobs[index] as Job, text));
    // Whatever ended QEMU from outside, the kernel did not.
    const killed = evidence.find(({ stop }) => /^QEMU was ended by SIG(KILL|TERM|INT|HUP)/.test(stop?.cause ?? ""));
    if (killed) throw new Error(killed.stop?.cause);
    return evidence;
  };

  const wanted = jobsFor(rubric, rows);
  const jobsAt = (calls: Calls): Job[] =>
    [
      ...Object.keys(rubric.probes).map((name) => callerJob(name, calls, rubric)),
      ...rubric.cases.map(gradingJob),
    ].filter(({ name }) => name !== "find" && wanted.has(name));

  // The first numbers are most often right, so their jobs share the boot that tries them all.
  const likeliest = candidates[0] as Calls;
  const first = await gather(likeliest, [
    ...candidates.map((calls) => callerJob("find", calls, rubric)),
    ...jobsAt(likeliest),
  ]);
  const finds = first.splice(0, candidates.length);
  const stopped = finds.find(({ stop }) => stop);
  if (stopped && !finds.some(({ record }) => record.began))
    return {
      evidence: [stopped],
      judge: stoppedAt("boots", { ...stopIn(stopped), seen: stopped.stop?.cause ?? "", cause: bootCause(stopped) }),
    };
  const fits = finds.map(rubric.fitOf);
  const best = fits.indexOf(Math.max(...fits));
  const [calls, find] = [candidates[best] as Calls, finds[best] as Evidence];
  if (fits[best] === 0 && stopped) return { evidence: [stopped], judge: stoppedAt("stable", stopIn(stopped)) };
  if (fits[best] === 0 && candidates.length > 1) {
    const tried = candidates.map(({ set, get }) => `${set}/${get}`).join(", ");
    const seen = `the calls do not answer at ${tried}; give their numbers with --calls`;
    return {
      evidence: [find],
      judge: stoppedAt("calls", fail(seen, "the tree lacks Assignment 3, or its calls have other numbers")),
    };
  }

  const examined = (own: Calls, rest: Evidence[]): Examined => {
    const evidence = [find, ...rest];
    return { calls: own, evidence, judge: judgeRows(rubric, new Map(evidence.map((each) => [each.job.name, each]))) };
  };
  const plain = examined(calls, best === 0 ? first : await gather(calls, jobsAt(calls)));
  if (!plain.evidence.some(({ job }) => PRIORITY.needs.includes(job.name))) return plain;
  if (plain.judge(rubric.nameOf(PRIORITY.name)).result !== "fail") return plain;

  // Its tasks may have to enter a class of their own first.
  const [probe] = await gather(calls, [callerJob("entry", calls, rubric)]);
  const [[policy, priority = 0] = []] = probeValues(probe?.record.output ?? [], "entry");
  if (policy === undefined) return plain;
  const entering = { ...calls, entry: { policy, priority } };
  const { judge, ...rest } = examined(entering, await gather(entering, jobsAt(entering)));
  const remark = `the setter alone does nothing: a task must also call sched_setscheduler with policy ${policy}`;
  return { ...rest, judge: (row) => (row === rubric.nameOf(PRIORITY.name) ? { ...judge(row), remark } : judge(row)) };
}

function bootCause(evidence: Evidence): string | undefined {
  const screen = evidence.stop?.consoleTail.join("\n") ?? "";
  if (/requires an x86-64 CPU/.test(screen)) return "it was built without ARCH=i386";
  if (/Unable to mount root fs/.test(screen)) return "its config lacks CONFIG_BLK_DEV_INITRD, which the course's has";
  return stopIn(evidence).cause;
}

/** The course's two pairs, then each with the getter first. The first wins a tie, so dummy_sys is not taken for a faulty getter. */
function usualNumbers(kernel: Kernel): Calls[] {
  const pairs = [341, 342].map((set) => ({ set, get: set + 1 }));
  const course = [...pairs, ...pairs.map(({ set, get }) => ({ set: get, get: set }))];
  return kernel.course ? course : [kernel.calls, ...course];
}

function callerJob(name: string, calls: Calls, { probes }: Rubric): ProgramJob {
  const { set, get, entry } = calls;
  const words = (probes[name] ?? []).map((word) => String(typeof word === "string" ? word : word(calls)));
  const numbers = [set, get, ...(entry ? [entry.policy, entry.priority] : [])];
  const argv = ["/stf/caller", name, numbers.join(), ...words];
  return { kind: "program", name, argv, uid: 0, limitMs: 10_000 };
}

function gradingJob({ scenario, survivors, backgroundFromMs, spentMs, ...times }: Case): ScenarioJob {
  const limitMs = times.limitMs + (times.spareMs ?? 0);
  // Each task follows its steps to the end, whatever the kernel should have done to it by then.
  const limits = scenario.tasks.map((): [number, number] => [INT_MAX, INT_MAX]);
  // Room for a kernel that switches at every tick.
  const slices = scenario.background > 0 ? 300 : 100;
  const own = { limitMs, slices, limits, callAsOrdinary: true, survivors, backgroundFromMs, spentMs };
  return { kind: "scenario", name: scenario.name, scenario, endMs: limitMs, ...own };
}
