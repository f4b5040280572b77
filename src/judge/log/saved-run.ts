// run.log: a header, then for each job its description and all that the guest sent for it.

import { UserError } from "../../host/errors.ts";
import type { Frame } from "../../spec/frame.ts";
import type { Job } from "../../spec/job.ts";
import { formatScenario } from "../../spec/scenario/format.ts";
import { parseScenarios } from "../../spec/scenario/parse.ts";
import type { Subject } from "../../spec/scenario/scenario.ts";
import { CHECK_NAMES, type CheckName } from "../checks.ts";

export const RUN_PREFIX = "stf-run: ";
export const JOB_PREFIX = "stf-job: ";
/** The host's own line: why the guest never finished the job above it. */
export const STOP_PREFIX = "stf-stop: ";
export const FORMAT = 1;

export interface RunHeader {
  format: number;
  /** What the guest's `uname -r` said. */
  release: string;
  bzImageSha256: string;
  policy: { name: string; source: string };
  jobs: number;
  /** The kernel has a scheduler of its own, and logs in its own words. */
  asIs?: boolean;
  /** In a run of the whole suite: the checks that must each meet a case. */
  mustExercise?: CheckName[];
}

export interface Stop {
  status: "crashed" | "timed-out";
  cause: string;
  consoleTail: string[];
  /** The kernel's stack, innermost first, if its symbols were at hand. */
  where?: Frame[];
}

export function formatHeader(header: RunHeader): string {
  return RUN_PREFIX + JSON.stringify(header);
}

/** A scenario is stored as the text of a scenario file, so it stays readable for as long as those do. */
export function formatJob(job: Job): string {
  return (
    JOB_PREFIX + JSON.stringify(job.kind === "scenario" ? { ...job, scenario: formatScenario(job.scenario) } : job)
  );
}

export function formatStop(stop: Stop): string {
  return STOP_PREFIX + JSON.stringify(stop);
}

/** Whether a run's own line has something before it, as when it is indented or copied from a CI job's output. */
export function hasMargin(line: string): boolean {
  return /\s(?:stf-run: \{"format":|stf-job: \{"kind":|guest: (?:begin|end \d+)\s*$)/.test(line);
}

export function withoutMargin(line: string): string {
  const start = line.search(/\b(?:stf-run|stf-job|stf-stop|guest|stf): /);
  return start > 0 ? line.slice(start) : line;
}

export function parseHeader(line: string, place: string): RunHeader {
  const header = parseJson<RunHeader>(line.slice(RUN_PREFIX.length));
  if (Number(header.format) > FORMAT) throw new UserError(`${place}: this run was saved by a later stf`, "Update stf.");
  const texts = [header.release, header.policy?.name, header.policy?.source];
  const { mustExercise = [] } = header;
  if (Number.isInteger(header.jobs) && texts.every((text) => typeof text === "string") && Array.isArray(mustExercise)) {
    // A later stf may name checks that this one does not make.
    header.mustExercise &&= mustExercise.filter((check) => CHECK_NAMES.includes(check));
    return header as RunHeader;
  }
  throw new UserError(
    `${place}: this line of the saved run is damaged`,
    "Use the run.log as stf wrote it, or run the test again.",
  );
}

/** Undefined for a line that is cut or damaged. */
export function parseJob(line: string, policy?: Subject): Job | undefined {
  const job = parseJson<{ kind: string; name: string; scenario: string }>(line.slice(JOB_PREFIX.length));
  if (typeof job.name !== "string") return undefined;
  if (job.kind === "program" || job.kind === "init-call") return job as unknown as Job;
  if (job.kind !== "scenario" || typeof job.scenario !== "string") return undefined;
  try {
    return { ...job, scenario: parseScenarios(job.scenario, job.name, policy)[0] } as Job;
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

/** Even a damaged line tells that the job never finished. */
export function parseStop(line: string, place: string): Stop {
  const { status, cause, consoleTail, where } = parseJson<Stop>(line.slice(STOP_PREFIX.length));
  return {
    status: status === "timed-out" ? status : "crashed",
    cause: typeof cause === "string" ? cause : `${place}: the guest stopped, and the line that says why is damaged`,
    consoleTail: Array.isArray(consoleTail) ? consoleTail.filter((each) => typeof each === "string") : [],
    ...(Array.isArray(where) ? { where: where.filter((each) => typeof each?.file === "string") } : {}),
  };
}

function parseJson<T>(text: string): Partial<T> {
  try {
    return { ...JSON.parse(text) };
  } catch {
    return {};
  }
}
