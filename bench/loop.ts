// The edit, build and boot loop, beside the kernel's own kunit.py on the same source.
import { mkdirSync, readdirSync, utimesSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { execa, type ResultPromise } from "execa";
import { readShipped, shipped } from "../src/host/package.ts";
import { toolsNeeded } from "../src/host/tools.ts";
import { openWorkspace } from "../src/host/workspace.ts";
import { kernelNamed } from "../src/kernel/kernels.ts";
import { provideSource } from "../src/kernel/source/provide.ts";
import { debianTarball } from "../src/kernel/source/source.ts";
import { median, type Row } from "./row.ts";

const REPEATS = 5;
/** Between a verdict and the next edit. */
const PAUSE_MS = 1000;
const KERNEL = kernelNamed("6.1");
const TARBALL = debianTarball(KERNEL) ?? "";

/** A command's wall time in seconds. It must succeed. */
async function timed(title: string, command: () => Promise<unknown>): Promise<number> {
  const began = performance.now();
  await command();
  const seconds = (performance.now() - began) / 1000;
  console.error(`  ${title.padEnd(44)} ${seconds.toFixed(2).padStart(7)} s`);
  return seconds;
}

async function repeated(title: string, command: () => Promise<unknown>): Promise<number> {
  const times: number[] = [];
  for (let round = 1; round <= REPEATS; round++) times.push(await timed(title, command));
  return median(times);
}

export async function loopRows(scratch: string): Promise<Row[]> {
  const tools = [...toolsNeeded("to build", "to boot"), ...KERNEL.build.tools];
  await provideSource({ kernel: KERNEL, source: TARBALL }, tools, openWorkspace({ folder: scratch }));
  const command = [shipped("bin/stf.js"), "test", "--kernel", "6.1", "--work", join(scratch, "work")];
  const stf = (...args: string[]) => execa(process.execPath, [...command, ...args], { cwd: scratch });
  let edits = 0;
  const editPolicy = (): void => {
    const source = readShipped("policies/stf.ts").replace("task.remaining;", `task.remaining + ${++edits};`);
    writeFileSync(join(scratch, "edited.ts"), source);
  };
  const cold = await timed("stf, cold", () => stf("handout-example"));
  const unchanged = await repeated("stf, nothing changed", () => stf("handout-example"));
  const edited = await repeated("stf, policy edited", () => {
    editPolicy();
    return stf("handout-example", "--policy", "edited.ts");
  });
  const watched = await underWatch(stf("handout-example", "--policy", "edited.ts", "--watch", "--json"), editPolicy);
  let guest = 0;
  const cases = await repeated("stf, the built-in scenarios", async () => {
    const { scenarios } = JSON.parse((await stf(shipped("qemu/scenarios"), "--json")).stdout) as {
      scenarios: { tasks: { endMs: number }[] }[];
    };
    guest = scenarios.reduce((sum, { tasks }) => sum + Math.max(...tasks.map(({ endMs }) => endMs)) / 1000, 0);
  });

  const kunit = await kunitTimes(join(scratch, "kunit"));
  const row = (measure: string, ours: number, baseline: number, against: string, most: number): Row => {
    return { measure, unit: "s", ours, baseline, against, most };
  };
  return [
    row("Nothing changed, to the verdict", unchanged, kunit.unchanged, "kunit.py, nothing changed", 0.2),
    row("Policy edited, to the verdict", edited, kunit.touched, "kunit.py, one file touched", 0.07),
    row("The same under --watch", watched, kunit.touched, "kunit.py, one file touched", 0.04),
    row("Cold, unpacking included", cold, kunit.cold, "kunit.py cold, already unpacked", 0.33),
    row("The built-in scenarios, warm", cases, guest, "their guest time", 1 / 100),
  ];
}

/** The time from saving an edit to its verdict. Each edit must have been built, and must pass. */
async function underWatch(watching: ResultPromise<{ cwd: string }>, edit: () => void): Promise<number> {
  const ended = watching.catch(() => {});
  const documents = watching.iterable();
  const next = async (): Promise<{ stage: string }[]> => {
    const { value } = await documents.next();
    const { ok, stages } = JSON.parse(value ?? "{}") as { ok?: boolean; stages: { stage: string }[] };
    if (!ok) throw new Error(`stf test --watch did not pass: ${value}`);
    return stages;
  };
  try {
    await next();
    const times: number[] = [];
    for (let round = 1; round <= REPEATS; round++) {
      await sleep(PAUSE_MS);
      const seconds = await timed("stf --watch, policy edited", async () => {
        edit();
        if (!(await next()).some(({ stage }) => stage.startsWith("Compile"))) throw new Error("the edit built nothing");
      });
      times.push(seconds);
    }
    return median(times);
  } finally {
    watching.kill();
    await ended;
  }
}

async function kunitTimes(folder: string): Promise<Record<"cold" | "unchanged" | "touched", number>> {
  mkdirSync(folder);
  await execa("tar", ["-xf", TARBALL], { cwd: folder });
  const cwd = join(folder, readdirSync(folder)[0] ?? "");
  const args = ["tools/testing/kunit/kunit.py", "run", "--arch=i386", `--jobs=${availableParallelism()}`];
  const kunit = (): Promise<unknown> => execa("python3", args, { cwd });
  return {
    cold: await timed("kunit.py, cold", kunit),
    unchanged: await repeated("kunit.py, nothing changed", kunit),
    touched: await repeated("kunit.py, fair.c touched", () => {
      utimesSync(join(cwd, "kernel/sched/fair.c"), new Date(), new Date());
      return kunit();
    }),
  };
}
