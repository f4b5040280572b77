import { CHECKS, type Finding } from "../judge/checks.ts";
import { allPassed, type Verdict } from "../judge/verdict.ts";
import { talliesOf } from "../judge/verify/coverage.ts";
import { timelineJson, toMillis } from "./tasks.ts";

export function printJson(document: object, onOneLine = false): void {
  process.stdout.write(`${JSON.stringify(document, null, onOneLine ? 0 : 2)}\n`);
}

/** Probes, demos and users' programs are apart from the scenarios, whose shape is fixed. */
export function verdictsJson(verdicts: Verdict[]): { ok: boolean; scenarios: object[]; programs: object[] } {
  return {
    ok: allPassed(verdicts),
    scenarios: verdicts.filter(({ kind }) => kind !== "program").map(verdictJson),
    programs: verdicts
      .filter(({ kind }) => kind === "program")
      .map((verdict) => ({ ...verdictJson(verdict), output: verdict.output })),
  };
}

function verdictJson(verdict: Verdict): object {
  const { name, status, cause, consoleTail, where, kernel, findings, closeCalls, notes } = verdict;
  return {
    name,
    ok: status === "passed",
    status,
    cause,
    consoleTail,
    where,
    ...timelineJson(kernel),
    checks: talliesOf(verdict).map(({ check, result, cases }) => ({
      name: check,
      rule: CHECKS[check].rule || undefined,
      ok: result !== "broken",
      result,
      cases,
    })),
    findings: findings.map(findingJson),
    closeCalls,
    notes,
  };
}

function findingJson({ at, check, ...rest }: Finding): object {
  return { check, rule: CHECKS[check].rule || undefined, atMs: at === undefined ? undefined : toMillis(at), ...rest };
}
