// Programs that use libc. A disk with a compiler builds them; otherwise the host does, statically.

import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { cachedFolder, cacheKey, writeWhole } from "../host/files.ts";
import { readShipped, shipped } from "../host/package.ts";
import { failure } from "../host/process.ts";
import { demosOf } from "../judge/demo-plans.ts";
import { DEMO_NAMES, DEMOS } from "../judge/expected-demos.ts";
import { isStf, type Policy, standardPolicy } from "../policy/policy.ts";
import type { Calls, ProgramJob } from "../spec/job.ts";
import { derivedSources } from "./derived-demos.ts";
import type { GuestFiles } from "./initramfs.ts";
import { NOBODY } from "./jobs.ts";
import { libcFor, linkProgram } from "./libc.ts";
import type { Guest } from "./run-jobs.ts";

export interface Programs {
  files: GuestFiles;
  jobs: ProgramJob[];
}

/** The guest that a program is built for. */
export type Target = Pick<Guest, "bzImage" | "policy" | "calls" | "image" | "work">;

/** The demos' sources, with this kernel's call numbers. */
export function demoSources(calls: Calls, policy: Policy = standardPolicy()): Map<string, Buffer> {
  if (!isStf(policy)) return derivedSources(policy, calls);
  const names = readdirSync(shipped("demos")).filter((name) => /\.[ch]$|^Makefile$/.test(name));
  const numbered = (text: string): string =>
    text.replace(
      /(#define __NR_(set|get)_task_params) \d+/g,
      (_, define, verb: "set" | "get") => `${define} ${calls[verb]}`,
    );
  return new Map(names.sort().map((name) => [name, Buffer.from(numbered(readShipped("demos", name)))]));
}

/** Each demo's name, and what it shows. */
export function demoList(policy: Policy): { name: string; shows: string }[] {
  return isStf(policy) ? DEMO_NAMES.map((name) => ({ name, shows: DEMOS[name]?.shows ?? "" })) : demosOf(policy);
}

/** The one to try first, among these demos or their jobs. */
export function mainDemo(demos: { name: string }[]): string {
  return ["handout", "order"].find((best) => demos.some(({ name }) => basename(name) === best)) ?? "params";
}

export async function demoPrograms({ bzImage, policy, calls, image, work }: Target): Promise<Programs> {
  const files = demoSources(calls, policy);
  const names = demoList(policy).map(({ name }) => name);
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
  const jobs = names.map(
    (name): ProgramJob => ({
      kind: "program",
      name: `demo/${name}`,
      argv: [`/stf/${name}`],
      uid: NOBODY,
      limitMs: 30_000,
      computes: true,
      ...(!isStf(policy) && { derived: true }),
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
