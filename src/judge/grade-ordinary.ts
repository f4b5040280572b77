// The policy's tasks beside ordinary ones. In "crowded" one of them spins among ordinary spinners. In "modest" it sleeps.
import { type Evidence, longestGap, timeIn } from "./grade-evidence.ts";
import { type Life, livesOf, ms, PROMPT, unfit } from "./grade-life.ts";
import { allOf, fail, type Judgement, pass, type Requirement, unmeasured } from "./grade-requirement.ts";

/** For how long after its call the task is watched. */
export const WATCHED = 3500;
/** The ordinary spinners of "crowded". */
export const CROWD = 7;
/** Twice what CFS gives. Turns with CFS may be of any length. */
export const LEAST_SHARE = 0.25;
const LONGEST_WAIT = 2000;

function watched(evidence: Evidence, judge: (task: Life, from: number, to: number) => Judgement): Judgement {
  const [task] = livesOf(evidence) as [Life];
  const to = task.called + WATCHED;
  if (to === Infinity) return unmeasured(`in "${evidence.job.name}", ${task.name} never got the CPU to make its call`);
  return unfit(evidence, { spared: task.end < to ? [task] : [] }) ?? judge(task, task.called + PROMPT, to);
}

export const PRIORITY: Requirement = {
  name: "priority",
  claim: "the policy's tasks run ahead of ordinary ones",
  expected: "beside seven ordinary spinners, a task gets at least 25% of the CPU, which is twice what CFS gives it",
  needs: ["crowded"],
  judge: (crowded) =>
    watched(crowded, ({ runs }, from, to) => {
      const share = timeIn(runs, from, to) / (to - from);
      const seen = `beside seven ordinary spinners, the task got ${Math.round(share * 100)}% of the CPU`;
      if (share >= LEAST_SHARE)
        return pass(seen, share < 0.45 ? "ordinary tasks get more of the CPU than it does" : undefined);
      return fail(
        seen,
        share < 0.05
          ? "the policy's class ranks below CFS"
          : "CFS still makes the schedule: the task is picked in schedule() behind its class's back, or not at all",
      );
    }),
};

/** The handout lets the choice of parameters prevent starvation, so a guard is a must only if `needsGuard`. */
export function starvation(needsGuard: boolean): Requirement {
  const wait = (evidence: Evidence, doing: string, starved: (seen: string) => Judgement): Judgement =>
    watched(evidence, (_, from, to) => {
      const gap = longestGap(evidence.record.background, from, to);
      const seen = `while a task ${doing}, ordinary tasks waited ${ms(gap)} on end`;
      return gap > LONGEST_WAIT ? starved(seen) : pass(seen);
    });
  return {
    name: "no-starvation",
    claim: "ordinary tasks are not starved",
    expected: `ordinary tasks wait at most ${ms(LONGEST_WAIT)} while a task of the policy sleeps${needsGuard ? " or spins" : ""}`,
    needs: ["modest", "crowded"],
    judge(modest, crowded) {
      const asleep = wait(modest, "slept", (seen) =>
        fail(seen, "no starvation guard works here: the CPU is kept for the policy's tasks even when none can run"),
      );
      const spinning = wait(crowded, "spun", (seen) =>
        needsGuard
          ? fail(seen, "there is no starvation guard")
          : pass(
              seen,
              "there is no starvation guard, so the shell freezes while a task spins; the handout allows that",
            ),
      );
      const both = allOf(asleep, spinning);
      if (both.result !== "pass") return both;
      return {
        ...both,
        reading: spinning.remark
          ? "starvation is left to the choice of parameters"
          : "the scheduler itself gives ordinary tasks turns",
      };
    },
  };
}
