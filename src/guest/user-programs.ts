// Programs that use libc. A disk with a compiler builds them; otherwise the host does, statically.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { cachedFolder, cacheKey, writeWhole } from "../host/files.ts";
import { readShipped, shipped } from "../host/package.ts";
import { failure } from "../host/process.ts";
import { DEMO_NAMES } from "../judge/expected-demos.ts";
import type { Calls, ProgramJob } from "../spec/job.ts";
import type { GuestFiles } from "./initramfs.ts";
import { NOBODY } from "./jobs.ts";
import { libcFor, linkProgram } from "./libc.ts";
import type { Guest } from "./run-jobs.ts";

export interface Programs {
  files: GuestFiles;
  jobs: ProgramJob[];
}

/** The guest that a program is built for. */
export type Target = Pick<Guest, "bzImage" | "calls" | "image" | "work">;

/** The demos' sources, with this kernel's call numbers. */
export function demoSources(calls: Calls): Map<string, Buffer> {
  const names = readdirSync(shipped("demos")).filter((name) => /\.[ch]$|^Makefile$/.test(name));
  const numbered = (text: string): string =>
    text.replace(
      /(#define __NR_(set|get)_task_params) \d+/g,
      (_, define, verb: "set" | "get") => `${define} ${calls[verb]}`,
    );
  return new Map(names.sort().map((name) => [name, Buffer.from(numbered(readShipped("demos", name)))]));
}

export async function demoPrograms({ bzImage, calls, image, work }: Target): Promise<Programs> {
  const files = demoSources(calls);
  if (!image?.hasCompiler) {
    const libc = await libcFor(bzImage.kernel, work);
    const key = cacheKey(...files.values(), ...libc.before);
    const folder = await cachedFolder(join(work.folder, "guest", `demos-${key}`), async (cwd) => {
      for (const [name, bytes] of files) writeWhole(join(cwd, name), bytes);
      const built = await Promise.all(
        DEMO_NAMES.map((name) => linkProgram(libc, ["-std=gnu89", "-o", name, `${name}.c`, "demo.c"], cwd)),
      );
      const failed = built.find(({ ok }) => !ok);
      if (failed) throw failure("build the demos", failed.output, 'Run "stf doctor" to check the tools.');
    });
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
  return { files: inGuest(files), jobs: image ? [buildJob([]), ...jobs] : jobs };
}

export function buildJob(args: string[]): ProgramJob {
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

export function inGuest(files: Map<string, Buffer>): GuestFiles {
  files.set("build-here.sh", Buffer.from(readShipped("templates/user/build-here.sh")));
  return new Map([...files].map(([name, bytes]) => [`stf/${name}`, bytes]));
}
