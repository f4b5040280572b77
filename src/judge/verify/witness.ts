// The second witness: what the tasks and their parent saw, held against the scenario and the log.

import { millis, seconds } from "../../host/words.ts";
import { LEFT } from "../../policy/description.ts";
import type { Policy } from "../../policy/policy.ts";
import { STF_PERIOD_MS } from "../../spec/abi.ts";
import { formatArgs, formatCArgs } from "../../spec/parameters.ts";
import { neverStarts, type Scenario, type ScenarioTask } from "../../spec/scenario/scenario.ts";
import { type Finding, LATENCY } from "../checks.ts";
import { type Run, type SeenTask, SIGKILL } from "../log/guest-record.ts";
import { sawItselfLeave } from "../log/guest-timeline.ts";
import type { Judging } from "../log/job-reader.ts";
import { endOf, isKilled, type Slice, slicesByTask, type TaskLife, type Timeline } from "../model/timeline.ts";
import { firstUncovered, timeByPeriod } from "../replay/covered-time.ts";
import type { Stall } from "../replay/roster.ts";

export interface BothAccounts extends Judging {
  scenario: Scenario;
  /** The log's account, on the scenario's clock. */
  told: Timeline;
  /** For each of the scenario's tasks, its place in `told.tasks`. */
  places: (number | undefined)[];
  stalls: Stall[];
  timed: boolean;
  /** The name, D, R and S of whoever the log or the guest has on the CPU. */
  describe(task: number, at: number): string;
}

const EINVAL = -22;
const PERIOD = STF_PERIOD_MS * 1000;

/** Findings are on the scenario's clock. */
export function compareAccounts(accounts: BothAccounts): void {
  const { scenario, policy, record, findings, told, places, timed } = accounts;
  const lanes = slicesByTask(told);
  const cpus = scenario.cpus ? [...Array(scenario.cpus).keys()] : [undefined];
  const startsAndEnds = told.tasks
    .map((life) => life.end)
    .concat([...record.tasks.values()].map((seen) => seen.calledAt ?? Infinity));
  const add = (finding: Finding | undefined): void => finding && findings.add(finding);
  if (record.overflow)
    add({ check: "quantum", message: "the tasks changed places far more often than the model has them" });

  scenario.tasks.forEach((plan, index) => {
    const seen = record.task(index);
    const life = told.tasks[places[index] ?? -1];
    if (neverStarts(scenario, plan)) return;
    add(checkCall(policy, plan, seen, life));
    findings.met("calls");
    if (!life || seen.returned) return;
    findings.met("witness");
    if (life.end <= record.overAt) add(checkDeath(plan, seen, life));
    if (!timed || record.overflow) return;
    add(checkClocks(plan, seen, life, startsAndEnds, record.overAt));
    if (seen.death && seen.death.at <= record.overAt && isKilled(life)) findings.met("prompt-death");
    // With no reserve, the log has no turn of the ordinary tasks to show that they were there.
    if (scenario.background > 0 && life.cpu > 0) findings.met("priority");
    for (const cpu of cpus) add(checkRuns(accounts, index, cpu, on(cpu, lanes[places[index] ?? -1] ?? [])));
  });
  if (!timed) return;
  add(checkStalls(accounts.stalls.filter(({ to }) => to <= record.overAt)));
  if (scenario.background > 0 && !record.overflow) for (const cpu of cpus) add(checkReserve(accounts, cpu));
}

/** With one CPU, none is named. */
function on<T extends { cpu?: number }>(cpu: number | undefined, all: T[]): T[] {
  return cpu === undefined ? all : all.filter((each) => each.cpu === cpu);
}

function checkCall(
  policy: Policy,
  plan: ScenarioTask,
  seen: SeenTask,
  life: TaskLife | undefined,
): Finding | undefined {
  const at = seen.calledAt ?? plan.startMs * 1000;
  const call = `${plan.name}'s ${policy.calls.set}(${formatCArgs(policy.parameters, plan.args)})`;
  const due = policy.accepts(plan.args) ? 0 : EINVAL;
  if (seen.calledAt === undefined)
    return { check: "priority", at, message: `${plan.name}, waiting as a real-time task, never got to its call` };
  if ((seen.returned ?? 0) !== due)
    return { check: "calls", at, message: `${call} returned ${seen.returned ?? "nothing"}, not ${due}` };
  if (Boolean(life) !== (due === 0))
    return { check: "log", at, message: `${call} returned ${due}, but dmesg tells ${life ? "a" : "no"} join` };
  if (life?.args.some((value, index) => value !== plan.args[index])) {
    return { check: "calls", at, message: `${call} joined with ${formatArgs(policy.parameters, life.args)}` };
  }
  return undefined;
}

function checkDeath(plan: ScenarioTask, seen: SeenTask, life: TaskLife): Finding | undefined {
  const { death } = seen;
  // It may come to its own exit just as it leaves.
  if (life.outcome === LEFT && (sawItselfLeave(seen) || death?.status === 0)) return undefined;
  const killed = isKilled(life);
  if (death && (killed ? death.status === SIGKILL : life.outcome === "exited" && death.status === 0)) return undefined;
  if (!death && !killed) {
    const due = life.start + (life.deadlineMs ?? Infinity) * 1000;
    return life.end > due
      ? undefined
      : { check: "model", at: life.end, message: `${plan.name} had not ended at the run's time limit` };
  }
  const saw = death ? `wait status ${death.status}` : "it live on";
  return {
    check: "witness",
    at: life.end,
    message: `dmesg has ${plan.name} end as "${life.outcome}", but its parent saw ${saw}`,
  };
}

