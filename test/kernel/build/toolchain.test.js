import { execFileSync } from "node:child_process";
import { realpathSync, rmSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, it, vi } from "vitest";
import { openToolchain } from "../../../src/kernel/build/toolchain.ts";
import { kernelNamed } from "../../../src/kernel/kernels.ts";
import { tempFolder } from "../../support/cli.js";
import { HELPERS, standInGcc, writeScript } from "../stand-in.js";

const open = (place, { version = "2.6.38.1", work = tempFolder() } = {}) =>
  openToolchain(kernelNamed(version), place, false, work);
const refusal = (message, fix) => ({ message: expect.stringContaining(message), fix: expect.stringContaining(fix) });
const gcc = (release, first, name = "bin/gcc") => standInGcc(join(tempFolder(), name), release, first);

afterEach(() => vi.unstubAllEnvs());

describe("a stand-in compiler", () => {
  it("is taken from PATH if it is a gcc 4", async () => {
    const path = gcc("4.9.2");
    vi.stubEnv("PATH", `${join(path, "..")}:${process.env.PATH}`);
    expect(await open(undefined)).toMatchObject({ gcc: path, release: "4.9.2", makeArgs: ["CC=gcc"] });
  });

  it("is found in kernel.org's layout, and used as a cross compiler", async () => {
    const place = tempFolder();
    const bin = join(place, "gcc-4.9.4-nolibc/x86_64-linux/bin");
    for (const name of ["gcc", "gcc-4.9.4", "gcc-ar", "ld"]) standInGcc(join(bin, `x86_64-linux-${name}`), "4.9.4");
    expect((await open(place)).makeArgs).toEqual([
      "CROSS_COMPILE=x86_64-linux-",
      "CC=x86_64-linux-gcc",
      "HOSTCC=gcc -std=gnu89 -fcommon",
    ]);
  });

  it.each(["gcc-4.9", "x86_64-unknown-linux-gnu-gcc"])("named %s, with no linker, uses the host's", async (name) => {
    expect((await open(gcc("4.9", "", name))).makeArgs).toEqual([`CC=${name}`, "HOSTCC=gcc -std=gnu89 -fcommon"]);
  });

  it.each([
    ["is gcc 12", "--any-compiler", () => open(gcc("12"))],
    ["is gcc 3.4.6", "gcc-4.9.2-standalone", () => open(gcc("3.4.6"))],
    ["too old for Linux 6.1", "gcc 5.1 or later", () => open(gcc("4.9.2"), { version: "6.1" })],
    ["i386: gcc: error: no -m32", "--toolchain", () => open(gcc("4.9.2", "echo 'gcc: error: no -m32'; exit 1"))],
    ["there is no gcc in", "--toolchain", () => open(tempFolder())],
    ["has a colon", "plain path", () => open(gcc("4.9.2", "", "a:b/gcc"))],
    ["has a space", "plain path", () => open(gcc("4.9.2", 'case $1 in -print*) exec echo "/my gcc/include";; esac'))],
  ])("is refused: %s", async (message, fix, attempt) => {
    await expect(attempt()).rejects.toMatchObject(refusal(message, fix));
  });

  it.each(["6.1", "6.12"])("builds %s as C11 if it is a gcc 15, whose default is C23", async (version) => {
    expect((await open(gcc("14.2.0"), { version })).makeArgs).toEqual(["CC=gcc"]);
    expect((await open(gcc("15.1.1"), { version })).makeArgs).toEqual([expect.stringMatching(/^CC=gcc -std=gnu11 /)]);
  });

  it("is probed again when it changes", async () => {
    const [path, work] = [gcc("4.9.2"), tempFolder()];
    const before = await open(path, { work });
    standInGcc(path, "4.8.10");
    const after = await open(path, { work });
    expect(after.release).toBe("4.8.10");
    expect(after.identity).not.toBe(before.identity);
  });
});

describe("a compiler whose cc1 lacks a library", () => {
  /** Like the real one, this gcc fails unless its cc1 starts. */
  function needing(library) {
    const cwd = tempFolder({ "empty.c": "int main(void) { return 0; }\n" });
    const cc1 = writeScript(join(cwd, HELPERS, "cc1"), "");
    execFileSync("gcc", ["-shared", `-Wl,-soname,${library}`, "empty.c", "-o", "gone.so"], { cwd });
    execFileSync("gcc", ["empty.c", "-Wl,--no-as-needed", "gone.so", "-o", cc1], { cwd });
    rmSync(join(cwd, "gone.so"));
    standInGcc(join(cwd, "bin/gcc"), "4.9.4", "cc1 || exit");
    return cwd;
  }

  it("is refused, with the library's name", async () => {
    await expect(open(needing("libgone.so.1"))).rejects.toMatchObject(refusal("needs libgone.so.1", "LD_LIBRARY_PATH"));
  });

  it("gets today's libmpfr in place of libmpfr.so.4", async () => {
    const { env } = await open(needing("libmpfr.so.4"));
    expect(realpathSync(join(env.LD_LIBRARY_PATH.split(":")[0], "libmpfr.so.4"))).toContain("libmpfr.so.6");
  });
});
