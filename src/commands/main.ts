import { CommanderError } from "commander";
import { exitCleanlyOnSignals } from "../host/interrupt.ts";
import { Journal } from "../host/journal.ts";
import { shipped } from "../host/package.ts";
import { printJson } from "../present/json.ts";
import { createProgram } from "./program.ts";
import { showError } from "./steps/show-error.ts";

exitCleanlyOnSignals();
// npm runs a script in the checkout's root, but the user's paths start from where they typed it.
const { INIT_CWD, npm_lifecycle_script: script } = process.env;
if (INIT_CWD && script?.startsWith("node bin/stf.js") && process.cwd() === shipped()) process.chdir(INIT_CWD);
// As with "stf test | head".
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

// With a format, standard output holds nothing else.
const journal = new Journal(process.stderr, hasFlag("--json") || hasFlag("--ktap") ? process.stderr : process.stdout);
try {
  await createProgram(journal).parseAsync();
} catch (error) {
  process.exitCode =
    error instanceof CommanderError ? usage(error) : showError(error, { json: hasFlag("--json") }, journal);
  // A guest on the other core may still be running.
  process.stdout.write("", () => process.exit());
}

/** Commander has already printed it. */
function usage({ exitCode, message }: CommanderError): number {
  if (exitCode !== 0 && hasFlag("--json")) printJson({ ok: false, error: message, fix: 'See "stf --help".' });
  return exitCode === 0 ? 0 : 2;
}

function hasFlag(flag: string): boolean {
  const end = process.argv.indexOf("--");
  return process.argv.slice(0, end < 0 ? undefined : end).includes(flag);
}
