// When Shortest Task First ends a task. The handout names no signal, so any end will do.
import { type Evidence, timeIn } from "./grade-evidence.ts";
import { type Life, livesOf, ms, PROMPT, TOLERATED, unfit } from "./grade-life.ts";
import { allOf, fail, type Judgement, pass, type Requirement, unmeasured } from "./grade-requirement.ts";
import { describeStatus, SIGKILL } from "./guest-record.ts";

/** `off`: by how much the end came late. */
function inTime({ status = 0 }: Life, seen: string, off: number): Judgement {
  const remarks = [
    Math.abs(off) > PROMPT && `a kill came ${ms(Math.abs(off))} ${off > 0 ? "late" : "early"}`,
    status !== SIGKILL && `a task ${describeStatus(status)}, not by SIGKILL`,
  ];
  return pass(seen, remarks.filter(Boolean).join("; ") || undefined);
}

/** In milliseconds. The grading scenarios pass D and T. */
function deadlineOf({ args: [deadlineS = 0] }: Life["plan"]): number {
  return deadlineS * 1000;
}

function usesUp(task: Life, whyNever: string): Judgement {
  const { name, runs, clock, end, called } = task;
  const [, runtimeMs = 0] = task.plan.args;
  // Its own sightings miss the start of each turn, and its CPU clock may stand still.
  const [seenMs, most] = [timeIn(runs), Math.max(timeIn(runs), clock ?? 0)];
  const seen = `${name} ${end === Infinity ? "was still alive" : "was killed"} after ${ms(most)} of CPU time, with T=${runtimeMs} ms`;
  if (seenMs > runtimeMs + TOLERATED) return fail(seen, whyNever);
  if (end === Infinity) return unmeasured(`${name} got only ${ms(most)} of CPU time, with T=${runtimeMs} ms`);
  if (most >= runtimeMs - PROMPT) return inTime(task, seen, Math.max(0, seenMs - runtimeMs));
  if ([called, task.cue].some((since) => most < end - since - PROMPT && Math.abs(end - since - runtimeMs) < PROMPT))
    return fail(seen, "wall time is charged as CPU time: R shrinks while the task sleeps or waits");
  return fail(
    seen,
    most < runtimeMs / 50 ? "mixed units: T is in milliseconds, and is compared with a smaller unit" : undefined,
  );
}

function judgeBudgets(alone: Evidence, shared: Evidence, asleep: Evidence): Judgement {
  const short = allOf(
    ...livesOf(shared).map((task) =>
      usesUp(
        task,
        "mixed units, with T taken as seconds so that R hardly shrinks; or nothing kills a task whose R is not positive",
      ),
    ),
  );
  const cut = "nanoseconds are cut to an int, which holds only 2.147 s";
  const long = usesUp(livesOf(alone)[0] as Life, short.result === "pass" ? cut : (short.cause ?? ""));
  const judged = allOf(unfit(alone) ?? long, unfit(shared) ?? short);
  // That task uses no CPU time and its T is nearly its D, so only the deadline can have ended it early.
  const [{ end, called, plan }] = livesOf(asleep) as [Life];
  if (judged.result === "fail" && end - called < deadlineOf(plan) - TOLERATED - PROMPT)
    return { ...unmeasured("tasks are killed long before their deadlines, even asleep"), hiddenBy: "deadline-running" };
  return judged;
}

/** `whyLate` is the likely cause if the task outlives its deadline. */
function diesAtDeadline(task: Life, whyLate: string): Judgement {
  const { name, end, called, plan } = task;
  const [lived, deadline] = [end - called, deadlineOf(plan)];
  const seen = `${name} ${end === Infinity ? "was never killed" : `died ${ms(lived)} after its call`}, with D=${deadline / 1000} s`;
  if (lived > deadline + TOLERATED + 50) return fail(seen, whyLate);
  if (lived >= deadline - TOLERATED) return inTime(task, seen, lived - deadline);
  return fail(
    seen,
    lived < deadline / 20 ? "mixed units: D is in seconds, and is compared with a smaller unit" : undefined,
  );
}

function deadline(state: string, claim: string, whyLate: string, after: string[]): Requirement {
  return {
    name: `deadline-${state}`,
    claim,
    expected: `A, which is ${state} then, dies D after its call, give or take ${ms(TOLERATED)}`,
    needs: [`late-${state}`],
    after,
    judge(evidence) {
      const lives = livesOf(evidence);
      const [task] = lives as [Life];
      const judged = unfit(evidence, { punctual: lives }) ?? diesAtDeadline(task, whyLate);
      const hasRun = timeIn(task.runs, task.cue, task.end) > 0.6 * (task.end - task.cue);
      return state === "waiting" && judged.result === "pass" && hasRun
        ? unmeasured("A ran when it was to wait for B")
        : judged;
    },
  };
}

export const KILL_REQUIREMENTS: Requirement[] = [
  {
    name: "runtime-kill",
    claim: "a task is killed when it has used T of CPU time",
    expected: `each task dies after T of CPU time, at most ${ms(PROMPT)} early or ${ms(TOLERATED)} late; sleeping and waiting do not count`,
    needs: ["budget", "budget-shared", "late-asleep"],
    judge: judgeBudgets,
  },
  deadline(
    "running",
    "a running task is killed at its deadline",
    "nothing checks the deadline, or D is compared with a larger unit",
    ["runtime-kill"],
  ),
  deadline(
    "waiting",
    "so is one that waits for the CPU",
    "only the running task's deadline is checked, or a killed task does not get the CPU that it needs to die",
    ["deadline-running", "runtime-kill", "preemption"],
  ),
  deadline("asleep", "so is one that sleeps", "only the deadlines of runnable tasks are checked", ["deadline-running"]),
];
