import { chmodSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { beforeAll, expect, test } from "vitest";
import { sha256 } from "../../src/host/files.ts";
import { standInDisk } from "../booted/disks.js";
import { expectCases, expectPass, inShell } from "../booted/support.js";
import { expectRefusal, stf, stfJson, tempFolder } from "../support/cli.js";

const folder = tempFolder();
// Neither name tells the format, and QEMU splits its options at commas.
const images = { raw: join(folder, "disk one, raw.img"), qcow2: join(folder, "disk two.img") };

beforeAll(async () => {
  await standInDisk(images.raw);
  await execa("qemu-img", ["convert", "-O", "qcow2", images.raw, images.qcow2]);
  for (const path of Object.values(images)) chmodSync(path, 0o444);
});

test.each(Object.keys(images))("the suite passes on a read-only %s disk, which stays as it was", async (format) => {
  const before = sha256(readFileSync(images[format]));
  const result = await stfJson(["test", "--image", images[format]]);
  expectPass(result);
  expectCases(result.json, "stf");
  expect(result.stderr).toContain(`(${format})`);
  expect(result.json.programs.find(({ name }) => name === "disk/build").output[0]).toContain("has no compiler");
  expect(sha256(readFileSync(images[format]))).toBe(before);
});

test("a disk with a compiler builds the demos itself", async () => {
  const image = await standInDisk(join(folder, "compiler.img"), ["tcc", "libc6-dev", "make"]);
  const result = await stfJson(["test", "--image", image]);
  expectPass(result);
  expect(result.json.programs.find(({ name }) => name === "disk/build").output).toContain(
    "built in the guest with tcc",
  );
});

test("stf shell starts in the disk, without a login", async () => {
  const screen = await inShell(["--image", images.raw], "cat /proc/mounts; ./errors; exit\n");
  expect(screen).toMatch(/ \/ ext2 /);
  expect(screen).toContain("set_task_params(0, 100): EINVAL");
});

test("a partitioned, foreign or cut image is named as such", async () => {
  const partitioned = Buffer.alloc(1 << 20);
  partitioned.writeUInt16LE(0xaa55, 510);
  partitioned[450] = 0x83;
  const cases = [
    [partitioned, "is a partitioned disk"],
    [Buffer.alloc(1 << 20, "text"), "holds no ext2 file system"],
    [readFileSync(images.raw).subarray(0, 1 << 20), "is cut short"],
  ];
  for (const [bytes, message] of cases) {
    writeFileSync(join(folder, "wrong.img"), bytes);
    expectRefusal(await stf(["test", "--image", join(folder, "wrong.img")]), message);
  }
});
