import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { expect } from "vitest";
import { chooseKernel } from "../../src/commands/steps/build.ts";
import { buildKernel } from "../../src/kernel/build/build.ts";
import { ROOT, stf, stfJson, tempFolder, WORK } from "../support/cli.js";
import { workspace } from "../support/workspace.js";

const EXPECTED = JSON.parse(readFileSync(join(ROOT, "test/fixtures/expected.json"), "utf8"));

/** Holds a run's JSON against the independent model's results, within 30 ms. */
export function expectCases(json, policy) {
  const cases = Object.entries(EXPECTED).filter(([, byPolicy]) => byPolicy[policy]);
  expect(cases.length).toBeGreaterThan(5);
  for (const [name, { [policy]: tasks }] of cases) {
    const seen = json.scenarios.find((scenario) => scenario.name === name).tasks;
    expect(seen.map(({ name, outcome }) => ({ name, outcome }))).toEqual(
      tasks.map(({ name, outcome }) => ({ name, outcome })),
    );
    for (const [index, task] of tasks.entries()) {
      expect(Math.abs(seen[index].endMs - task.endMs), `${name}: ${task.name}'s end`).toBeLessThanOrEqual(30);
      expect(Math.abs(seen[index].cpuMs - task.cpuMs), `${name}: ${task.name}'s CPU`).toBeLessThanOrEqual(30);
    }
  }
}

/** Shows what the command said if it did not pass. */
export function expectPass({ exitCode, stdout, stderr, json }) {
  const failures = json && [...(json.scenarios ?? []), ...(json.programs ?? [])].filter(({ ok }) => !ok);
  expect(exitCode, `${stderr}\n${failures?.length ? JSON.stringify(failures, null, 1) : stdout}`).toBe(0);
}

/** Runs one of the checkout's npm scripts from another folder, where the checkout's own stf.yaml has no say. */
export function npm(args, cwd = tempFolder()) {
  return execa("npm", ["--prefix", ROOT, "-s", ...args], { cwd, reject: false, env: { STF_WORK: WORK } });
}

/** Types at the prompt of "stf shell", which must then end well. Returns what the screen showed. */
export async function inShell(flags, typed, start = stf) {
  const child = start(["shell", ...flags], { stdin: "pipe" });
  let screen = "";
  child.stdout.on("data", (text) => {
    screen += text;
  });
  await expect.poll(() => screen, { timeout: 300_000 }).toContain("stf# ");
  child.stdin.write(typed);
  expectPass(await child);
  return screen;
}

export async function rightKernel(...flags) {
  const result = await stfJson(["build", ...flags]);
  expectPass(result);
  return result.json.bzImage;
}

/** Builds 6.1 with each [file, from, to] replaced in the patched tree. A bare name is a file of the core. */
export async function alteredKernel(replacements, profile = "fast", policy = "stf") {
  const chosen = await chooseKernel({ kernel: "6.1", policy }, workspace());
  const alter = (changes, root) => {
    for (const [name, from, to] of replacements) {
      const file = name.includes("/") ? name : `kernel/stf/${name}`;
      const text = changes.get(file)?.after ?? readFileSync(join(root, file), "latin1");
      expect(text.split(from), `"${from}" in ${file}`).toHaveLength(2);
      changes.set(file, { before: undefined, after: text.replace(from, () => to) });
    }
  };
  return (await buildKernel({ ...chosen, profile, alter }, workspace())).bzImage;
}

/** The command lines of all processes that mention `text`. */
export function processesWith(text) {
  return readdirSync("/proc").flatMap((pid) => {
    try {
      const line = readFileSync(`/proc/${pid}/cmdline`, "utf8").replaceAll("\0", " ");
      return line.includes(text) ? [line] : [];
    } catch {
      return [];
    }
  });
}
