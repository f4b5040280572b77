// Programs that use libc. A disk with a compiler builds them; otherwise the host does, statically.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { cachedFolder, cacheKey, writeWhole } from "../../host/files.ts";
import { readShipped } from "../../host/package.ts";
import { failure } from "../../host/process.ts";
import type { ProgramJob } from "../../spec/job.ts";
import { formatScenario } from "../../spec/scenario/format.ts";
import { NOBODY } from "../jobs/jobs.ts";
import type { Guest } from "../jobs/run-jobs.ts";
import type { GuestFiles } from "../qemu/initramfs.ts";
import { demoList, demoSources } from "./demo-sources.ts";
import { libcFor, linkProgram } from "./libc.ts";

export interface Programs {
  files: GuestFiles;
  jobs: ProgramJob[];
}

/** The guest that a program is built for. */
export type Target = Pick<Guest, "bzImage" | "policy" | "calls" | "image" | "work">;

export async function demoPrograms({ bzImage, policy, calls, image, work }: Target): Promise<Programs> {
  const demos = demoList(policy);
  const files = demoSources(calls, policy, demos);
  const names = demos.map(({ name }) => name);
  if (!image?.hasCompiler) {
    const libc = await libcFor(bzImage.kernel, work);
    const key = cacheKey(...files.values(), ...libc.before);
    const folder = await cachedFolder(join(work.folder, "guest", `demos-${key}`), async (cwd) => {
      for (const [name, bytes] of files) writeWhole(join(cwd, name), bytes);
      const built = await Promise.all(
        names.map((name) => linkProgram(libc, ["-std=gnu89", "-o", name, `${name}.c`, "demo.c"], cwd)),
      );
      const failed = built.find(({ ok }) => !ok);
      if (failed) throw failure("build the demos", failed.output, 'Run "stf doctor" to check the tools.');
    });
    for (const name of names) files.set(name, readFileSync(join(folder, name)));
  }
  const jobs = demos.map(
    (demo): ProgramJob => ({
      kind: "program",
      name: `demo/${demo.name}`,
      argv: [`/stf/${demo.name}`],
      uid: NOBODY,
      limitMs: 30_000,
      computes: true,
      ...(demo.kind === "tasks" && { cast: formatScenario(demo.cast) }),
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
