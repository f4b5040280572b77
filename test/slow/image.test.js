import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { beforeAll, expect, test } from "vitest";
import { openImage } from "../../src/guest/qemu/image.ts";
import { sha256 } from "../../src/host/files.ts";
import { standInDisk } from "../booted/disks.js";
import { expectAllJoin } from "../booted/students.js";
import { expectCases, expectPass, inShell } from "../booted/support.js";
import { EDITS, PROGRAMS } from "../guest/students.js";
import { enrol } from "../rehearsal/student.js";
import { tempFolder } from "../support/cli.js";

const cwd = tempFolder();
// Neither name tells the format, and QEMU splits its options at commas.
const images = { raw: join(cwd, "disk one, raw.img"), qcow2: join(cwd, "disk two, packed.img") };
let student;

beforeAll(async () => {
  student = await enrol();
  await standInDisk(images.raw);
  await execa("qemu-img", ["convert", "-c", "-O", "qcow2", images.raw, images.qcow2]);
  for (const path of Object.values(images)) chmodSync(path, 0o444);
});

const hashes = () => Object.values(images).map((path) => sha256(readFileSync(path)));

test("the suite passes on a read-only qcow2 disk without a compiler, which stays as it was", async () => {
  const before = hashes();
  const result = await student.stf(["test", "--image", images.qcow2, "--json"], { cwd });
  const json = JSON.parse(result.stdout);
  expectPass({ ...result, json });
  expectCases(json, "stf");
  expect(result.stderr).toContain("(qcow2), because --image gives it");
  expect(json.programs.find(({ name }) => name === "disk/build").output[0]).toContain("has no compiler");
  expect(hashes()).toEqual(before);
});

test("students' programs are built unchanged on a disk whose unistd.h has functions and stale numbers", async () => {
  const edit = `${EDITS.functions}static long join(int d, int t) { return syscall(341, d, t); }\n#define __NR_mine 342\n`;
  const disk = await standInDisk(join(tempFolder(), "compiler.img"), ["tcc", "libc6-dev", "make"], edit);
  const [{ "p.c": text }] = PROGRAMS["unistd.h alone"];
  const own = text.replace("set_task_params(", "join(").replace("get_task_params(", "syscall(__NR_mine, ");
  const programs = { ...PROGRAMS, "wrappers that only the disk has": [{ "p.c": own }] };
  await expectAllJoin({ ...(await student.guest(cwd)), image: openImage(disk) }, { programs });
});

const start = (args, options) => student.stf(args, { cwd, ...options });

test("stf shell starts in a raw disk, without a login, and leaves it as it was", async () => {
  const before = hashes();
  const screen = await inShell(["--image", images.raw], "cat /proc/mounts; echo >/new; ./errors; exit\n", start);
  expect(screen).toMatch(/ \/ ext2 /);
  expect(screen).toContain("set_task_params(5, 0): EINVAL");
  expect(hashes()).toEqual(before);
});

test("stf shell has the demos and dmesg on the course's kernel without a disk", async () => {
  const screen = await inShell(["--image", "none"], "./errors; sleep 1; dmesg | grep joins; exit\n", start);
  expect(screen).toMatch(/\(A\) joins: D=5s T=5000ms/);
});
