// The path of "stf build" for Linux 2.6.38.1, driven with a stand-in tree. No kernel is built here.

import { existsSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { processesWith } from "../../booted/support.js";
import { expectRefusal, stf, stfJson, tempFolder } from "../../support/cli.js";
import { assignment3, readTree } from "../../support/small-tree.js";
import { OLD } from "../../support/workspace.js";
import { COURSE_CONFIG, HELPERS, standInCourse, standInGcc, standInTree } from "../stand-in.js";

const work = tempFolder();
const usual = standInTree();
const course = standInCourse(usual.files);
const BUILD = ["build", "--course", course, "--work", work];
const until = (check) => vi.waitUntil(check, { timeout: 100_000, interval: 20 });

async function built(args, options) {
  const result = await stfJson([...BUILD, ...args], options);
  expect(result.json, result.stderr).toMatchObject({ ok: true });
  return { ...result, image: readFileSync(result.json.bzImage, "latin1") };
}

/** A stand-in tree in a folder. */
function ownTree(more = {}, tree = undefined) {
  const standIn = standInTree(tree);
  return { ...standIn, source: tempFolder({ ...standIn.files, ...more }) };
}

describe("with a stand-in course folder", () => {
  it("follows the course's recipe, and then finds the result", async () => {
    const args = ["--name", 'Μαρία "$(touch x)" %s', "--id", "csd1234"];
    const { json, stderr, image } = await built(args, { env: { ARCH: "x86_64", CFLAGS: "-O9" } });
    expect(stderr.split("\n")[0]).toBe(
      `Kernel: Linux 2.6.38.1 from ${course}/qemu-linux/linux-2.6.38.1.tar.bz2, because the course's tarball is there.`,
    );
    expect(stderr).toContain("never built or booted");
    const gcc = join(course, "gcc-4.9.2-standalone");
    const seen = {
      arch: "i386",
      cc: "gcc",
      cflags: "",
      path: [join(gcc, "bin"), join(gcc, HELPERS), ...process.env.PATH.split(":")],
    };
    const made = usual.journal();
    expect(made).toEqual(made.map(({ goal }) => ({ goal, ...seen })));
    expect([...new Set(made.map(({ goal }) => goal))]).toEqual(["oldconfig", OLD.build.first.join(" "), "bzImage"]);
    expect(image).toContain('CONFIG_SMP=y\nCONFIG_LOCALVERSION="-hy345-csd1234-maria-touch-x-s"\nCONFIG_ASKED_BY');
    expect(image).toContain('#include "sched_stf.c"');
    expect(json).toMatchObject({ cached: false, kernel: "2.6.38.1-stand-in", calls: { set: 341, get: 342 } });

    expect((await built(args)).json).toMatchObject({ cached: true, sha256: json.sha256 });
    expect(usual.journal()).toEqual(made);
    expect(existsSync(join(work, "bug-report.txt"))).toBe(false);
  });

  it("refuses a config that lacks what the guest needs, before compiling", async () => {
    const { source, journal } = ownTree({ ".config": COURSE_CONFIG.replace("CONFIG_FUTEX=y", "") });
    expectRefusal(await stf([...BUILD, "--source", source]), "lacks CONFIG_FUTEX=y", join(source, ".config"));
    expect(journal().map(({ goal }) => goal)).toEqual(["oldconfig"]);
  });

  it("refuses a work folder with a space, and runs no make", async () => {
    const { source, journal } = ownTree();
    const result = await stf([...BUILD, "--source", source, "--work", join(tempFolder(), "my work")]);
    expectRefusal(result, "has a space", "--work /var/tmp/stf");
    expect(journal()).toEqual([]);
    const early = await stf([...BUILD, "--work", join(tempFolder(), "my work")]);
    expectRefusal(early, "has a space");
    expect(early.stderr).not.toContain("Unpack");
  });
});

describe("with a later gcc and no course folder", () => {
  it("refuses before the build, unless --any-compiler, which adds the flags it needs", async () => {
    const { source, journal } = ownTree();
    const args = [
      "--source",
      source,
      "--course",
      tempFolder(),
      "--toolchain",
      standInGcc(join(tempFolder(), "gcc"), "10"),
    ];
    expectRefusal(await stf([...BUILD, ...args]), "is gcc 10", "gcc-4.9.2-standalone", "--download", "--any-compiler");
    expect(journal()).toEqual([]);
    const { stderr, image } = await built([...args, "--any-compiler"]);
    expect(stderr).toContain("compiler-gcc10.h");
    expect(image).toContain("CONFIG_HZ_1000=y");
    expect(journal()[0].goal).toBe("allnoconfig");
    expect(journal().at(-1).cc).toContain("-std=gnu89 -fno-pie");
  });
});

describe("with a student's stand-in tree", () => {
  it("builds from a path with spaces and colons, leaves it as it was, and takes none of its old objects", async () => {
    const { files } = standInTree(assignment3({ dummy: true }));
    const all = { ...files, "kernel/slow.o": "an old object", "kernel/.slow.o.cmd": "" };
    const parent = tempFolder(
      Object.fromEntries(Object.entries(all).map(([file, text]) => [`hw 3: mine/${file}`, text])),
    );
    const before = readTree(parent);
    const { json, stderr, image } = await built(["--source", join(parent, "hw 3: mine")]);
    expect(json.calls).toEqual({ set: 342, get: 343 });
    expect(stderr).toContain("kernel/set_task_params.c is kept but no longer built");
    expect(image).toContain("first half, second half");
    expect(readTree(parent)).toEqual(before);
  });

  it("never gives a stale bzImage, and leaves one bug report for a compiler error", async () => {
    const { source } = ownTree();
    const file = join(source, "kernel/groups.c");
    const buildWith = async (word, path = file) => {
      writeFileSync(path, `char word[] = "${word}";\n`);
      expect((await built(["--source", source])).image).toContain(word);
    };
    await buildWith("version-1");
    await buildWith("version-2");

    writeFileSync(file, "int first = missing_one;\nint second = missing_two;\n");
    const failed = await stf([...BUILD, "--source", source]);
    expectRefusal(failed, /kernel\/groups\.c:1:\d+: error: 'missing_one'/, `send ${join(work, "bug-report.txt")}`);
    expect(failed.stderr).not.toContain("missing_two");
    expect(failed.stdout).not.toContain("bzImage");
    expect(readFileSync(/The whole log is (.*)/.exec(failed.stderr)[1], "utf8")).toContain("missing_two");
    expect(readdirSync(work).filter((name) => name.includes("bug-report"))).toEqual(["bug-report.txt"]);
    const report = readFileSync(join(work, "bug-report.txt"), "utf8");
    for (const part of ["missing_two", "gcc 4.9.2", source, "ok kernel/sched.c"]) expect(report).toContain(part);

    const linked = join(tempFolder(), "mine.c");
    rmSync(file);
    symlinkSync(linked, file);
    await buildWith("version-3", linked);
    await buildWith("version-4", linked);
  });

  it("does not use the half-written object of a killed build", async () => {
    const { source, gate } = ownTree();
    writeFileSync(gate, "");
    const first = stf([...BUILD, "--source", source], { detached: true });
    await until(() => existsSync(`${gate}.reached`));
    process.kill(-first.pid, "SIGKILL");
    await first;
    rmSync(gate);
    expect((await built(["--source", source])).image).toContain("first half, second half");
  });

  it("leaves no make behind when stf alone is killed", async () => {
    const { source, gate } = ownTree();
    writeFileSync(gate, "");
    const child = stf([...BUILD, "--source", source]);
    await until(() => existsSync(`${gate}.reached`));
    expect(processesWith(gate)).not.toEqual([]);
    child.kill("SIGKILL");
    await until(() => processesWith(gate).length === 0);
  });

  it("explains a full disk, and recovers once there is space", async () => {
    const { source, full } = ownTree();
    writeFileSync(full, "");
    expectRefusal(await stf([...BUILD, "--source", source]), "the disk is full", "--work");
    rmSync(full);
    expect((await built(["--source", source])).image).toContain("first half, second half");
  });

  it("builds once when two runs ask at once", async () => {
    const { source, gate, journal } = ownTree();
    writeFileSync(gate, "");
    const first = built(["--source", source]);
    await until(() => existsSync(`${gate}.reached`));
    const second = stf([...BUILD, "--source", source, "--json"]);
    let said = "";
    second.stderr.on("data", (chunk) => {
      said += chunk;
    });
    await until(() => said.includes("Waiting for another stf"));
    rmSync(gate);
    expect(JSON.parse((await second).stdout).sha256).toBe((await first).json.sha256);
    expect(journal().flatMap(({ goal }) => (goal.endsWith(".o") ? [] : goal))).toEqual(["oldconfig", "bzImage"]);
  });
});
