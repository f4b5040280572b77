import { CheckError, explain } from "../../host/errors.ts";
import type { Journal } from "../../host/journal.ts";
import { printJson } from "../../present/json.ts";
import type { Flags } from "../flags.ts";

/** Prints what stopped a run, and its fix. Returns the exit status for it. */
export function showError(error: unknown, { json, watch }: Flags, journal: Journal): number {
  const { message, fix } = explain(error) ?? {
    message: `internal error: ${error instanceof Error ? error.message : String(error)}`,
    fix: "This is a bug in stf. Run it again with STF_DEBUG=1 and report what that prints.",
  };
  const bugReport = journal.bugReport.write(`${message}\n${fix}`);
  process.stderr.write(`stf: ${message}\n  ${fix}\n${bugReport ? `  For a bug report, send ${bugReport}\n` : ""}`);
  if (process.env.STF_DEBUG) console.error(error);
  if (json) printJson({ ok: false, error: message, fix, bugReport }, watch);
  return error instanceof CheckError ? 1 : 2;
}
