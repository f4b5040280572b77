import { accessSync, constants, readFileSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import type { Options } from "execa";
import { FREE_SPACE, orNothing, UserError } from "./errors.ts";
import { statOf } from "./files.ts";

export interface Finished {
  ok: boolean;
  /** Standard output and standard error, as they came. */
  output: string;
}

/** Runs a program without a shell. Its failure is the caller's to judge. */
export async function attempt(command: string, args: string[], options: Options = {}): Promise<Finished> {
  const { execa } = await import("execa");
  const input = options.input === undefined && !options.stdio ? { stdin: "ignore" as const } : {};
  const result = await execa(...tethered(command, args), { ...input, ...options, all: true, reject: false });
  const output = String(result.all ?? "") || (result.failed ? String(result.shortMessage) : "");
  return { ok: !result.failed, output };
}

/**
 * The same command, which the kernel ends when stf does, even by SIGKILL. SIGTERM lets make end its own children and
 * QEMU restore the terminal. setpriv is in util-linux, as flock is.
 */
export function tethered(command: string, args: string[]): [command: string, args: string[]] {
  const setpriv = which("setpriv", `${process.env.PATH}${delimiter}/usr/bin`);
  return setpriv ? [setpriv, ["--pdeathsig", "TERM", "--", command, ...args]] : [command, args];
}

/** Runs a program that must succeed. `doing` completes "could not ...". */
export async function run(doing: string, command: string, args: string[], options: Options = {}): Promise<string> {
  const { ok, output } = await attempt(command, args, options);
  if (!ok) throw failure(doing, output, 'Run "stf doctor" to check the tools.');
  return output;
}

const DISK_FULL = /No space left on device|Disk quota exceeded|File size limit exceeded/;

/** The one place that words a program's failure. */
export function failure(doing: string, output: string, fix: string): UserError {
  if (DISK_FULL.test(output)) return new UserError(`could not ${doing}: the disk is full`, FREE_SPACE);
  return new UserError(`could not ${doing}:\n${firstError(output).replace(/^/gm, "    ")}`, fix);
}

/** The first compiler or linker error with the lines that go with it, or else the output's tail. */
export function firstError(output: string): string {
  const lines = output.trimEnd().split("\n");
  const first = lines.findIndex((line) => /\b[Ee]rror:|undefined reference|multiple definition|\*\*\*/.test(line));
  if (first < 0) return lines.slice(-8).join("\n");
  const context = lines.slice(first + 1, first + 4).filter((line) => /^\s+(\d+ )?\|/.test(line));
  const from = lines[first]?.includes("***") ? Math.max(0, first - 3) : first;
  return [...lines.slice(from, first + 1), ...context].join("\n");
}

/** The fields of /proc/PID/stat that follow the name: its state, its parent and so on. None once it has ended. */
export function statFieldsOf(pid: number | undefined): number[] {
  const line = orNothing(() => readFileSync(`/proc/${pid}/stat`, "latin1"));
  const fields = line?.replace(/^.*\) /s, "").split(" ") ?? [];
  return fields.map(Number);
}

export function which(command: string, path = process.env.PATH ?? ""): string | undefined {
  return path
    .split(delimiter)
    .map((folder) => resolve(folder, command))
    .find((file) => statOf(file)?.isFile() && mayRun(file));
}

function mayRun(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
