// What a foreign kernel's guest saw. Its dmesg is read only for warnings.
import { GUEST_PREFIX, GuestRecord, type Run } from "./guest-record.ts";
import { isTrouble } from "./kernel-line.ts";
import { parseStop, STOP_PREFIX } from "./saved-run.ts";

export interface Evidence {
  record: GuestRecord;
  /** Why the job did not get to its end. */
  stop: string | undefined;
  warning: string | undefined;
}

/** `text` is one job's part of a run's log. */
export function readEvidence(text: string): Evidence {
  const evidence: Evidence = { record: new GuestRecord(), stop: undefined, warning: undefined };
  for (const line of text.split("\n")) {
    if (line.startsWith(GUEST_PREFIX)) evidence.record.read(line.slice(GUEST_PREFIX.length));
    else if (line.startsWith(STOP_PREFIX)) evidence.stop = parseStop(line, "the guest's record").cause;
    else if (isTrouble(line)) evidence.warning ??= line.replace(/^<\d+>/, "").trim();
  }
  if (!evidence.record.complete) evidence.stop ??= "the guest's record is cut";
  return evidence;
}

/** The milliseconds of `runs` that fall between two times, also in milliseconds. */
export function timeIn(runs: Run[], fromMs = 0, toMs = Infinity): number {
  return runs.reduce(
    (sum, { from, to }) => sum + Math.max(0, Math.min(to / 1000, toMs) - Math.max(from / 1000, fromMs)),
    0,
  );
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
