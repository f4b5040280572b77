import { randomBytes } from "node:crypto";
import { readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it, vi } from "vitest";
import { findCourseFiles } from "../../../src/kernel/source/course.ts";
import { selectKernel } from "../../../src/kernel/source/select.ts";
import { openTree } from "../../../src/kernel/source/tree.ts";
import { expectRefusal, stf, tempFolder } from "../../support/cli.js";
import { readTree, smallTree } from "../../support/small-tree.js";
import { DEBIAN_TARBALL, workspace } from "../../support/workspace.js";
import { COURSE_CONFIG, standInCourse, tarball } from "../stand-in.js";

const hidden = vi.hoisted(() => ({ active: false }));
vi.mock("node:fs", async (original) => {
  const fs = await original();
  return { ...fs, existsSync: (path) => !(hidden.active && path.startsWith("/usr/src/")) && fs.existsSync(path) };
});

const work = tempFolder();
const select = (request, system) => selectKernel({ course: tempFolder(), ...request }, workspace(tempFolder()), system);
const ofRelease = (version, patch, sub) =>
  tempFolder({ Makefile: `VERSION = ${version}\nPATCHLEVEL = ${patch}\nSUBLEVEL = ${sub}\n` });

describe("the course's files", () => {
  const home = standInCourse(smallTree());
  writeFileSync(join(home, "qemu-linux/hy345-linux.img"), "");
  const all = {
    tarball: join(home, "qemu-linux/linux-2.6.38.1.tar.bz2"),
    config: join(home, "qemu-linux/.config"),
    toolchain: join(home, "gcc-4.9.2-standalone"),
    image: join(home, "qemu-linux/hy345-linux.img"),
  };

  it("are found from the course's home or its qemu-linux, given or current", () => {
    for (const folder of [home, join(home, "qemu-linux")]) {
      expect(findCourseFiles(tempFolder(), `${folder}/`)).toEqual(all);
      expect(findCourseFiles(folder, tempFolder())).toEqual(all);
    }
    expect(findCourseFiles(home, "qemu-linux")).toEqual(all);
  });

  it.each(["bz2", "gz", "xz"])("are taken from the current folder first, as .%s", (ending) => {
    const name = `linux-2.6.38.1.tar.${ending}`;
    const here = tempFolder({ [name]: "", ".config": COURSE_CONFIG });
    expect(findCourseFiles(here, home)).toEqual({ ...all, tarball: join(here, name), config: join(here, ".config") });
  });

  it.each([
    { ".config/app/settings": "" },
    { ".config": "colour=blue\n" },
    { ".config": "# Linux/x86 6.1.0 Kernel Configuration\nCONFIG_X86=y\n" },
  ])("do not include %j", (files) => {
    expect(findCourseFiles(tempFolder(files), home)).toEqual(all);
  });

  it("make 2.6.38.1 the default, which the first line says", async () => {
    const { stdout, exitCode } = await stf(["patch", "--check", "--work", work], { cwd: join(home, "qemu-linux") });
    expect(stdout.split("\n")[0]).toBe(
      `Kernel: Linux 2.6.38.1 from ${all.tarball}, because the course's tarball is there.`,
    );
    expect(exitCode).toBe(0);
    expect(await select({ kernel: "6.1", course: home })).toMatchObject({
      kernel: { version: "6.1" },
      source: DEBIAN_TARBALL,
    });
    expect(await select({})).toMatchObject({ kernel: { version: "6.1" }, why: expect.stringContaining("not found") });
  });

  it("are not passed over in silence when --course is mistyped", async () => {
    expectRefusal(await stf(["patch", "--check", "--course", "hy354"]), "--course hy354: there is no such folder");
  });
});

describe("without the course's files", () => {
  const [DEBIAN_12, DEBIAN_13, FEDORA] = [{ id: "debian 12" }, { id: "debian 13" }, { id: "fedora 42" }];
  const chosen = async (request, system) => {
    const { kernel, source, download } = await select(request, system);
    return download ? `${kernel.version}: download ${download.release ?? "the newest"}` : source;
  };
  // The tests' machine has Debian's tarballs, and these systems are to have none.
  beforeAll(() => {
    hidden.active = true;
    return () => {
      hidden.active = false;
    };
  });

  it.each([
    [DEBIAN_12, {}, "/usr/src/linux-source-6.1.tar.xz"],
    [DEBIAN_13, {}, "/usr/src/linux-source-6.12.tar.xz"],
    [DEBIAN_12, { kernel: "6.12" }, "/usr/src/linux-source-6.12.tar.xz"],
    [DEBIAN_13, { notCourse: true, download: true }, "6.12: download the newest"],
    [DEBIAN_13, { kernel: "6.1", download: true }, "6.1: download the newest"],
    [FEDORA, { kernel: "6.12.30", download: true }, "6.12: download 6.12.30"],
    [FEDORA, { download: true }, "2.6.38.1: download 2.6.38.1"],
  ])("%j with %j gets %s", async (system, request, expected) => {
    expect(await chosen(request, system)).toBe(expected);
  });

  it("a system with no package is told to download one, which is then its default", async () => {
    await expect(select({}, FEDORA)).rejects.toMatchObject({
      fix: expect.stringContaining("--kernel 6.12 --download"),
    });
    await expect(select({ kernel: "6.1" }, DEBIAN_13)).rejects.toThrow("this system has no package of Linux 6.1");
    const folder = tempFolder({ "downloads/linux-6.12.9.tar.xz": "", "downloads/linux-6.12.30.tar.gz": "" });
    const { source } = await selectKernel({ course: tempFolder() }, workspace(folder), FEDORA);
    expect(source).toBe(join(folder, "downloads/linux-6.12.30.tar.gz"));
  });
});

