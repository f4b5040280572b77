// What a foreign kernel's guest saw. Its dmesg is shown, and read only for warnings.
import type { Job } from "../../spec/job.ts";
import type { GuestRecord, Run } from "../log/guest-record.ts";
import { JobReader } from "../log/job-reader.ts";
import type { Stop } from "../log/saved-run.ts";

export interface Evidence {
  job: Job;
  record: GuestRecord;
  /** Why the job did not get to its end. */
  stop: Stop | undefined;
  warning: string | undefined;
  /** The job's part of a run's log. */
  text: string;
}

export function readEvidence(job: Job, text: string): Evidence {
  const reader = new JobReader();
  for (const [index, line] of text.split("\n").entries()) reader.read(line, index + 1);
  const { record, findings } = reader;
  if (!record.complete) reader.stop ??= { status: "crashed", cause: "the guest's record is cut", consoleTail: [] };
  const [trouble] = findings.list();
  const warning = trouble?.message.replace(/^(<\d+>)?(\[[ \d.]+\])?\s*/, "").slice(0, 300);
  return { job, record, stop: reader.stop, warning, text };
}

/** How long the job lasted for the guest, as far as it told. */
export function guestMsOf({ record }: Evidence): number {
  const ends = [...record.tasks.values()].map(({ death, runs }) => death?.at ?? runs.at(-1)?.to ?? 0);
  return Math.max(record.ended?.at ?? 0, ...ends) / 1000;
}

/** The longest time between the two, in milliseconds, in which none of `runs` falls. */
export function longestGap(runs: Run[], fromMs: number, toMs: number): number {
  let [last, longest] = [fromMs, 0];
  for (const { from, to } of runs.toSorted((a, b) => a.from - b.from)) {
    longest = Math.max(longest, Math.min(from / 1000, toMs) - last);
    last = Math.max(last, to / 1000);
  }
  return Math.max(longest, toMs - last);
}
