// Verdicts for people.

import { plural, printable, seconds } from "../../host/words.ts";
import { CHECK_NAMES, CHECKS, checkTitle, type Finding } from "../../judge/checks.ts";
import { claimOf } from "../../judge/claims.ts";
import { endOf } from "../../judge/model/timeline.ts";
import type { Verdict } from "../../judge/verdict.ts";
import { talliesOf } from "../../judge/verify/coverage.ts";
import { describeFrame } from "../../spec/frame.ts";
import { ANY_CPU, hasSeveralCpus, withCpuCount } from "../cpus.ts";
import { divergenceIndex, mainLines, timedLine } from "../dmesg.ts";
import { taskTable } from "../tasks.ts";
import { colour } from "./colour.ts";
import { table, termLines } from "./table.ts";
import { textTimeline, timelineKey } from "./timeline.ts";

const SHOWCASE = "handout-example";
const MAX_IN_FULL = 3;

/** Of a long run's jobs, only the first failures are shown in full, or else the showcase. */
export function shownInFull<Job extends { name: string }>(all: Job[], failed: Job[]): Job[] {
  if (all.length <= MAX_IN_FULL) return all;
  return failed.length > 0 ? failed.slice(0, MAX_IN_FULL) : all.filter(({ name }) => name === SHOWCASE);
}

export function describeRun(verdicts: Verdict[], verbose: boolean): string {
  const failed = verdicts.filter(({ status }) => status !== "passed");
  const inFull = verbose ? verdicts : shownInFull(verdicts, failed);
  return [
    ...(inFull.length < verdicts.length ? [verdicts.map(headline).join("\n")] : []),
    ...inFull.map((verdict) => inDetail(verdict, verbose)),
    ...(inFull.some(({ kernel }) => kernel.tasks.length > 0)
      ? [colour.dim(`  ${timelineKey(inFull.map(({ kernel }) => kernel))}`)]
      : []),
    checkList(verdicts),
    `${verdicts.length - failed.length} passed, ${failed.length} failed`,
  ]
    .filter(Boolean)
    .join("\n\n");
}

export function summaryOf({ cause, findings: [first] }: Verdict): string {
  return printable(cause ?? (first ? findingLine(first) : ""));
}

export function findingLine({ check, at, message }: Finding): string {
  return `${checkTitle(check)}${at === undefined ? "" : ` at ${seconds(at)}`}: ${message}`;
}

function headline(verdict: Verdict): string {
  const status = verdict.status.padEnd(6);
  const name = withCpuCount(printable(verdict.name), verdict.kernel);
  return `${verdict.status === "passed" ? colour.green(status) : colour.red(status.toUpperCase())}  ${name}  ${summaryOf(verdict)}`.trimEnd();
}

function inDetail(verdict: Verdict, verbose: boolean): string {
  const { kernel, model, output, notes, consoleTail = [] } = verdict;
  const block = (title: string, lines: string[]): string[] =>
    lines.length > 0 ? [`  ${title}:\n${lines.map((line) => `    ${printable(line)}`).join("\n")}`] : [];
  return [
    [headline(verdict), ...notes.map((line) => `  Note: ${printable(line)}.`)].join("\n"),
    ...block("Output", output),
    ...(kernel.tasks.length > 0 && !verdict.consoleTail ? [...timelines(verdict), taskTable(kernel, model)] : []),
    ...(verdict.findings.length > 0
      ? block("First divergence", divergence(verdict))
      : block("dmesg", mainLines(verdict, verbose ? Infinity : 24))),
    ...block("Also broken", verdict.findings.slice(1).map(findingLine)),
    ...block("Where, innermost first", (verdict.where ?? []).map(describeFrame)),
    ...block("The console's last lines", consoleTail),
  ].join("\n\n");
}

/** A kernel that is run as it is may differ from the model and still pass, so both are drawn. */
function timelines({ kernel, model, asIs }: Verdict): string[] {
  if (!asIs || !model) return [textTimeline(kernel)];
  const span = Math.max(endOf(kernel), endOf(model));
  return [
    `  Your kernel\n${textTimeline(kernel, span)}`,
    `  The model\n${textTimeline(model, span)}`,
    ...(hasSeveralCpus(model) ? [`  ${ANY_CPU}`] : []),
  ];
}

function divergence(verdict: Verdict): string[] {
  const { check, at, message, ran, expected, line } = verdict.findings[0] as Finding;
  const index = divergenceIndex(verdict);
  const around = verdict.dmesg.slice(Math.max(0, index - 3), index < 0 ? 0 : index + 3);
  const rule = `${checkTitle(check)}: ${claimOf(check, verdict.claims)}`;
  const when = at !== undefined && `${seconds(at)}${line === undefined ? "" : `, line ${line} of the log`}`;
  return [
    ...termLines(Object.entries({ rule, when, what: message, ran, "should have": expected })),
    ...around.map((each) => `${each === verdict.dmesg[index] ? ">" : " "}${timedLine(each, verdict.zero)}`),
  ];
}

function checkList(verdicts: Verdict[]): string {
  const tallies = verdicts.flatMap(talliesOf);
  const rows = CHECK_NAMES.flatMap((check) => {
    const made = tallies.filter((tally) => tally.check === check);
    if (made.length === 0) return [];
    const broken = made.filter(({ result }) => result === "broken").length;
    const cases = made.reduce((sum, tally) => sum + tally.cases, 0);
    const unbroken = cases > 0 ? colour.green("ok") : colour.yellow("not exercised");
    const result = broken ? colour.red(`BROKEN in ${plural(broken, "job")}`) : unbroken;
    return [[String(CHECKS[check].rule || ""), check, result, String(cases), claimOf(check, verdicts[0]?.claims)]];
  });
  return rows.length > 0 ? table(["rule", "check", "", ">cases", ""], rows) : "";
}
