import type { Scenario, ScenarioTask } from "../spec/scenario.ts";
import type { GuestRecord, SeenTask } from "./guest-record.ts";
import { toMs } from "./ranking.ts";
import { ORDINARY, type Outcome, type Slice, type TaskLife, type Timeline } from "./timeline.ts";

export const SIGKILL = 9;

const CRASHES: Record<number, string> = { 4: "SIGILL", 6: "SIGABRT", 7: "SIGBUS", 8: "SIGFPE", 11: "SIGSEGV" };

/** A wait status in words. */
export function describeStatus(status: number): string {
  const signal = status & 0x7f;
  if (signal === 0) return `exited with status ${status >> 8}`;
  if (signal === SIGKILL) return "was killed by SIGKILL";
  return `was ended by signal ${signal}${CRASHES[signal] ? ` (${CRASHES[signal]})` : ""}`;
}

/**
 * A scenario's run as the guest saw it. A parent cannot see why a child was killed, so that alone
 * comes from `told`, or else from the task's CPU clock, which may be `margin` microseconds short of T.
 */
export function seenTimeline(
  scenario: Scenario,
  record: GuestRecord,
  told: (TaskLife | undefined)[] = [],
  margin = 1000,
): Timeline {
  const slices: Slice[] = record.background.map((run) => ({ ...run, task: ORDINARY, preempted: false }));
  const tasks = scenario.tasks.map((plan, index): TaskLife => {
    const seen = record.task(index);
    const outcome = outcomeOf(plan, seen, told[index], margin);
    const start = seen.calledAt ?? plan.startMs * 1000;
    for (const run of seen.runs) slices.push({ ...run, task: index, preempted: false });
    const ran = seen.runs.reduce((sum, run) => sum + run.to - run.from, 0);
    return {
      name: plan.name,
      pid: seen.pid,
      deadlineMs: plan.deadlineS * 1000,
      runtimeMs: plan.runtimeMs,
      calledAtMs: told[index]?.calledAtMs ?? toMs(record.zero + start),
      start,
      end: outcome === "refused" ? start : (seen.death?.at ?? seen.runs.at(-1)?.to ?? start),
      cpu: outcome === "refused" ? 0 : Math.max(0, seen.death?.cpu ?? ran),
      outcome,
    };
  });
  return { tasks, slices: slices.sort((a, b) => a.from - b.from) };
}

function outcomeOf(
  plan: ScenarioTask,
  { returned, death, calledAt = 0 }: SeenTask,
  told: TaskLife | undefined,
  margin: number,
): Outcome {
  if (returned) return "refused";
  if (!death) return "unfinished";
  if (death.status !== SIGKILL) return "exited";
  if (told?.outcome === "runtime-exhausted" || told?.outcome === "deadline-missed") return told.outcome;
  // A coarse kernel may kill a little early, but not so near the deadline that the deadline explains it.
  const isDue = death.at - calledAt >= plan.deadlineS * 1e6 - 1000;
  return toMs(death.cpu) >= plan.runtimeMs - (isDue ? 1 : margin / 1000) ? "runtime-exhausted" : "deadline-missed";
}