function checkClocks(
  plan: ScenarioTask,
  { calledAt = 0, death }: SeenTask,
  life: TaskLife,
  startsAndEnds: number[],
  overAt: number,
): Finding | undefined {
  if (Math.abs(life.start - calledAt) > LATENCY) {
    return {
      check: "witness",
      at: calledAt,
      message: `${plan.name} called at ${seconds(calledAt)}, but dmesg has it join at ${seconds(life.start)}`,
    };
  }
  if (!death) return undefined;
  // An ordinary task may have to wait to exit, and so may one that the runner has killed.
  const delay = life.outcome === LEFT || death.at > overAt ? 0 : death.at - life.end;
  if (delay < -LATENCY)
    return { check: "witness", at: death.at, message: `${plan.name} died ${millis(-delay)} before dmesg has it end` };
  // Tasks that start or die together take turns.
  const crowd = (): number => startsAndEnds.filter((at) => at >= life.end - LATENCY && at <= death.at).length;
  if (delay > LATENCY && delay > LATENCY * crowd()) {
    return { check: "prompt-death", at: life.end, message: `${plan.name} took ${millis(delay)} to die` };
  }
  // Its CPU clock also holds the call and the death, and runs from another source than the log's.
  if (Math.abs(death.cpu - life.cpu) > 2 * LATENCY + life.cpu / 1000) {
    return {
      check: "witness",
      at: life.end,
      message: `dmesg has ${plan.name} run for ${millis(life.cpu)}, but its CPU clock says ${millis(death.cpu)}`,
    };
  }
  return undefined;
}

function checkRuns(
  { scenario, record, describe }: BothAccounts,
  index: number,
  cpu: number | undefined,
  told: Slice[],
): Finding | undefined {
  const runs = on(cpu, record.task(index).runs);
  const [absent, unlogged] = [firstUncovered(told, runs, LATENCY), firstUncovered(runs, told, LATENCY)];
  const name = scenario.tasks[index]?.name;
  if (absent && absent.from <= (unlogged?.from ?? Infinity)) {
    const middle = absent.from + LATENCY;
    const holds = (run: Run): boolean => run.cpu === cpu && run.from <= middle && middle <= run.to;
    const other = [...record.tasks].find(([, seen]) => seen.runs.some(holds))?.[0];
    const ran =
      other !== undefined
        ? describe(other, absent.from)
        : record.background.some(holds)
          ? "ordinary tasks"
          : "none of the tasks";
    const message = `dmesg gives ${name} ${cpu === undefined ? "the CPU" : `CPU ${cpu}`}, but it did not run for ${millis(absent.to - absent.from)}`;
    return { check: "witness", at: absent.from, message, ran, expected: describe(index, absent.from) };
  }
  return (
    unlogged && {
      check: "witness",
      at: unlogged.from,
      message: `${name} ran for ${millis(unlogged.to - unlogged.from)} that dmesg does not tell`,
      ran: describe(index, unlogged.from),
    }
  );
}

/** A scenario's only real-time work is to start tasks and to see them end. */
function checkStalls(stalls: Stall[]): Finding | undefined {
  const stall = stalls.find(({ from, to, startsAndEnds }) => to - from > LATENCY * (startsAndEnds + 1));
  return (
    stall && {
      check: "no-idle",
      at: stall.from,
      message: `runnable tasks waited ${millis(stall.to - stall.from)} while nothing ran`,
    }
  );
}

function checkReserve(accounts: BothAccounts, cpu: number | undefined): Finding | undefined {
  const { scenario, record, findings, told, stalls } = accounts;
  const background = on(cpu, record.background);
  const got = timeByPeriod(background, PERIOD);
  const stalled = timeByPeriod(on(cpu, stalls), PERIOD);
  const deaths = new Map([...record.tasks.values()].map(({ pid, death }) => [pid, death?.at ?? 0]));
  const left = told.tasks.flatMap(({ outcome, pid }) => {
    const at = deaths.get(pid) ?? 0;
    return outcome === LEFT ? [{ from: at - PERIOD, to: at }] : [];
  });
  const contested = timeByPeriod(on(cpu, told.slices), PERIOD);
  for (let period = 0; (period + 1) * PERIOD <= Math.min(endOf(told), record.overAt); period++) {
    const due = Math.min(scenario.reserveMs * 1000, PERIOD - (stalled.get(period) ?? 0));
    if (due > LATENCY && contested.has(period)) findings.met("reserve");
    // A task that has left is an ordinary one while it exits.
    const leavers = left.filter(({ from, to }) => to >= period * PERIOD && from < (period + 1) * PERIOD).length;
    const had = (got.get(period) ?? 0) + leavers * LATENCY;
    // A spinner looks at the clock every 200 us, so it misses that much of each of its turns.
    const turns = (): number =>
      background.filter((run) => run.to >= period * PERIOD && run.from < (period + 1) * PERIOD).length;
    if (had < due - LATENCY && had < due - LATENCY - 200 * turns()) {
      return {
        check: "reserve",
        at: period * PERIOD,
        message: `ordinary tasks got ${millis(had)} of this period${cpu === undefined ? "" : ` on CPU ${cpu}`}, not their ${millis(due)}`,
      };
    }
  }
  return undefined;
}
