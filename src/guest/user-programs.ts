// Programs that use libc: the demos, and a user's own. The host builds them statically, and a disk
// with a compiler builds them again.

import { readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { UserError } from "../host/errors.ts";
import { cachedFolder, cacheKey, readIfPresent, statOf, withScratch, writeWhole } from "../host/files.ts";
import { ensureTools } from "../host/install.ts";
import { readShipped, shipped } from "../host/package.ts";
import { attempt, failure, run } from "../host/process.ts";
import { locate } from "../host/tools.ts";
import type { Workspace } from "../host/workspace.ts";
import { DEMO_NAMES } from "../judge/expected-demos.ts";
import type { Calls, ProgramJob } from "../spec/job.ts";
import { hostCompiler } from "./compiler.ts";
import type { GuestFiles } from "./initramfs.ts";
import { NOBODY } from "./jobs.ts";

export interface Programs {
  files: GuestFiles;
  jobs: ProgramJob[];
}

/** The runner has room for 64, the program's name included. */
const MAX_ARGS = 63;
const STATIC_I386 = ["-m32", "-static", "-s"];

/** The demos' sources, with this kernel's call numbers. */
export function demoSources(calls: Calls): Map<string, Buffer> {
  const names = readdirSync(shipped("demos")).filter((name) => /\.[ch]$|^Makefile$/.test(name));
  const numbered = (text: string): string =>
    text.replace(
      /(#define __NR_(set|get)_task_params) \d+/g,
      (_, define, verb: keyof Calls) => `${define} ${calls[verb]}`,
    );
  return new Map(names.sort().map((name) => [name, Buffer.from(numbered(readShipped("demos", name)))]));
}

export async function demoPrograms(calls: Calls, onDisk: boolean, work: Workspace): Promise<Programs> {
  const files = demoSources(calls);
  if (await hostBuilds(onDisk, work)) {
    const folder = await cachedFolder(
      join(work.folder, "guest", `demos-${cacheKey(...files.values())}`),
      async (cwd) => {
        for (const [name, bytes] of files) writeWhole(join(cwd, name), bytes);
        await run("build the demos", "make", ["-j2", "CC=gcc", `LDFLAGS=${STATIC_I386.join(" ")}`], {
          cwd,
          env: { ...(await hostCompiler()).env, MAKEFLAGS: "" },
        });
      },
    );
    for (const name of DEMO_NAMES) files.set(name, readFileSync(join(folder, name)));
  }
  const jobs = DEMO_NAMES.map(
    (name): ProgramJob => ({
      kind: "program",
      name: `demo/${name}`,
      argv: [`/stf/${name}`],
      uid: NOBODY,
      limitMs: 30_000,
      computes: true,
    }),
  );
  return { files: inGuest(files), jobs: onDisk ? [buildJob([]), ...jobs] : jobs };
}

export interface OwnProgram {
  sources: string[];
  args: string[];
  limitMs: number;
  asRoot: boolean;
}

export function checkSources({ sources, args }: OwnProgram): void {
  const wrong = sources.find((source) => !statOf(source)?.isFile() || !source.endsWith(".c"));
  const fix = "Give the .c files of your program. Its arguments go after --.";
  if (wrong !== undefined || sources.length === 0)
    throw new UserError(wrong ? `${wrong} is not a C file` : "no C file is given", fix);
  if (args.length > MAX_ARGS)
    throw new UserError(`${args.length} arguments are over the limit of ${MAX_ARGS}`, "Give fewer.");
}

/** Headers beside the sources come along. task_params.h and d_params.h are there unless the user has their own. */
export async function ownProgram(
  { sources, args, limitMs, asRoot }: OwnProgram,
  calls: Calls,
  onDisk: boolean,
  work: Workspace,
): Promise<Programs> {
  const header = demoSources(calls).get("task_params.h") as Buffer;
  const files = new Map([
    ["task_params.h", header],
    ["d_params.h", header],
    ["stf-line-buffered.c", Buffer.from(readShipped("templates/user/line-buffered.c"))],
  ]);
  for (const source of sources) {
    const headers = readdirSync(dirname(source)).filter((name) => name.endsWith(".h"));
    for (const name of [...headers, basename(source)]) {
      const bytes = readIfPresent(join(dirname(source), name));
      // The demos' own header follows the kernel's numbers wherever it was copied to.
      if (bytes && !bytes.includes("stf sets these to the numbers")) files.set(name, bytes);
    }
  }
  const units = [...sources.map((source) => `./${basename(source)}`), "stf-line-buffered.c"];
  const numbers = Object.entries(calls).map(([verb, number]) => `-D__NR_${verb}_task_params=${number}`);
  if (await hostBuilds(onDisk, work)) {
    await withScratch(work.folder, async (cwd) => {
      for (const [name, bytes] of files) writeWhole(join(cwd, name), bytes);
      const includes = sources.map((source) => `-I${resolve(dirname(source))}`);
      const { gcc, env } = await hostCompiler();
      const { ok, output } = await attempt(
        gcc,
        [...STATIC_I386, "-O1", "-I.", ...includes, ...numbers, "-o", "program", ...units, "-lm", "-lpthread"],
        { cwd, env },
      );
      if (!ok) throw failure(`compile ${sources.join(" ")}`, output, "Mend the program.");
      files.set("program", readFileSync(join(cwd, "program")));
    });
  }
  const job: ProgramJob = {
    kind: "program",
    name: `run/${basename(sources[0] ?? "")}`,
    argv: ["/stf/program", ...args],
    uid: asRoot ? 0 : NOBODY,
    limitMs,
    own: true,
    computes: true,
  };
  return { files: inGuest(files), jobs: onDisk ? [buildJob(["program", ...numbers, ...units]), job] : [job] };
}

/** A disk may bring its own compiler, so then the host need not have a 32-bit libc. */
async function hostBuilds(onDisk: boolean, work: Workspace): Promise<boolean> {
  if (onDisk && !locate("32-bit libc")) return false;
  await ensureTools(["gcc", "make", "32-bit libc"], work);
  return true;
}

function buildJob(args: string[]): ProgramJob {
  return {
    kind: "program",
    name: "disk/build",
    argv: ["/bin/sh", "/stf/build-here.sh", ...args],
    uid: 0,
    limitMs: 900_000,
    computes: true,
    paced: true,
  };
}

function inGuest(files: Map<string, Buffer>): GuestFiles {
  files.set("build-here.sh", Buffer.from(readShipped("templates/user/build-here.sh")));
  return new Map([...files].map(([name, bytes]) => [`stf/${name}`, bytes]));
}
