import type { Journal } from "../host/journal.ts";
import { allPassed } from "../judge/verdict.ts";
import type { JudgedLog } from "../judge/verify-log.ts";
import { describeRun, summaryOf } from "../present/human.ts";
import { printJson, verdictsJson } from "../present/json.ts";
import { formatKtap } from "../present/ktap.ts";
import type { ShowRequest } from "./requests.ts";
import type { Saved } from "./step-run.ts";

/** Prints a run's verdicts in the form that was asked for. Returns whether all passed. */
export function showRun(
  { verdicts, header, policy, log }: JudgedLog & { log?: string },
  saved: Saved | undefined,
  { format, verbose }: ShowRequest,
  journal: Journal,
): boolean {
  const failed = verdicts.filter(({ status }) => status !== "passed");
  if (failed.length > 0) {
    journal.bugReport.attach("verdicts", describeRun(failed, false));
    journal.bugReport.attach("run.log", log ?? "");
  }
  const bugReport = failed[0] && journal.bugReport.write(`${failed[0].name}: ${summaryOf(failed[0])}`);
  const about = { kernel: header?.release, policy: policy.name, ...saved, bugReport, stages: journal.stages };
  if (format === "json" || format === "json-line")
    printJson({ ...verdictsJson(verdicts), ...about }, format === "json-line");
  else process.stdout.write(format === "ktap" ? formatKtap(verdicts) : `\n${describeRun(verdicts, verbose)}\n`);
  if (saved) journal.tell(`Report: ${saved.report}${saved.log ? `\nLog:    ${saved.log}` : ""}`);
  if (bugReport) journal.tell(`For a bug report, send ${bugReport}`);
  return allPassed(verdicts);
}
