import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { execa } from "execa";
import { afterAll, expect } from "vitest";
import { WORK } from "./work.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const BIN = join(ROOT, "bin/stf.js");
export { WORK };

const folders = [];
afterAll(() => {
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true });
});

/** A new folder holding `files` (path: contents), removed after the test file. */
export function tempFolder(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "stf-test-"));
  folders.push(folder);
  for (const [path, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), contents);
  }
  return folder;
}

/** Starts the real command, by default in an empty folder, where no settings or course files are found. */
export function stf(args, { env, ...options } = {}) {
  return execa(process.execPath, [BIN, ...args], {
    cwd: options.cwd ?? tempFolder(),
    reject: false,
    env: { STF_WORK: WORK, ...env },
    ...options,
  });
}

/** Runs with --json, and gives the document along with the result. */
export async function stfJson(args, options) {
  const result = await stf([...args, "--json"], options);
  return { ...result, json: JSON.parse(result.stdout) };
}

/** Bad input: exit status 2, a message that holds each of `parts`, and no stack trace. */
export function expectRefusal({ exitCode, stderr }, ...parts) {
  for (const part of parts) expect(stderr).toMatch(part);
  expect(stderr).not.toMatch(/\n\s+at |internal error/);
  expect(exitCode).toBe(2);
}
