import { printable } from "../host/words.ts";
import { checkTitle } from "../judge/checks.ts";
import type { Verdict } from "../judge/verdict.ts";
import { talliesOf } from "../judge/verify/coverage.ts";
import { findingLine } from "./terminal/verdicts.ts";

/** KTAP version 1, as the kernel's own test tools read it: a test for each job, a subtest for each check. */
export function formatKtap(verdicts: Verdict[]): string {
  return [...header(verdicts.length), ...verdicts.flatMap(job), ""].join("\n");
}

function job(verdict: Verdict, index: number): string[] {
  const checks = talliesOf(verdict);
  const subtests = checks.flatMap(({ check, cases, result: tally }, at) => {
    const finding = verdict.findings.find((each) => each.check === check);
    if (finding) return [`# ${printable(findingLine(finding))}`, result(false, at, checkTitle(check))];
    if (tally === "broken") return [result(false, at, checkTitle(check))];
    return [`${result(true, at, checkTitle(check))}${cases > 0 ? "" : " # SKIP not exercised"}`];
  });
  const name = printable(verdict.name).replaceAll("#", "_");
  // A job that never ended is a failed subtest too, or a reader would add its subtests up to a pass.
  const ending = verdict.cause ? [`# ${printable(verdict.cause)}`, result(false, checks.length, verdict.status)] : [];
  const [version, plan] = header(checks.length + Math.sign(ending.length));
  return [
    ...[version, `# Subtest: ${name}`, plan, ...subtests, ...ending].map((line) => `  ${line}`),
    result(verdict.status === "passed", index, name),
  ];
}

function header(count: number): string[] {
  return ["KTAP version 1", `1..${count}`];
}

function result(ok: boolean, index: number, name: string): string {
  return `${ok ? "ok" : "not ok"} ${index + 1} ${name}`;
}
