// The commands. Each one's code is loaded only when it runs.

import { Command } from "commander";
import type { Journal } from "../host/journal.ts";
import { packageVersion } from "../host/package.ts";
import { COMPARED_NAMES, POLICY_NAMES } from "../policy/names.ts";
import {
  asIs,
  booting,
  building,
  calls,
  common,
  cpuCounts,
  cpus,
  debugging,
  guest,
  policy,
  source,
  verdicts,
  wholeNumber,
} from "./flags.ts";
import { type Invocation, invocationOf } from "./invocation.ts";

/** Returns whether all checks passed. */
type Action = (invocation: Invocation<never>) => Promise<boolean>;
type Loader = () => Promise<{ default: Action }>;
type OptionGroup = (command: Command) => Command;

const seed = wholeNumber(0, 2 ** 31 - 1);
const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export function createProgram(journal: Journal): Command {
  const program = new Command("stf")
    .description("From a scheduling policy to a patched, booted and verified Linux kernel.")
    .version(packageVersion())
    .showHelpAfterError('  See "stf --help", or "stf COMMAND --help".')
    .exitOverride();
  const add = (usage: string, summary: string, load: Loader, ...groups: OptionGroup[]): void => {
    const command = program.command(usage).description(summary);
    for (const addFlags of [...groups, common]) addFlags(command);
    command.action(async () => {
      const [{ default: action }, invocation] = await Promise.all([
        load(),
        invocationOf(command.args, command.opts(), journal),
      ]);
      if (!(await action(invocation as Invocation<never>))) process.exitCode ||= 1;
    });
  };

  add(
    "test [scenario...]",
    "build, boot and check; with no scenario, the whole suite",
    () => import("./test.ts"),
    (command) =>
      cpus(policy(command)).option(
        "--watch",
        "run again whenever the policy, a scenario, the settings or --source changes",
      ),
    booting,
    debugging,
    verdicts,
  );
  add("new <name>", "write a policy and a scenario to start from", () => import("./new.ts"));
  add(
    "simulate [scenario...]",
    "run the reference model alone",
    () => import("./simulate.ts"),
    (command) => cpus(policy(command)).option("--out <dir>", "also write a report and a trace there"),
  );
  add(
    "compare <scenario...>",
    "show several policies side by side",
    () => import("./compare.ts"),
    (command) =>
      cpus(command)
        .option(
          "--policy <name|file>",
          `${POLICY_NAMES.join(", ")}, or your own file; repeat it, or list them with commas (default: ${COMPARED_NAMES.join(",")})`,
          collect,
        )
        .option("--boot", "take each policy's run from a booted kernel, not from the model")
        .option("--out <dir>", "where to write the report"),
    building,
  );
  add(
    "patch",
    "write the patch as a series, without building",
    () => import("./patch.ts"),
    (command) =>
      policy(command)
        .option("--check", "only say whether each edit fits; write nothing")
        .option("--in-place", "change the --source folder itself")
        .option("--out <dir>", "where to write the series (default: in the work folder)"),
    source,
  );
  add(
    "build",
    "build bzImage",
    () => import("./build.ts"),
    (command) =>
      cpus(policy(command), "with more than 1, a kernel that can use several CPUs")
        .option("--out <file>", "copy bzImage there")
        .option("--debug", "with the config of stf stress"),
    building,
    asIs,
    calls,
  );
  add(
    "run <file.c...>",
    "run your own C program in the guest; its arguments go after --",
    () => import("./run.ts"),
    (command) =>
      cpus(policy(command), "how many CPUs; with several, the program runs in real time")
        .option("--limit <seconds>", "stop it after this much guest time", wholeNumber(1, 3600), 60)
        .option("--root", "run it as root"),
    booting,
    debugging,
    verdicts,
  );
  add(
    "shell",
    "open a shell in the guest, with the demos at hand",
    () => import("./shell.ts"),
    policy,
    booting,
    debugging,
  );
  add(
    "verify <log...>",
    "check a saved run.log or a dmesg, without booting",
    () => import("./verify.ts"),
    (command) =>
      policy(command).option(
        "--real-time",
        "the log was taken in an ordinary QEMU: check choices and kills, not times",
      ),
    verdicts,
  );
  add(
    "fuzz",
    "run random scenarios in the guest, and shrink the first failure",
    () => import("./fuzz/fuzz.ts"),
    (command) =>
      cpus(policy(command), "how many CPUs each scenario has")
        .option("--seed <n>", "the same seed gives the same scenarios (default: a random one)", seed)
        .option("--count <n>", "how many scenarios", wholeNumber(1, 1_000_000), 100)
        .option("--keep-going", "run them all, and list each failure")
        .option("--logs <dir>", "keep the logs of all scenarios there")
        .option("--shrink-seconds <n>", "the time limit for shrinking a failure", wholeNumber(0, 86_400), 60)
        .option("--out <dir>", "where to write a failure's scenario, report and log"),
    booting,
  );
  add(
    "stress",
    "storm a debug build, in real time, on several CPUs",
    () => import("./stress.ts"),
    (command) =>
      policy(command)
        .option("--cpus <list>", "the guest's CPU counts, one run for each", cpuCounts, [1, 2, 4])
        .option("--seconds <n>", "how long the storm lasts in each run", wholeNumber(1, 86_400), 60)
        .option("--seed <n>", "chooses the storm's moves, though not their timing", seed, 1),
    booting,
    verdicts,
  );
  add(
    "grade <bzImage|dir|archive...>",
    "judge any kernels from outside, by the handout's requirements",
    () => import("./grade/grade.ts"),
    (command) =>
      command
        .option("--policy <name|file>", "judge by this policy's file, and not by the handout of Shortest Task First")
        .option("--only <requirement>", "judge only this one; repeat it, or list several with commas", collect)
        .option("--require-guard", "fail no-starvation if ordinary tasks starve beside a spinning task")
        .option("--weights <file>", "what each requirement is worth, for a mark")
        .option("--csv [file]", "write the table as CSV, to standard output or to a file")
        .option("--semicolons", "write the CSV with ; and decimal commas, as a Greek Excel wants it")
        .option("--out <dir>", "where to write the pages (default: in the work folder)")
        .optionsGroup("For a kernel's tree:")
        .option("--config <file>", "a kernel .config (default: the course's, or stf's own small one)")
        .option("--course <dir>", "where the course's files are (default: ~hy345)")
        .option("--toolchain <dir>", "the compiler, such as gcc-4.9.2-standalone")
        .option("--any-compiler", "try a compiler that is not known to build this kernel"),
    guest,
  );
  add(
    "submit",
    "test the kernel and pack the hand-in",
    () => import("./submit/submit.ts"),
    (command) =>
      policy(command)
        .option("--out <file.tar.gz>", "the tarball; the folder goes beside it", "hand-in.tar.gz")
        .option("--notes <file>", "your own text, to add to the README")
        .option("--clean <tarball|dir>", "the untouched source, to tell which files of --source are yours")
        .option("--pack-failed", "pack the kernel even if it fails checks; the README then lists them")
        .option("--force", "replace an earlier hand-in even if you have changed it"),
    building,
  );
  add("doctor", "list all that is missing", () => import("./doctor.ts"), policy, building);
  return program;
}
