// The requirements that the probes answer: Assignment 3's calls, children, and ordinary tasks.

import { probeValues } from "./expected-probes.ts";
import { faultIf, type Judgement, type Requirement } from "./grade-requirement.ts";
import type { GuestRecord } from "./guest-record.ts";

const EINVAL = 22;
const MUST_REFUSE = ["negative-deadline", "negative-runtime", "runtime-over-deadline", "get-null", "get-unmapped"];

function said({ output }: GuestRecord, line: string): string {
  return probeValues(output, line)[0]?.join(" ") ?? "nothing";
}

/** How well a "find" probe fits the two calls: 2 if both answer, 1 if only the setter does, else 0. */
export function fitOf(find: GuestRecord): number {
  if (/ 77 4321$/.test(said(find, "round-trip"))) return 2;
  return /^(-?22|-1) 0$/.test(said(find, "set")) ? 1 : 0;
}

function judgeErrors(calls: GuestRecord): Judgement {
  const wrong = MUST_REFUSE.filter((line) => Math.abs(Number(said(calls, line))) !== EINVAL);
  if (wrong.length > 0) return { fault: wrong.map((line) => `${line} gives ${said(calls, line)}`).join(", ") };
  const positive = MUST_REFUSE.some((line) => said(calls, line) === String(EINVAL));
  return positive ? { remark: "EINVAL is returned as +22, not -22, so libc sets no errno" } : undefined;
}

export const CALL_REQUIREMENTS: Requirement[] = [
  {
    name: "calls",
    claim: "any user can set the parameters, and get them back as declared",
    needs: ["probe/find"],
    judge: (find) =>
      faultIf(!/ 0$/.test(said(find, "set")), `set_task_params(1, 5000) and (77, 4321) give ${said(find, "set")}`) ??
      faultIf(
        said(find, "round-trip") !== "0 77 4321",
        `after set_task_params(77, 4321), the getter's result, D and T are ${said(find, "round-trip")}`,
      ),
  },
  {
    name: "errors",
    claim: "negative values, T > D and a bad pointer get EINVAL",
    needs: ["probe/calls"],
    judge: judgeErrors,
  },
  {
    name: "only-callers",
    claim: "only a task that has called is under the policy",
    needs: ["probe/family"],
    judge: (family) =>
      faultIf(
        said(family, "child-status") !== "0",
        `a child that never called has wait status ${said(family, "child-status")} after its parent's T`,
      ),
  },
  {
    name: "ordinary",
    claim: "with no such task, ordinary tasks share the CPU evenly",
    needs: ["probe/sharing"],
    judge({ output }) {
      const shares = probeValues(output, "ordinary-share").flat();
      const even = shares.length === 2 && shares.every((ms) => ms >= 200 && ms <= 400);
      return faultIf(!even, `two ordinary spinners got ${shares.join(" and ") || "none"} ms of 600`);
    },
  },
];
