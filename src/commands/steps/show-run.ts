import type { Workspace } from "../../host/workspace.ts";
import { allPassed } from "../../judge/verdict.ts";
import type { JudgedLog } from "../../judge/verify/log.ts";
import { printJson, verdictsJson } from "../../present/json.ts";
import { formatKtap } from "../../present/ktap.ts";
import { describeRun, summaryOf } from "../../present/terminal/verdicts.ts";
import type { Flags } from "../flags.ts";
import { saveRun } from "./run.ts";

/** Saves a run and prints its verdicts, as the flags ask. Returns whether all passed. */
export async function showRun(
  run: JudgedLog & { log?: string },
  { json, ktap, watch, verbose = false, out }: Flags,
  { folder, journal }: Workspace,
): Promise<boolean> {
  const { verdicts, header, policy, log } = run;
  // A log that was read from a file is saved already.
  const saved = log === undefined && out === undefined ? undefined : await saveRun(run, out, folder);
  const failed = verdicts.filter(({ status }) => status !== "passed");
  if (failed.length > 0) {
    journal.bugReport.attach("verdicts", describeRun(failed, false));
    journal.bugReport.attach("run.log", log ?? "");
  }
  const bugReport = failed[0] && journal.bugReport.write(`${failed[0].name}: ${summaryOf(failed[0])}`);
  const about = { kernel: header?.release, policy: policy.name, ...saved, bugReport, stages: journal.stages };
  // A command that goes on printing documents puts each on one line.
  if (json) printJson({ ...verdictsJson(verdicts), ...about }, watch);
  else process.stdout.write(ktap ? formatKtap(verdicts) : `\n${describeRun(verdicts, verbose)}\n`);
  if (saved) journal.tell(`Report: ${saved.report}${saved.log ? `\nLog:    ${saved.log}` : ""}`);
  if (bugReport) journal.tell(`For a bug report, send ${bugReport}`);
  return allPassed(verdicts);
}
