// Takes the lines of one job as they come, and gives the verdict. It knows nothing of files or processes.

import { callNames } from "../../policy/description.ts";
import type { Policy } from "../../policy/policy.ts";
import type { Job } from "../../spec/job.ts";
import type { CheckName } from "../checks.ts";
import { ownClaims } from "../claims.ts";
import { Completeness } from "../log/completeness.ts";
import { Excerpt } from "../log/excerpt.ts";
import { JobReader } from "../log/job-reader.ts";
import { isTrouble, type LineFormat, lineFormat, parseKernelLine } from "../log/kernel-line.ts";
import { Replay } from "../replay/replay.ts";
import type { Verdict } from "../verdict.ts";
import { judgeOwnProgram } from "./own.ts";
import { judgeProgram } from "./program.ts";
import { judgeScenario } from "./scenario.ts";

const ALWAYS: CheckName[] = [
  "slack",
  "least-slack",
  "ties",
  "runtime-kill",
  "deadline-kill",
  "preemption",
  "log",
  "health",
];
const WHEN_TIMED: CheckName[] = ["accounting", "quantum", "priority", "no-idle"];
const WHEN_GLOBAL: CheckName[] = ["global-order", "no-idle"];
const UNTIMED = "times are not checked, since they are exact only in virtual time";
const COARSE = "this kernel runs without high-resolution timers, and cannot keep 1 ms: set CONFIG_HIGH_RES_TIMERS";

export class JobVerifier extends JobReader {
  private readonly completeness = new Completeness();
  private readonly excerpt = new Excerpt();
  private readonly replay: Replay;
  private readonly format: LineFormat;

  /** Without a job, the lines are a bare dmesg. */
  constructor(
    private readonly job: Job | undefined,
    private readonly policy: Policy,
    timed: boolean,
  ) {
    super();
    this.format = lineFormat(policy);
    this.replay = new Replay(policy, this.findings, timed && !job?.untimed, job?.kind === "scenario");
  }

  protected override readKernel(text: string, number: number): void {
    const line = parseKernelLine(text, this.format);
    const before = this.findings.count;
    if (!line) {
      if (isTrouble(text)) super.readKernel(text, number);
      else if (!callNames(this.policy).some((call) => text.includes(`${call}: `))) return;
    } else if (this.completeness.admit(line)) {
      this.findings.met("log");
      if (line.type === "task" || line.type === "usable") this.replay.read(line, number);
      else if (line.type === "settings") this.replay.configure(line);
      else if (line.type === "empty") this.replay.close(line.at, number);
    }
    this.excerpt.add({ number, text }, this.findings.count > before);
  }

  finish(name: string): Verdict {
    const { job, policy, record, findings } = this;
    const { roster } = this.replay;
    this.completeness.finish(job?.logLines);
    const zero = job ? record.zero : roster.firstJoin;
    roster.breakOff();
    const late = roster.lateEnds.judge(record.complete ? record.beats : []);
    for (const fault of late.faults) findings.add(fault);
    findings.shift(-zero);
    findings.make(...ALWAYS, ...(roster.timed ? WHEN_TIMED : []), ...(roster.settings?.global ? WHEN_GLOBAL : []));
    const verdict: Verdict = {
      ...this.begin(name, job, roster.timeline(zero)),
      claims: ownClaims(policy),
      notes: [
        ...(roster.timed ? [] : [UNTIMED]),
        ...late.notes,
        ...(record.coarse && roster.timed ? [COARSE] : []),
        ...(this.excerpt.omitted > 0 ? [`${this.excerpt.omitted} lines of dmesg are checked but not shown`] : []),
      ],
      zero,
      dmesg: this.excerpt.lines,
    };
    const unrecorded = job && record.missingOf(job);
    const missing = this.completeness.problem ?? unrecorded;
    const judging = { policy, record, findings, verdict };
    if (job?.kind === "scenario") judgeScenario(job.scenario, roster, !missing, judging);
    else if (job?.kind === "program" && job.own && !unrecorded) judgeOwnProgram(job, judging);
    else if (job && !unrecorded) judgeProgram(job, judging);
    return this.conclude(verdict, missing);
  }
}
