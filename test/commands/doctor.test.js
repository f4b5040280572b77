import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { which } from "../../src/host/process.ts";
import { TOOL_NAMES } from "../../src/host/tools.ts";
import { standInCourse, writeScript } from "../kernel/stand-in.js";
import { expectRefusal, stf, stfJson, tempFolder } from "../support/cli.js";
import { smallTree } from "../support/small-tree.js";

const course = standInCourse(smallTree());
const work = tempFolder();
const NO_COURSE = ["--course", tempFolder()];

/** A PATH that lacks these tools, and whose apt-get only notes that it was called. */
function without(...missing) {
  const bin = tempFolder();
  for (const name of [...TOOL_NAMES, "as", "env", "ldd"])
    if (!missing.includes(name) && which(name)) symlinkSync(which(name), join(bin, name));
  writeScript(join(bin, "apt-get"), 'echo "$@" >> "$0.calls"');
  return { env: { PATH: bin, STF_NO_INSTALL: "1", STF_WORK: work }, calls: join(bin, "apt-get.calls") };
}

describe("stf doctor", () => {
  it("passes on a whole machine, and says that 2.6.38.1 is unproven and how to prove it", async () => {
    const { stdout, exitCode } = await stf(["doctor", "--course", course, "--work", work]);
    expect(stdout).toMatch(/^Kernel: Linux 2.6.38.1 from/);
    expect(stdout).toContain(join(course, "gcc-4.9.2-standalone"));
    expect(stdout).toMatch(/never built or booted that kernel.\nTo do so, run "stf test --kernel 2.6.38.1"/);
    expect(exitCode).toBe(0);
  });

  it("lists all that is missing at once, with one command, and installs nothing", async () => {
    const { env, calls } = without("gcc", "bison", "xz", "qemu-system-i386", "git");
    const { stdout, exitCode } = await stf(["doctor", ...NO_COURSE], { env });
    expect(stdout.match(/(?<=MISSING +)\S+/g)).toEqual(["gcc", "bison", "xz", "qemu-system-i386"]);
    expect(stdout).toMatch(/apt-get install --no-install-recommends gcc bison xz-utils qemu-system-x86 git\n/);
    expect([exitCode, existsSync(calls)]).toEqual([2, false]);
  });

  it("wants only what the chosen kernel needs", async () => {
    const { json } = await stfJson(["doctor", "--course", course], without("bison", "xz", "bzip2"));
    expect(json.tools.filter(({ path, required }) => required && !path).map(({ name }) => name)).toEqual(["bzip2"]);
    expect(json.ok).toBe(false);
  });

  it("does not install the tool that a given tarball needs", async () => {
    const { env, calls } = without("bzip2");
    const args = ["doctor", "--source", join(course, "qemu-linux/linux-2.6.38.1.tar.bz2"), "--work", tempFolder()];
    const { json } = await stfJson(args, { env: { ...env, STF_NO_INSTALL: "" } });
    expect([json.problems, existsSync(calls)]).toEqual([[expect.stringContaining("bzip2 is missing")], false]);
  });

  it("lists every other problem at once too", async () => {
    const args = ["--source", tempFolder(smallTree()), "--course", "gone", "--config", "gone.config"];
    const more = ["--toolchain", tempFolder(), "--work", join(tempFolder(), "a b")];
    const { json, exitCode } = await stfJson(["doctor", ...args, ...more]);
    const causes = ["--course gone", "has a space", "there is no gcc in", "gone.config"];
    expect(json.problems).toEqual(causes.map((cause) => expect.stringContaining(cause)));
    expect(exitCode).toBe(2);
  });
});

describe("a missing tool", () => {
  it("gives exit status 2 and the one command that installs all", async () => {
    const { env, calls } = without("make", "flex", "bc");
    const result = await stf(["build", ...NO_COURSE], { env });
    expectRefusal(result, "make, flex, bc are missing", /Run: .*apt-get install --no-install-recommends make flex bc$/);
    expect(existsSync(calls)).toBe(false);
  });

  it("is named when it is the tarball's", async () => {
    expectRefusal(await stf(["patch", "--check", "--course", course], without("bzip2")), "bzip2 is missing", "apt-get");
  });

  it("is installed for root; anyone else without a terminal gets the command", async () => {
    const { env, calls } = without("git");
    writeScript(join(env.PATH, "apt-get"), `echo "$@" >> "$0.calls"\n${which("ln")} -sf ${which("git")} ${env.PATH}`);
    const result = await stf(["patch", "--source", tempFolder(smallTree())], { env: { ...env, STF_NO_INSTALL: "" } });
    if (process.getuid() !== 0) return expectRefusal(result, "git is missing", "sudo apt-get install");
    expect(readFileSync(calls, "utf8")).toMatch(/^update .*\ninstall --no-install-recommends git --yes .*\n$/);
    expect(result.exitCode).toBe(0);
  });
});
