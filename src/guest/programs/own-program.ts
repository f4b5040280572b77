// A user's own program, built as it is for any kernel's call numbers.
import { readFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { UserError } from "../../host/errors.ts";
import { statOf, withScratch, writeWhole } from "../../host/files.ts";
import { fillTemplate, readShipped } from "../../host/package.ts";
import { failure } from "../../host/process.ts";
import type { Calls, ProgramJob } from "../../spec/job.ts";
import { NOBODY } from "../jobs/jobs.ts";
import type { GuestFiles } from "../qemu/initramfs.ts";
import { libcFor, linkProgram } from "./libc.ts";
import { shellTools } from "./shell-tools.ts";
import { type ProgramSource, preludeFlags, startsCommands } from "./source.ts";
import { supportFiles } from "./support.ts";
import { buildJob, inGuest, type Programs, type Target } from "./user-programs.ts";

export interface OwnProgram {
  sources: string[];
  args: string[];
  limitMs: number;
  asRoot: boolean;
}

/** The runner has room for 64, the program's name included. */
const MAX_ARGS = 63;
/** The course's gcc 4.4 lets these pass, and gcc 14 makes them errors. One that does not know a name ignores it. */
const AS_OLD_GCC = [
  ...["-Wno-implicit-function-declaration", "-Wno-implicit-int", "-Wno-int-conversion"],
  ...["-Wno-incompatible-pointer-types", "-Wno-return-mismatch", "-fcommon"],
];
const EDITED_BY_STUDENTS = ["unistd.h", "sys/syscall.h", "asm/unistd.h", "linux/unistd.h"];

export function checkSources({ sources, args }: OwnProgram): void {
  const wrong = sources.find((source) => !statOf(source)?.isFile() || !source.endsWith(".c"));
  const fix = "Give the .c files of your program. Its arguments go after --.";
  if (wrong !== undefined || sources.length === 0)
    throw new UserError(wrong ? `${wrong} is not a C file` : "no C file is given", fix);
  if (args.length > MAX_ARGS)
    throw new UserError(`${args.length} arguments are over the limit of ${MAX_ARGS}`, "Give fewer.");
}

/** `used` are the numbers that the program calls, and `input` is its standard input. */
export async function ownProgram(
  { sources, args, limitMs, asRoot }: OwnProgram,
  { source, used, input }: { source: ProgramSource; used: Calls; input?: Buffer | undefined },
  target: Target,
): Promise<Programs> {
  const { calls, policy, image, work } = target;
  const files = new Map([...supportFiles(policy, used, calls), ...sourceFiles(source)]);
  const compile = [
    ...["-I.", "-include", "stf-prelude.h", ...AS_OLD_GCC, ...preludeFlags(source)],
    ...sources.map((path) => `./${basename(path)}`),
  ];
  if (!image?.hasCompiler) {
    const libc = await libcFor(target.bzImage.kernel, work);
    await withScratch(work.folder, async (cwd) => {
      for (const [name, bytes] of files) writeWhole(join(cwd, name), bytes);
      const beside = sources.flatMap((path) => ["-idirafter", resolve(dirname(path))]);
      const { ok, output } = await linkProgram(libc, [...compile, "stf-support.c", ...beside, "-o", "program"], cwd);
      if (!ok) throw failure(`compile ${sources.join(" ")}`, output, "Mend the program.");
      files.set("program", readFileSync(join(cwd, "program")));
    });
  }
  if (input) files.set(".input", input);
  const job: ProgramJob = {
    kind: "program",
    name: `run/${basename(sources[0] ?? "")}`,
    argv: ["/stf/program", ...args],
    uid: asRoot ? 0 : NOBODY,
    limitMs,
    own: true,
    computes: true,
  };
  const tools = !image && startsCommands(source) ? await toolsIfAny(target) : [];
  return {
    files: new Map([...inGuest(files), ...tools]),
    jobs: image ? [buildJob(["program", ...compile]), job] : [job],
  };
}

function sourceFiles({ files: own, included, setAside }: ProgramSource): Map<string, Buffer> {
  const template = (name: string): Buffer => Buffer.from(readShipped("templates/user", name));
  const files = new Map<string, Buffer>();
  for (const header of EDITED_BY_STUDENTS) {
    const guard = `STF_ONCE_${header.replace(/\W/g, "_")}`;
    files.set(`stf-once/${header}`, Buffer.from(fillTemplate("user/once.h", { header, guard })));
  }
  const wanted = [...[...included].filter((name) => /(^|\/)(task|d)_params\.h$/.test(name)), ...setAside];
  const standIns = wanted.filter((name) => !EDITED_BY_STUDENTS.includes(name));
  for (const [name, bytes] of [...standIns.map((name) => [name, template("calls.h")] as const), ...own])
    if (!/^\/|(^|\/)\.\.\//.test(name)) files.set(name, bytes);
  return files;
}

/** A program may well run without the command that it starts. */
async function toolsIfAny({ bzImage, work }: Target): Promise<GuestFiles> {
  return shellTools(bzImage.kernel, work).catch((error: unknown) => {
    if (!(error instanceof UserError)) throw error;
    work.journal.note(`  The guest has no shell for the program: ${error.message}. ${error.fix}`);
    return new Map();
  });
}
