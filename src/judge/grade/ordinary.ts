// The policy's tasks beside ordinary ones. In "crowded" one of them spins among ordinary spinners. In "modest" it sleeps.
import type { Policy } from "../../policy/policy.ts";
import type { Args } from "../../spec/parameters.ts";
import { named, scenarioOf, worker } from "../cases/draw.ts";
import type { Dossier } from "./dossier.ts";
import { type Evidence, longestGap } from "./evidence.ts";
import { allOf, fail, type Judgement, pass, unmeasured } from "./judgement.ts";
import type { Requirement } from "./requirement.ts";
import { type Case, type Life, ms, PROMPT, type Scene, STEP, sum, unfit } from "./scene.ts";

/** For how long after its call the task is watched. */
export const WATCHED = 3500;
/** The ordinary spinners of "crowded". */
export const CROWD = 7;
/** Twice what CFS gives. Turns with CFS may be of any length. */
export const LEAST_SHARE = 0.25;
const LONGEST_WAIT = 2000;

export function ordinaryCases(policy: Policy, working: Args | undefined, lasting: Args | undefined): Case[] {
  const caseOf = (name: string, args: Args | undefined, times: number[], background: number): Case[] => {
    if (!args) return [];
    const scenario = scenarioOf(policy, [worker(0, 0, args, times)], background);
    return [named({ scenario, limitMs: WATCHED + PROMPT, backgroundFromMs: STEP }, name)];
  };
  return [...caseOf("crowded", working, [0, WATCHED], CROWD), ...caseOf("modest", lasting, [WATCHED, 100], 1)];
}

/** When the task is watched, in whole steps. Undefined if it was ended too soon to show anything. */
export function watchOf({ lives }: Scene): [from: number, to: number] | undefined {
  const [{ called, end, got }] = lives as [Life];
  const [from = 0, to = 0] = [PROMPT, WATCHED - PROMPT].map((time) => Math.ceil((called + time) / STEP) * STEP);
  const until = Math.min(to, Math.floor(end / STEP) * STEP, got.length * STEP);
  return until - from >= LONGEST_WAIT + PROMPT ? [from, until] : undefined;
}

function watched(
  dossier: Dossier,
  evidence: Evidence,
  judge: (task: Life, from: number, to: number) => Judgement,
): Judgement {
  const scene = dossier.scene(evidence);
  const [[task], watch] = [scene.lives as [Life], watchOf(scene)];
  const why = task.end < Infinity ? `was ended ${ms(task.end - task.called)} after its call` : "made its call too late";
  const unwatched = { ...unmeasured(`in "${evidence.job.name}", A ${why}`), isSuspicious: true };
  return unfit(evidence) ?? (watch ? judge(task, ...watch) : unwatched);
}

export const PRIORITY: Requirement = {
  name: "priority",
  claim: "the policy's tasks run ahead of ordinary ones",
  expected: "beside seven ordinary spinners, a task gets at least 25% of the CPU, which is twice what CFS gives it",
  needs: ["crowded"],
  judge: (dossier, crowded) =>
    watched(dossier, crowded, ({ got }, from, to) => {
      const share = sum(got, from, to) / (to - from);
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
  const wait = (dossier: Dossier, evidence: Evidence, doing: string, starved: (seen: string) => Judgement): Judgement =>
    watched(dossier, evidence, (_, from, to) => {
      const gap = longestGap(evidence.record.background, from, to);
      const seen = `while a task ${doing}, ordinary tasks waited ${ms(gap)} on end`;
      return gap > LONGEST_WAIT ? starved(seen) : pass(seen);
    });
  return {
    name: "no-starvation",
    claim: "ordinary tasks are not starved",
    expected: `ordinary tasks wait at most ${ms(LONGEST_WAIT)} while a task of the policy sleeps${needsGuard ? " or spins" : ""}`,
    needs: ["modest", "crowded"],
    judge(dossier, modest, crowded) {
      const asleep = wait(dossier, modest, "slept", (seen) =>
        fail(seen, "no starvation guard works here: the CPU is kept for the policy's tasks even when none can run"),
      );
      const spinning = wait(dossier, crowded, "spun", (seen) =>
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
