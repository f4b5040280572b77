import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { getPriority } from "node:os";
import { expect, onTestFinished, test } from "vitest";
import { allowedCores, coresFor, keepToCore } from "../../../src/guest/qemu/own-core.ts";

test("the allowed cores are read from a list of ranges", () => {
  expect(allowedCores("Cpus_allowed:\t71d\nCpus_allowed_list:\t0,2-4,8-10\n")).toEqual([0, 2, 3, 4, 8, 9, 10]);
  expect(allowedCores("")).toEqual([]);
});

test("guests get a core each only if they need all of them", () => {
  const cores = allowedCores();
  expect(coresFor(cores.length)).toEqual(cores);
  expect(coresFor(cores.length - 1)).toEqual(cores.slice(1).map(() => undefined));
});

test("a process is kept to one core, and its main thread gives way", async () => {
  const { pid } = spawn("sleep", ["60"]);
  onTestFinished(() => process.kill(pid));
  const core = allowedCores().at(-1);
  keepToCore(pid, core);
  await expect.poll(() => getPriority(pid), { timeout: 30_000 }).toBe(Math.min(19, getPriority() + 10));
  expect(allowedCores(readFileSync(`/proc/${pid}/status`, "utf8"))).toEqual([core]);
});
