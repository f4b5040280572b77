// One job of a kernel that someone wrote by hand. Its log is in its own words, so only what the guest saw is judged.
import { seconds } from "../host/words.ts";
import type { Policy } from "../policy/policy.ts";
import { STF_MAX_RESERVE_MS, STF_PERIOD_MS } from "../spec/abi.ts";
import type { Job, ProgramJob } from "../spec/job.ts";
import type { Scenario } from "../spec/scenario.ts";
import { Findings } from "./checks.ts";
import { GUEST_PREFIX, GuestRecord } from "./guest-record.ts";
import { isTrouble } from "./kernel-line.ts";
import { simulate } from "./model.ts";
import { MODEL_TOLERANCE } from "./outcomes.ts";
import { firstParting } from "./parting.ts";
import { toMs } from "./ranking.ts";
import type { Stop } from "./saved-run.ts";
import { describeStatus, SIGKILL, seenTimeline } from "./seen.ts";
import { endOf, ORDINARY, type Timeline } from "./timeline.ts";
import type { LogLine, Verdict } from "./verdict.ts";

/** The handout gives no quantum, tick or tolerance. This is what "stf grade" allows too. */
const TOLERANCE = 250_000;
/** Of a flood of printk lines, this many are kept from the start, and as many around the parting. */
const KEPT = 2000;
/** The runner's line, which ties printk's clock to the tasks'. */
const CLOCK_LINE = /\] stf-clock (\d+)$/;
const OVERFLOW =
  "the tasks took more turns than the guest's record holds; let them change places less often, or use a shorter scenario";

export class AsIsVerifier {
  stop: Stop | undefined;
  private readonly job: Job;
  private readonly policy: Policy;
  private readonly findings = new Findings();
  private readonly record = new GuestRecord();
  private readonly lines: LogLine[] = [];
  /** CLOCK_MONOTONIC less printk's clock. */
  private offset = 0;

  constructor(job: Job, policy: Policy) {
    this.job = job;
    this.policy = policy;
  }

  read(text: string, number: number): void {
    if (text.startsWith(GUEST_PREFIX)) {
      this.record.read(text.slice(GUEST_PREFIX.length));
      return;
    }
    const [stamp, clock] = [/^(?:<\d+>)?\[ *(\d+\.\d+)\]/.exec(text)?.[1], CLOCK_LINE.exec(text)?.[1]];
    const at = stamp === undefined ? undefined : Number(stamp) * 1e6;
    if (isTrouble(text)) this.findings.add({ check: "health", line: number, message: text.trim() });
    if (clock && at !== undefined) this.offset = Number(clock) - at;
    else if (text.trim()) this.lines.push({ number, text, at });
  }

  finish(name: string): Verdict {
    const { job, record, findings, stop } = this;
    findings.met("health");
    const verdict: Verdict = {
      name,
      kind: job.kind === "scenario" ? "scenario" : "program",
      asIs: true,
      status: "passed",
      checks: ["health"],
      cases: findings.cases,
      findings: [],
      notes: [],
      kernel: { parameters: this.policy.parameters, tasks: [], slices: [] },
      closeCalls: [],
      zero: record.zero,
      dmesg: [],
      output: record.output,
    };
    if (job.kind === "scenario") this.compare(verdict, job.scenario);
    else if (job.kind === "program" && !this.missing) this.judgeProgram(verdict, job);
    verdict.findings = findings.list();
    verdict.dmesg = this.excerpt(verdict.findings[0]?.at);

    if (stop) return { ...verdict, ...stop };
    if (record.error) return { ...verdict, status: "crashed", cause: `the guest's runner gave up: ${record.error}` };
    if (verdict.findings.length > 0) return { ...verdict, status: "failed" };
    return this.missing ? { ...verdict, status: "incomplete", cause: this.missing, checks: [] } : verdict;
  }

  private get missing(): string | undefined {
    const { record, job } = this;
    return record.missingOf(job) ?? (record.overflow ? OVERFLOW : undefined);
  }

  private compare(verdict: Verdict, scenario: Scenario): void {
    const seen = seenTimeline(scenario, this.policy, this.record);
    // The handout leaves the starvation guard open, so the model gives ordinary tasks what this kernel gave them.
    const reserveMs = scenario.background > 0 && !this.missing ? ordinaryShare(seen) : scenario.reserveMs;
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
    if (this.missing) return;
    if (reserveMs !== scenario.reserveMs)
      verdict.notes.push(
        `ordinary tasks got about ${reserveMs} ms of each ${STF_PERIOD_MS}, so the model gives them that too`,
      );
    for (const { name, startMs } of late.slice(0, 5))
      verdict.notes.push(
        `${name} waited as an ordinary task, and made its call only at ${seconds(startMs * 1000)}, so the model starts it then`,
      );
    verdict.checks.push("as-is");
    this.findings.met("as-is", seen.tasks.length);
    const parting = firstParting(seen, model, TOLERANCE);
    const slight = firstParting(seen, model, MODEL_TOLERANCE);
    if (parting) this.findings.add(parting);
    else if (slight)
      verdict.notes.push(
        `the two first part at ${seconds(slight.at)}, within what the handout leaves open: ${slight.message}`,
      );
  }

  /** Whose SIGKILL it was cannot be told without the log, so it is taken for the policy's. */
  private judgeProgram(verdict: Verdict, { limitMs }: ProgramJob): void {
    const { status = 0, cut } = this.record;
    const ending = cut
      ? `the program was stopped at its time limit of ${limitMs / 1000} s`
      : `the program ${describeStatus(status)}`;
    verdict.checks.push("ending");
    this.findings.met("ending");
    if (cut || (status !== 0 && status !== SIGKILL)) this.findings.add({ check: "ending", message: ending });
    else verdict.notes.push(ending);
  }

  private excerpt(parting: number | undefined): LogLine[] {
    const shift = this.offset - this.record.zero;
    const lines = this.lines.map((line) => (line.at === undefined ? line : { ...line, at: line.at + shift }));
    const near = parting === undefined ? 0 : lines.findIndex(({ at = -Infinity }) => at >= parting);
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
