import type { Policy } from "../../policy/policy.ts";
import { PolicyTask } from "../../policy/task.ts";
import { neverStarts, type Scenario } from "../../spec/scenario/scenario.ts";
import { guestTimeline } from "../log/guest-timeline.ts";
import type { Judging } from "../log/job-reader.ts";
import { simulate } from "../model/model.ts";
import { describeTimes, toMs } from "../model/ranking.ts";
import { ORDINARY, type Timeline } from "../model/timeline.ts";
import type { Roster } from "../replay/roster.ts";
import { compareOutcomes } from "./close-calls.ts";
import { timeByTask } from "./model-comparison.ts";
import { compareAccounts } from "./witness.ts";

/**
 * Adds what a scenario allows beyond the log's own checks: the second witness and the model.
 * `whole`: the log and the record are both complete.
 */
export function judgeScenario(scenario: Scenario, roster: Roster, whole: boolean, judging: Judging): void {
  const { policy, record, findings, verdict } = judging;
  const told = verdict.kernel;
  const placeOfPid = new Map(told.tasks.map(({ pid }, place) => [pid, place]));
  const places = scenario.tasks.map((_, index) => placeOfPid.get(record.task(index).pid ?? -1));
  const logged = places.map((place) => told.tasks[place ?? -1]);
  const seen = guestTimeline(scenario, policy, record, logged);
  const originMs = toMs(record.zero);
  verdict.kernel = seen;
  if (!whole) {
    verdict.model = simulate(scenario, policy, { originMs });
    return;
  }
  const { settings, timed } = roster;
  if (settings && (settings.quantumMs !== scenario.quantumMs || settings.reserveMs !== scenario.reserveMs)) {
    findings.add({ check: "quantum", at: 0, message: "the kernel did not take the scenario's quantum and reserve" });
  }
  if (settings && scenario.cpus && !(settings.global && settings.cpus === scenario.cpus)) {
    const has = settings.global ? `has ${settings.cpus} CPUs, not ${scenario.cpus}` : "keeps no global order";
    findings.add({ check: "global-order", at: 0, message: `the kernel ${has}` });
  }
  if (!settings && scenario.tasks.some((task) => policy.accepts(task.args) && !neverStarts(scenario, task))) {
    findings.add({
      check: "log",
      at: 0,
      message: 'dmesg has no line of the policy; "stf grade" judges a kernel that logs in its own way',
    });
  }

  const stalls = roster.stalls.map((stall) => ({
    ...stall,
    from: stall.from - record.zero,
    to: stall.to - record.zero,
  }));
  const describe = (task: number, at: number): string => describeAt(seen, policy, task, at);
  compareAccounts({ ...judging, scenario, told, places, stalls, timed, describe });
  findings.make("calls", "witness");
  if (!timed) return;

  // What a start, a move or a death can cost on this machine: a death takes several times a start.
  const overhead = stalls
    .filter(({ to }) => to <= record.overAt)
    .reduce(
      (most, { from, to, startsAndEnds }) => Math.max(most, (to - from) / Math.max(1, startsAndEnds)),
      roster.longestMove,
    );
  const failsAnyway = findings.list().length > 0;
  const { model, closeCalls, finding } = compareOutcomes(scenario, policy, seen, originMs, overhead, failsAnyway);
  findings.met("model", seen.tasks.length);
  if (finding) findings.add(finding);
  findings.make("prompt-death", "model", ...(scenario.background > 0 ? (["reserve"] as const) : []));
  verdict.model = model;
  verdict.closeCalls = closeCalls;
  if (closeCalls.length > 0)
    verdict.notes.push(
      `close call: delays under 1 ms decide the end of ${closeCalls.slice(0, 5).join(", ")}${closeCalls.length > 5 ? " and others" : ""}`,
    );

  // Where both witnesses agree, the log's slices are the finer ones, and know a preemption from a sleep.
  if (findings.list().some(({ check }) => check === "witness" || check === "log")) return;
  const taskAt = new Map(places.map((place, index) => [place, index]));
  seen.slices = told.slices.filter(({ task, from }) => from < record.overAt && (task === ORDINARY || taskAt.has(task)));
  for (const slice of seen.slices) slice.task = taskAt.get(slice.task) ?? ORDINARY;
}

function describeAt(timeline: Timeline, policy: Policy, task: number, at: number): string {
  const life = timeline.tasks[task];
  if (!life) return "an unknown task";
  const usedMs = toMs(timeByTask(timeline, -Infinity, at).get(task) ?? 0);
  const own = new PolicyTask(policy, life.args, life.calledAtMs);
  return `${life.name} (${describeTimes(policy, own, usedMs, own.score(usedMs, toMs(at - life.start)))})`;
}
