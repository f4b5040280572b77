// Flags that several commands share, and the parsers of their values.
import { type Command, InvalidArgumentError, Option } from "commander";
import { COURSE_KERNEL, VERSIONS } from "../kernel/kernels.ts";
import { POLICY_NAMES } from "../policy/names.ts";
import { type Calls, callsOf } from "../spec/job.ts";
import { LIMITS } from "../spec/scenario/scenario.ts";
import type { Settings } from "../spec/settings.ts";

/** The values of the flags that the shared steps read. Those in Settings may also come from a file. */
export interface Flags extends Settings {
  settings?: string;
  json?: boolean;
  ktap?: boolean;
  verbose?: boolean;
  download?: boolean;
  anyCompiler?: boolean;
  jobs?: number;
  bzimage?: string;
  calls?: Calls;
  timeout?: number;
  out?: string;
  asIs?: boolean;
  gdb?: boolean;
  debug?: boolean;
  watch?: boolean;
}

/** The words that give these flags again, in their order. */
export function flagWords(flags: Flags & { requireGuard?: boolean }): string[] {
  return Object.entries(flags).flatMap(([name, value]) => {
    const flag = `--${name.replace(/[A-Z]/g, "-$&").toLowerCase()}`;
    if (typeof value === "object") return [flag, [value.set, value.get, ...(value.results ?? [])].join("/")];
    return value === true ? [flag] : value ? [flag, String(value)] : [];
  });
}

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

export function cpuCounts(text: string): number[] {
  return text.split(",").map((each) => wholeNumber(1, LIMITS.cpus)(each.trim()));
}

export function cpus(command: Command, meaning = "how many CPUs, whatever the scenarios say"): Command {
  return command.option("--cpus <n>", meaning, wholeNumber(1, LIMITS.cpus));
}

export function callNumbers(text: string): Calls {
  if (!/^\d{1,4}(\s*[/,]\s*\d{1,4}){0,5}$/.test(text))
    throw new InvalidArgumentError("Give the numbers of the setter, the getter and any other calls, like 341/342.");
  return callsOf(text.split(/[/,]/).map(Number));
}

export function common(command: Command): Command {
  return command
    .optionsGroup("General:")
    .option("--json", "print one JSON document; progress goes to standard error")
    .option("--work <dir>", "where builds, caches and runs are kept (default: ~/.cache/stf)")
    .option("--settings <file>", "read flags from this file (default: ./stf.yaml)")
    .option("-j, --jobs <n>", "cores to use (default: all)", wholeNumber(1, 1024));
}

export function policy(command: Command): Command {
  return command.option(
    "--policy <name|file>",
    `${POLICY_NAMES.join(", ")}, or your own TypeScript file (default: stf)`,
  );
}

export function source(command: Command): Command {
  return command
    .optionsGroup("Kernel:")
    .option(
      "--kernel <version>",
      `${VERSIONS.join(", ")} (default: ${COURSE_KERNEL.version} where the course's tarball is found)`,
    )
    .option("--source <tarball|dir>", "the kernel's source, such as your Assignment 3 tree; it is only read")
    .option("--course <dir>", "where the course's files are (default: ~hy345)")
    .option("--download", "get the source, and a compiler for an old kernel, from kernel.org if they are not found")
    .option("--mirror <url>", "a mirror of kernel.org's pub/ folder, for --download")
    .option("--name <name>", "your name, for the calls' log line and LOCALVERSION")
    .option("--id <id>", "your student number, likewise");
}

export function building(command: Command): Command {
  return source(command)
    .option("--config <file>", "a kernel .config (default: the course's, or stf's own small one)")
    .option("--toolchain <dir>", "the compiler, such as gcc-4.9.2-standalone")
    .option("--any-compiler", "try a compiler that is not known to build this kernel")
    .option("--image <file>", "run on this disk, such as hy345-linux.img, or on none; it is only read");
}

export function calls(command: Command): Command {
  return command.option(
    "--calls <set/get>",
    "the system call numbers of a kernel that is given, or built as it is",
    callNumbers,
  );
}

export function guest(command: Command): Command {
  return calls(command.optionsGroup("Guest:")).option(
    "--timeout <seconds>",
    "how long the guest may be silent before it counts as hung",
    wholeNumber(1, 86_400),
  );
}

export function booting(command: Command): Command {
  return guest(
    building(command).addOption(
      new Option("--bzimage <file>", "boot this kernel, and build none").conflicts(["source", "config", "toolchain"]),
    ),
  );
}

export function asIs(command: Command): Command {
  return command
    .optionsGroup("Kernel:")
    .option("--as-is", "take --source as it is, with your own scheduler and none of stf's");
}

export function debugging(command: Command): Command {
  return asIs(command).optionsGroup("Guest:").option("--gdb", "start the guest halted, with gdb attached");
}

export function verdicts(command: Command): Command {
  return command
    .optionsGroup("Output:")
    .option("--out <dir>", "where to write the report, the trace and the log")
    .addOption(new Option("--ktap", "print KTAP").conflicts("json"))
    .option("-v, --verbose", "show every job in full");
}
