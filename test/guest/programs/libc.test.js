import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { libcFor, NoLibcError } from "../../../src/guest/programs/libc.ts";
import { which } from "../../../src/host/process.ts";
import { tempFolder } from "../../support/cli.js";
import { OLD, workspace } from "../../support/workspace.js";

afterEach(() => vi.unstubAllEnvs());

test("without apt, the course's kernel is refused the host's glibc, and the error gives the ways on", async () => {
  const bin = tempFolder();
  for (const name of ["gcc", "ld"]) symlinkSync(which(name), join(bin, name));
  vi.stubEnv("PATH", bin);
  const work = workspace(tempFolder());
  const error = await libcFor(OLD, work).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(NoLibcError);
  expect(error.fix).toMatch(/--image .* Or copy the folder i386\/\w+/);
  expect((await libcFor({}, work)).name).toBe("glibc");
});
