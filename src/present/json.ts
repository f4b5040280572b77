import { CHECKS, type Finding } from "../judge/checks.ts";
import { allPassed, type Verdict } from "../judge/verdict.ts";
import { taskJson, toMillis } from "./tasks.ts";

export function printJson(document: object): void {
  process.stdout.write(`${JSON.stringify(document, null, 2)}\n`);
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

function verdictJson({
  name,
  status,
  cause,
  consoleTail,
  kernel,
  checks,
  findings,
  closeCalls,
  notes,
}: Verdict): object {
  const broken = new Set(findings.map(({ check }) => check));
  return {
    name,
    ok: status === "passed",
    status,
    cause,
    consoleTail,
    tasks: kernel.tasks.map(taskJson),
    checks: [...new Set([...checks, ...broken])].map((check) => ({
      name: check,
      rule: CHECKS[check].rule || undefined,
      ok: !broken.has(check),
    })),
    findings: findings.map(findingJson),
    closeCalls,
    notes,
  };
}

function findingJson({ at, check, ...rest }: Finding): object {
  return { check, rule: CHECKS[check].rule || undefined, atMs: at === undefined ? undefined : toMillis(at), ...rest };
}
