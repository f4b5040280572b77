import { ALIVE, LEFT } from "../../policy/description.ts";
import type { Policy } from "../../policy/policy.ts";
import { firstWhere, PolicyTask } from "../../policy/task.ts";
import { LEFT_STATUS } from "../../spec/abi.ts";
import { LIMITS, neverStarts, type Scenario } from "../../spec/scenario/scenario.ts";
import { toMs } from "../model/ranking.ts";
import {
  isKilled,
  newLife,
  ORDINARY,
  type Outcome,
  type Slice,
  type TaskLife,
  type Timeline,
} from "../model/timeline.ts";
import { type GuestRecord, type SeenTask, SIGKILL } from "./guest-record.ts";

/**
 * A scenario's run as the guest saw it. A parent cannot see why a child was killed, when it became ordinary or how
 * long it waited, so those alone come from `told`. Without it, the task's clocks must tell which kill it was: the
 * one that was nearest to being due.
 */
export function guestTimeline(
  scenario: Scenario,
  policy: Policy,
  record: GuestRecord,
  told: (TaskLife | undefined)[] = [],
): Timeline {
  const slices: Slice[] = record.background.map((run) => ({ ...run, task: ORDINARY, preempted: false }));
  const over = (scenario.durationMs ?? Infinity) * 1000;
  const tasks = scenario.tasks.map((plan, index): TaskLife => {
    const [seen, logged] = [record.task(index), told[index]];
    const start = seen.calledAt ?? Math.min(plan.startMs * 1000, over);
    const life = newLife(policy, plan.name, plan.args, start, logged?.calledAtMs ?? toMs(record.zero + start));
    life.pid = seen.pid;
    if (neverStarts(scenario, plan)) return life;
    for (const run of seen.runs) slices.push({ ...run, task: index, preempted: false });
    if (seen.returned) return { ...life, outcome: "refused" };
    const ran = seen.runs.reduce((sum, run) => sum + run.to - run.from, 0);
    life.cpu = Math.max(0, seen.death?.cpu ?? ran);
    life.end = seen.death?.at ?? seen.runs.at(-1)?.to ?? start;
    life.longestWait = logged?.longestWait;
    life.outcome = outcomeOf(policy, life, seen, logged, record.overAt);
    if (life.outcome === LEFT && logged) return { ...life, end: logged.end, cpu: logged.cpu };
    return life.outcome === "unfinished" ? { ...life, end: Math.min(life.end, over) } : life;
  });
  slices.sort((a, b) => a.from - b.from);
  return { parameters: policy.parameters, ...(scenario.cpus && { cpus: scenario.cpus }), tasks, slices };
}

export function sawItselfLeave({ death, ordinary }: SeenTask): boolean {
  return Boolean(ordinary) || death?.status === LEFT_STATUS << 8;
}

function outcomeOf(
  policy: Policy,
  life: TaskLife,
  seen: SeenTask,
  told: TaskLife | undefined,
  overAt: number,
): Outcome {
  const { death } = seen;
  if ((told?.end ?? 0) > overAt) return "unfinished";
  if (sawItselfLeave(seen) || (told?.outcome === LEFT && death?.status === 0)) return LEFT;
  if (!death || (!told && death.at > overAt)) return "unfinished";
  if (death.status !== SIGKILL) return "exited";
  if (told && isKilled(told)) return told.outcome;
  const kills = policy.ends.names.filter((name) => name !== LEFT);
  const task = new PolicyTask(policy, life.args);
  const dueIn = (ms: number): string => task.verdict(toMs(death.cpu) + ms, toMs(life.end - life.start) + ms);
  const soonest = firstWhere(1, LIMITS.bootedMs, (ms) => dueIn(ms) !== ALIVE);
  const nearest = dueIn(Math.min(LIMITS.bootedMs, soonest));
  return kills.includes(nearest) ? nearest : (kills.at(-1) ?? "killed");
}
