// run.log: a header, then for each job its description and all that the guest sent for it.
import type { Job } from "../run/job.ts";
import { formatScenario } from "../scenario/format.ts";
import { parseScenarios } from "../scenario/parse.ts";
import { UserError } from "../support/errors.ts";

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
}

export interface Stop {
  status: "crashed" | "timed-out";
  cause: string;
  consoleTail: string[];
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

export function parseHeader(line: string, place: string): RunHeader {
  const header = parseJson<RunHeader>(line.slice(RUN_PREFIX.length), place);
  if (Number(header.format) > FORMAT) throw new UserError(`${place}: this run was saved by a later stf`, "Update stf.");
  const texts = [header.release, header.policy?.name, header.policy?.source];
  if (!Number.isInteger(header.jobs) || texts.some((text) => typeof text !== "string")) throw damaged(place);
  return header as RunHeader;
}

export function parseJob(line: string, place: string): Job {
  const job = parseJson<{ kind: string; name: string; scenario: string }>(line.slice(JOB_PREFIX.length), place);
  if (typeof job.name !== "string" || !["scenario", "program", "init-call"].includes(job.kind ?? ""))
    throw damaged(place);
  if (job.kind !== "scenario") return job as unknown as Job;
  return { ...job, scenario: parseScenarios(String(job.scenario), place)[0] } as Job;
}

export function parseStop(line: string, place: string): Stop {
  const { status, cause, consoleTail } = parseJson<Stop>(line.slice(STOP_PREFIX.length), place);
  if (!Array.isArray(consoleTail)) throw damaged(place);
  return {
    status: status === "timed-out" ? status : "crashed",
    cause: String(cause),
    consoleTail: consoleTail.map(String),
  };
}

function parseJson<T>(text: string, place: string): Partial<T> {
  try {
    return { ...JSON.parse(text) };
  } catch {
    throw damaged(place);
  }
}

function damaged(place: string): UserError {
  return new UserError(
    `${place}: this line of the saved run is damaged`,
    "Use the run.log as stf wrote it, or run the test again.",
  );
}