describe("--source", () => {
  it.each([".tar.bz2", ".tar.gz", ".tar.xz", ".tar"])("takes a %s with spaces and colons in its path", async (end) => {
    const source = tarball(join(tempFolder(), `my files: a/host:linux${end}`), smallTree());
    const before = readFileSync(source);
    expect(await select({ source })).toMatchObject({ kernel: { version: "2.6.38.1" }, source });
    expect(readTree((await openTree(source, [], workspace(tempFolder()))).root)).toEqual(smallTree());
    expect(readFileSync(source)).toEqual(before);
  });

  it("takes a tarball without a top folder, and a folder that wraps a tree", async () => {
    const source = tarball(join(tempFolder(), "flat.tar.gz"), smallTree(), ".");
    expect((await select({ source })).why).toBe("--source is Linux 2.6.38.1");
    const wrapper = tempFolder({ "linux/Makefile": smallTree().Makefile, "notes.txt": "" });
    expect((await select({ source: wrapper })).source).toBe(join(wrapper, "linux"));
  });

  it("unpacks a tarball again when it has changed", async () => {
    const [source, work] = [join(tempFolder(), "linux.tar"), tempFolder()];
    for (const text of ["one", "two"]) {
      tarball(source, smallTree({ notes: text }));
      expect(readTree((await openTree(source, [], workspace(work))).root).notes).toBe(text);
    }
  });

  it.each([
    ["is Linux 5.10.1", () => ({ source: ofRelease(5, 10, 1) })],
    ["is Linux 6.10.0", () => ({ source: ofRelease(6, 10, 0) })],
    ["is Linux 2.6.39", () => ({ source: tarball(join(tempFolder(), "a.tgz"), readTree(ofRelease(2, 6, 39))) })],
    ["is Linux 6.1.7, not 2.6.38.1", () => ({ source: ofRelease(6, 1, 7), kernel: "2.6.38.1" })],
    ["has no kernel Makefile", () => ({ source: tarball(join(tempFolder(), "a.tgz"), { Makefile: "all:\n" }) })],
    ["no such file or folder", () => ({ source: join(tempFolder(), "gone") })],
    ["--source is empty", () => ({ source: "" })],
    ['no patch for kernel "4.4"', () => ({ kernel: "4.4" })],
  ])("is refused: %s", async (message, options) => {
    await expect(select(options())).rejects.toMatchObject({
      message: expect.stringContaining(message),
      fix: expect.stringMatching(/^(Give|Correct|Use) /),
    });
  });

  it("is refused if the work folder is inside it, even by a link", async () => {
    const [source, link] = [tempFolder(smallTree()), join(tempFolder(), "link")];
    symlinkSync(source, link);
    expectRefusal(await stf(["patch", "--source", source, "--work", join(link, "work")]), "is inside", "--work");
    expect(readTree(source)).toEqual(smallTree());
  });
});

describe("a damaged source", () => {
  const files = smallTree({ "z/noise": randomBytes(200_000), "z/zz": "last" });
  const packed = (ending) => readFileSync(tarball(join(tempFolder(), `a${ending}`), files));
  const half = (bytes) => bytes.subarray(0, bytes.length / 2);
  const spoilt = (bytes) => bytes.fill(7, bytes.length >> 1, (bytes.length >> 1) + 64);
  const beforeLastEntry = (bytes) => bytes.subarray(0, bytes.indexOf("linux-2.6.38.1/z/zz"));

  it.each([
    ...[".tar.bz2", ".tar.gz", ".tar.xz", ".tar"].map((ending) => [`half a ${ending}`, () => half(packed(ending))]),
    ...[".tar.bz2", ".tar.gz", ".tar.xz"].map((ending) => [`a corrupt ${ending}`, () => spoilt(packed(ending))]),
    ["a .tar cut between two files", () => beforeLastEntry(packed(".tar"))],
    ["a web page", () => "<html>Not found</html>\n".repeat(100)],
    ["an empty file", () => ""],
  ])("is refused, and none of it is kept: %s", async (_, bytes) => {
    const [source, work] = [join(tempFolder({ a: bytes() }), "a"), tempFolder()];
    await expect(openTree(source, [], workspace(work))).rejects.toMatchObject({
      message: expect.stringContaining(`${source} is damaged, or is no tarball`),
      fix: "Copy or download it again.",
    });
    expect(readdirSync(join(work, "sources")).filter((name) => !name.endsWith(".lock"))).toEqual([]);
  });

  it("gives exit status 2", async () => {
    const cwd = tempFolder({ "linux-2.6.38.1.tar.xz": half(packed(".tar.xz")) });
    expectRefusal(await stf(["patch", "--check", "--work", work], { cwd }), "is damaged", "download it again");
  });
});
