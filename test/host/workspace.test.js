import { chmodSync, mkdirSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { defaultWorkFolder } from "../../src/host/workspace.ts";
import { tempFolder } from "../support/cli.js";

const NAME = `stf-${process.getuid()}`;

function withHome(name) {
  const home = join(tempFolder(), name);
  vi.stubEnv("XDG_CACHE_HOME", "");
  vi.stubEnv("HOME", home);
  return home;
}
afterEach(() => vi.unstubAllEnvs());

test("the default work folder is in the home's cache", () => {
  const home = withHome("μαρία");
  expect(defaultWorkFolder(tempFolder())).toBe(join(home, ".cache/stf"));
});

test.each(["Maria P", "a:b", "it's"])(
  "with a home named %j it is plain and private, and the same each time",
  (name) => {
    withHome(name);
    const shared = tempFolder();
    expect([defaultWorkFolder(shared), defaultWorkFolder(shared)]).toEqual([join(shared, NAME), join(shared, NAME)]);
    expect(statSync(join(shared, NAME)).mode & 0o777).toBe(0o700);
  },
);

test.each([
  ["a link", (path) => symlinkSync(tempFolder(), path)],
  ["open to others", (path) => chmodSync(mkdirSync(path, { recursive: true }), 0o777)],
])("a folder of that name that is %s is not used", (_, make) => {
  withHome("Maria P");
  const shared = tempFolder();
  make(join(shared, NAME));
  expect(() => defaultWorkFolder(shared)).toThrow("is not a folder that only you can use");
});
