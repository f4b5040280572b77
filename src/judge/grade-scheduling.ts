// The requirements that the scenarios of qemu/grading answer. There the tasks call first and then
// sleep until their cue, so that a kernel which starves ordinary tasks still lets each one join.
// Times are milliseconds. No check assumes a quantum under SLACK, or any one starvation guard.

import { longestGap, timeIn } from "./grade-evidence.ts";
import { faultIf, type Judgement, type Requirement } from "./grade-requirement.ts";
import type { GuestRecord } from "./guest-record.ts";
import { SIGKILL } from "./seen.ts";

const SLACK = 250;
const NAMES = "ABC";
/** A guard may give ordinary tasks every other turn, or one turn in this long. */
const LEAST_SHARE = 0.4;
const LONGEST_STARVATION = 2000;
/** If every other turn is CFS's and the tasks stay in CFS too, a rival gets a third of what the leader gets. */
const MOST_FOR_RIVAL = 0.4;

const round = Math.round;

/** From its cue and SLACK on, the task leads the policy's other tasks until it has used `cpuMs`. */
function leads(record: GuestRecord, index: number, cueMs: number, cpuMs: number): Judgement {
  const { runs } = record.task(index);
  const until = (runs.find(({ to }) => timeIn(runs, 0, to / 1000) >= cpuMs) ?? runs.at(-1))?.to ?? 0;
  const end = until / 1000 - Math.max(0, timeIn(runs, 0, until / 1000) - cpuMs);
  if (end <= cueMs) return { fault: `${NAMES[index]} never ran after ${round(cueMs)} ms` };
  const [rival = 0, time = 0] =
    [...record.tasks]
      .map(([other, seen]) => [other, other === index ? 0 : timeIn(seen.runs, cueMs + SLACK, end)] as const)
      .sort((a, b) => b[1] - a[1])[0] ?? [];
  return faultIf(
    time > MOST_FOR_RIVAL * cpuMs,
    `${NAMES[rival]} ran for ${round(time)} ms after ${round(cueMs)} ms, while ${NAMES[index]} had the lesser S`,
  );
}

function endOf(record: GuestRecord, index: number): number {
  return (record.task(index).runs.at(-1)?.to ?? 0) / 1000;
}

function usesUp(record: GuestRecord, index: number, runtimeMs: number): Judgement {
  const { death, runs } = record.task(index);
  // Its own sightings miss the start of each turn, and its CPU clock holds the kernel's work too.
  const [least, most] = [timeIn(runs), (death?.cpu ?? 0) / 1000].sort((a, b) => a - b) as [number, number];
  if (death?.status !== SIGKILL)
    return { fault: `${NAMES[index]} ran for ${round(most)} ms of T=${runtimeMs} ms and got no SIGKILL` };
  return faultIf(
    most < runtimeMs - SLACK || least > runtimeMs + SLACK,
    `${NAMES[index]} was killed after ${round(most)} ms of CPU time, with T=${runtimeMs} ms`,
  );
}

function diesAt(record: GuestRecord, deadlineMs: number): Judgement {
  const { death, calledAt = 0 } = record.task(0);
  if (death?.status !== SIGKILL) return { fault: `A got no SIGKILL, with D=${deadlineMs} ms` };
  const lived = (death.at - calledAt) / 1000;
  return faultIf(
    Math.abs(lived - deadlineMs) > SLACK,
    `A died ${round(lived)} ms after its call, with D=${deadlineMs} ms`,
  );
}

/** When both tasks of "crowded" are runnable under any kernel that passes. */
const CROWDED = [1500, 4000] as const;

export const SCHEDULING_REQUIREMENTS: Requirement[] = [
  {
    name: "priority",
    claim: "the policy's tasks run ahead of ordinary ones",
    needs: ["crowded"],
    judge(record) {
      const time = timeIn(record.task(0).runs, ...CROWDED) + timeIn(record.task(1).runs, ...CROWDED);
      const share = time / (CROWDED[1] - CROWDED[0]);
      return faultIf(
        share < LEAST_SHARE,
        `beside six ordinary spinners, two tasks got ${round(share * 100)}% of the CPU`,
      );
    },
  },
  {
    name: "least-slack",
    claim: "the task with the least S runs, and S rises as it runs",
    needs: ["order", "crossing"],
    judge: (order, crossing) =>
      leads(order, 1, 300, 500) ??
      leads(order, 2, endOf(order, 1), 500) ??
      leads(crossing, 1, 300, 900) ??
      faultIf(
        crossing.task(0).runs.every(({ to }) => to / 1000 < 1300 || to / 1000 > endOf(crossing, 1)),
        "A waited until B had ended, though B's S passed A's long before",
      ),
  },
  {
    name: "declared-deadline",
    claim: "S = D - R takes D as declared, as the handout's example does",
    needs: ["declared"],
    judge: (record) => leads(record, 1, 3300, 500),
  },
  {
    name: "preemption",
    claim: "a task that wakes or joins with a lesser S takes the CPU",
    needs: ["newcomer"],
    judge(record) {
      const joined = record.task(2).calledAt;
      // If C never gets to call, that is starvation, which has its own row.
      return leads(record, 1, 1000, 600) ?? (joined === undefined ? undefined : leads(record, 2, joined / 1000, 600));
    },
  },
  {
    name: "runtime-kill",
    claim: "a task is killed when it has used T of CPU time",
    needs: ["budget", "order"],
    judge: (budget, order) => usesUp(budget, 0, 4500) ?? usesUp(order, 0, 600),
  },
  {
    name: "deadline-running",
    claim: "a running task is killed at its deadline",
    needs: ["late-running"],
    judge: (record) => diesAt(record, 2000),
  },
  {
    name: "deadline-waiting",
    claim: "so is one that waits for the CPU",
    needs: ["late-waiting"],
    judge: (record) => diesAt(record, 2000),
  },
  {
    name: "deadline-asleep",
    claim: "so is one that sleeps",
    needs: ["late-asleep"],
    judge: (record) => diesAt(record, 1000),
  },
  {
    name: "no-starvation",
    claim: "ordinary tasks still run beside spinning ones",
    needs: ["crowded"],
    judge({ background }) {
      const gap = longestGap(background, 500, 6500);
      return faultIf(gap > LONGEST_STARVATION, `ordinary tasks did not run for ${round(gap)} ms`);
    },
  },
];
