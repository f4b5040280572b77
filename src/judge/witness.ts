// The second witness: what the tasks and their parent saw, held against the scenario and the log.

import { millis, seconds } from "../host/words.ts";
import { STF_PERIOD_MS } from "../spec/abi.ts";
import { isAccepted, type Scenario, type ScenarioTask } from "../spec/scenario.ts";
import { type Finding, type Findings, LATENCY } from "./checks.ts";
import type { GuestRecord, Run, SeenTask } from "./guest-record.ts";
import { firstUncovered, timeByPeriod } from "./intervals.ts";
import type { Stall } from "./replay-state.ts";
import { SIGKILL } from "./seen.ts";
import { endOf, isKilled, type Slice, slicesByTask, type TaskLife, type Timeline } from "./timeline.ts";

export interface BothAccounts {
  scenario: Scenario;
  record: GuestRecord;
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
export function compareAccounts(accounts: BothAccounts, findings: Findings): void {
  const { scenario, record, told, places, timed } = accounts;
  const lanes = slicesByTask(told);
  const startsAndEnds = told.tasks
    .map((life) => life.end)
    .concat([...record.tasks.values()].map((seen) => seen.calledAt ?? Infinity));
  const add = (finding: Finding | undefined): void => finding && findings.add(finding);
  if (record.overflow)
    add({ check: "quantum", message: "the tasks changed places far more often than the model has them" });

  scenario.tasks.forEach((plan, index) => {
    const seen = record.task(index);
    const life = told.tasks[places[index] ?? -1];
    add(checkCall(plan, seen, life));
    findings.met("calls");
    if (!life || seen.returned) return;
    findings.met("witness");
    add(checkDeath(plan, seen, life));
    if (!timed || record.overflow) return;
    add(checkClocks(plan, seen, life, startsAndEnds));
    if (seen.death && isKilled(life)) findings.met("prompt-death");
    // With no reserve, the log has no turn of the ordinary tasks to show that they were there.
    if (scenario.background > 0 && life.cpu > 0) findings.met("priority");
    add(checkRuns(accounts, index, lanes[places[index] ?? -1] ?? []));
  });
  if (!timed) return;
  add(checkStalls(accounts.stalls));
  if (scenario.background > 0 && !record.overflow) add(checkReserve(accounts, findings));
}

function checkCall(plan: ScenarioTask, seen: SeenTask, life: TaskLife | undefined): Finding | undefined {
  const at = seen.calledAt ?? plan.startMs * 1000;
  const call = `${plan.name}'s set_task_params(${plan.deadlineS}, ${plan.runtimeMs})`;
  const due = isAccepted(plan) ? 0 : EINVAL;
  if (seen.calledAt === undefined)
    return { check: "priority", at, message: `${plan.name}, waiting as a real-time task, never got to its call` };
  if ((seen.returned ?? 0) !== due)
    return { check: "calls", at, message: `${call} returned ${seen.returned ?? "nothing"}, not ${due}` };
  if (Boolean(life) !== (due === 0))
    return { check: "log", at, message: `${call} returned ${due}, but dmesg tells ${life ? "a" : "no"} join` };
  if (life && (life.deadlineMs !== plan.deadlineS * 1000 || life.runtimeMs !== plan.runtimeMs)) {
    return { check: "calls", at, message: `${call} joined with D=${life.deadlineMs / 1000}s T=${life.runtimeMs}ms` };
  }
  return undefined;
}

function checkDeath(plan: ScenarioTask, { death }: SeenTask, life: TaskLife): Finding | undefined {
  const killed = isKilled(life);
  if (death && (killed ? death.status === SIGKILL : life.outcome === "exited" && death.status === 0)) return undefined;
  if (!death && !killed) {
    const due = life.start + life.deadlineMs * 1000;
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
): Finding | undefined {
  if (Math.abs(life.start - calledAt) > LATENCY) {
    return {
      check: "witness",
      at: calledAt,
      message: `${plan.name} called at ${seconds(calledAt)}, but dmesg has it join at ${seconds(life.start)}`,
    };
  }
  if (!death) return undefined;
  const delay = death.at - life.end;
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

function checkRuns({ scenario, record, describe }: BothAccounts, index: number, told: Slice[]): Finding | undefined {
  const { runs } = record.task(index);
  const [absent, unlogged] = [firstUncovered(told, runs, LATENCY), firstUncovered(runs, told, LATENCY)];
  const name = scenario.tasks[index]?.name;
  if (absent && absent.from <= (unlogged?.from ?? Infinity)) {
    const middle = absent.from + LATENCY;
    const holds = (run: Run): boolean => run.from <= middle && middle <= run.to;
    const other = [...record.tasks].find(([, seen]) => seen.runs.some(holds))?.[0];
    const ran =
      other !== undefined
        ? describe(other, absent.from)
        : record.background.some(holds)
          ? "ordinary tasks"
          : "none of the tasks";
    const message = `dmesg gives ${name} the CPU, but it did not run for ${millis(absent.to - absent.from)}`;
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

function checkReserve({ scenario, record, told, stalls }: BothAccounts, findings: Findings): Finding | undefined {
  const got = timeByPeriod(record.background, PERIOD);
  const stalled = timeByPeriod(stalls, PERIOD);
  const contested = timeByPeriod(told.slices, PERIOD);
  for (let period = 0; (period + 1) * PERIOD <= endOf(told); period++) {
    const due = Math.min(scenario.reserveMs * 1000, PERIOD - (stalled.get(period) ?? 0));
    if (due > LATENCY && contested.has(period)) findings.met("reserve");
    const had = got.get(period) ?? 0;
    // A spinner looks at the clock every 200 us, so it misses that much of each of its turns.
    const turns = (): number =>
      record.background.filter((run) => run.to >= period * PERIOD && run.from < (period + 1) * PERIOD).length;
    if (had < due - LATENCY && had < due - LATENCY - 200 * turns()) {
      return {
        check: "reserve",
        at: period * PERIOD,
        message: `ordinary tasks got ${millis(had)} of this period, not their ${millis(due)}`,
      };
    }
  }
  return undefined;
}
