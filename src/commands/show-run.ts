import { attach, writeBugReport } from "../host/bug-report.ts";
import { stageTimes } from "../host/progress.ts";
import { allPassed } from "../judge/verdict.ts";
import type { Judged } from "../judge/verify-log.ts";
import { describeRun, summaryOf } from "../present/human.ts";
import { printJson, verdictsJson } from "../present/json.ts";
import { formatKtap } from "../present/ktap.ts";
import { type Options, tell } from "./options.ts";
import type { Saved } from "./step-run.ts";

/** Prints a run's verdicts in the form that was asked for. Returns whether all passed. */
export function present(
  { verdicts, header, policy, log }: Judged & { log?: string },
  saved: Saved | undefined,
  options: Options,
): boolean {
  const failed = verdicts.filter(({ status }) => status !== "passed");
  if (failed.length > 0) {
    attach("verdicts", describeRun(failed, false));
    attach("run.log", log ?? "");
  }
  const bugReport = failed[0] && writeBugReport(`${failed[0].name}: ${summaryOf(failed[0])}`);
  if (options.json)
    printJson({
      ...verdictsJson(verdicts),
      kernel: header?.release,
      policy: policy.name,
      ...saved,
      bugReport,
      stages: stageTimes,
    });
  else if (options.ktap) process.stdout.write(formatKtap(verdicts));
  else process.stdout.write(`\n${describeRun(verdicts, options.verbose ?? false)}\n`);
  if (saved) tell(options, `Report: ${saved.report}${saved.log ? `\nLog:    ${saved.log}` : ""}`);
  if (bugReport) tell(options, `For a bug report, send ${bugReport}`);
  return allPassed(verdicts);
}
