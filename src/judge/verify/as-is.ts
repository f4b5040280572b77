// One job of a kernel that someone wrote by hand. Its log is in its own words, so only what the guest saw is judged.
import { seconds } from "../../host/words.ts";
import type { Policy } from "../../policy/policy.ts";
import { STF_MAX_RESERVE_MS, STF_PERIOD_MS } from "../../spec/abi.ts";
import type { Job, ProgramJob } from "../../spec/job.ts";
import type { Scenario } from "../../spec/scenario/scenario.ts";
import { SIGKILL } from "../log/guest-record.ts";
import { guestTimeline } from "../log/guest-timeline.ts";
import { JobReader } from "../log/job-reader.ts";
import { simulate } from "../model/model.ts";
import { toMs } from "../model/ranking.ts";
import { endOf, ORDINARY, type Timeline } from "../model/timeline.ts";
import type { LogLine, Verdict } from "../verdict.ts";
import { compareWithModel, MODEL_TOLERANCE } from "./model-comparison.ts";

/** The handout gives no quantum, tick or tolerance. This is what "stf grade" allows too. */
const TOLERANCE = 250_000;
/** Of a flood of printk lines, this many are kept from the start, and as many around the divergence. */
const KEPT = 2000;
/** The runner's line, which ties printk's clock to the tasks'. */
const CLOCK_LINE = /\] stf-clock (\d+)$/;
const OVERFLOW =
  "the tasks took more turns than the guest's record holds; let them change places less often, or use a shorter scenario";

export class AsIsVerifier extends JobReader {
  private readonly lines: LogLine[] = [];
  /** CLOCK_MONOTONIC less printk's clock. */
  private offset = 0;

  constructor(
    private readonly job: Job,
    private readonly policy: Policy,
  ) {
    super();
  }

  protected override readKernel(text: string, number: number): void {
    const [stamp, clock] = [/^(?:<\d+>)?\[ *(\d+\.\d+)\]/.exec(text)?.[1], CLOCK_LINE.exec(text)?.[1]];
    const at = stamp === undefined ? undefined : Number(stamp) * 1e6;
    super.readKernel(text, number);
    if (clock && at !== undefined) this.offset = Number(clock) - at;
    else if (text.trim()) this.lines.push({ number, text, at });
  }

  finish(name: string): Verdict {
    const { job, record, policy } = this;
    const verdict = { ...this.begin(name, job, { parameters: policy.parameters, tasks: [], slices: [] }), asIs: true };
    const missing = record.missingOf(job) ?? (record.overflow ? OVERFLOW : undefined);
    if (job.kind === "scenario") this.judgeScenario(verdict, job.scenario, !missing);
    else if (job.kind === "program" && !missing) this.judgeProgram(verdict, job);
    verdict.dmesg = this.excerpt(this.findings.list()[0]?.at);
    return this.conclude(verdict, missing);
  }

  private judgeScenario(verdict: Verdict, scenario: Scenario, whole: boolean): void {
    const seen = guestTimeline(scenario, this.policy, this.record);
    // The handout leaves the starvation guard open, so the model gives ordinary tasks what this kernel gave them.
    const reserveMs = scenario.background > 0 && whole ? ordinaryShare(seen) : scenario.reserveMs;
    // A task is an ordinary one until its call, so the guard also decides when it gets to make that.
    const tasks = scenario.tasks.map((task, index) => ({
      ...task,
      startMs: Math.max(task.startMs, toMs(seen.tasks[index]?.start ?? 0)),
    }));
    const late = tasks.filter(
      ({ startMs }, index) => (startMs - (scenario.tasks[index]?.startMs ?? 0)) * 1000 > MODEL_TOLERANCE,
    );
    const model = simulate({ ...scenario, tasks, reserveMs }, this.policy, { originMs: toMs(this.record.zero) });
    Object.assign(verdict, { kernel: seen, model });
    if (!whole) return;
    if (reserveMs !== scenario.reserveMs)
      verdict.notes.push(
        `ordinary tasks got about ${reserveMs} ms of each ${STF_PERIOD_MS}, so the model gives them that too`,
      );
    for (const { name, startMs } of late.slice(0, 5))
      verdict.notes.push(
        `${name} waited as an ordinary task, and made its call only at ${seconds(startMs * 1000)}, so the model starts it then`,
      );
    this.findings.make("as-is");
    this.findings.met("as-is", seen.tasks.length);
    const [divergence, slight] = [TOLERANCE, MODEL_TOLERANCE].map(
      (tolerance) => compareWithModel(seen, model, { check: "as-is", tolerance, fromOutside: true }).finding,
    );
    if (divergence) this.findings.add(divergence);
    else if (slight)
      verdict.notes.push(
        `the two first part at ${seconds(slight.at)}, within what the handout leaves open: ${slight.message}`,
      );
  }

  /** Whose SIGKILL it was cannot be told without the log, so it is taken for the policy's. */
  private judgeProgram(verdict: Verdict, job: ProgramJob): void {
    const { status, cut } = this.record;
    const ending = this.record.endingOf(job);
    const isWell = !cut && (status === 0 || status === SIGKILL);
    this.findings.judge("ending", isWell ? undefined : ending);
    if (isWell) verdict.notes.push(ending);
  }

  private excerpt(divergence: number | undefined): LogLine[] {
    const shift = this.offset - this.record.zero;
    const lines = this.lines.map((line) => (line.at === undefined ? line : { ...line, at: line.at + shift }));
    const near = divergence === undefined ? 0 : lines.findIndex(({ at = -Infinity }) => at >= divergence);
    return lines.filter((_, index) => index < KEPT || Math.abs(index - near) < KEPT / 2);
  }
}

/** The milliseconds of each period that ordinary tasks had, between the tasks' turns. Long gaps are the tasks' sleep. */
function ordinaryShare(seen: Timeline): number {
  let [tasks, ordinary] = [0, 0];
  for (let cpu = 0; cpu < (seen.cpus ?? 1); cpu++) {
    const turns = seen.slices.filter((slice) => slice.task !== ORDINARY && (slice.cpu ?? 0) === cpu);
    for (const [index, { from, to }] of turns.entries()) {
      const gap = (turns[index + 1]?.from ?? endOf(seen)) - to;
      tasks += to - from;
      if (gap > 0 && gap <= TOLERANCE) ordinary += gap;
    }
  }
  return Math.min(STF_MAX_RESERVE_MS, Math.round((STF_PERIOD_MS * ordinary) / Math.max(1, tasks + ordinary)));
}
