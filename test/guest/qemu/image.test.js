import { randomBytes } from "node:crypto";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { afterEach, beforeAll, expect, test, vi } from "vitest";
import { openDisk } from "../../../src/guest/qemu/disk.ts";
import { openImage } from "../../../src/guest/qemu/image.ts";
import { locate } from "../../../src/host/tools.ts";
import { tempFolder } from "../../support/cli.js";

const cwd = tempFolder();
const at = (name) => join(cwd, name);
const qemuImg = (...args) => execa("qemu-img", args, { cwd });
const ext2 = (name, files) => execa(locate("mke2fs"), ["-q", "-t", "ext2", "-d", tempFolder(files), at(name), "4M"]);

beforeAll(async () => {
  // So many names that the folder needs an indirect block.
  const others = Array.from({ length: 300 }, (_, index) => [`usr/bin/${"a".repeat(60)}${index}`, ""]);
  await ext2("raw", { ...Object.fromEntries(others), "usr/bin/gcc": randomBytes(200_000) });
});
afterEach(() => vi.unstubAllEnvs());

test.each([
  ["plain", ["convert", "-O", "qcow2", "raw"]],
  ["old", ["convert", "-O", "qcow2", "-o", "compat=0.10,cluster_size=512", "raw"]],
  ["compressed", ["convert", "-c", "-O", "qcow2", "raw"]],
  ["overlay", ["create", "-f", "qcow2", "-F", "raw", "-b", "raw"]],
])("a qcow2 image that is %s is read without qemu-img", async (name, args) => {
  await qemuImg(...args, name);
  vi.stubEnv("PATH", "");
  expect(openImage(at(name))).toEqual({ path: at(name), format: "qcow2", hasCompiler: true });
  const { read, size } = openDisk(at(name));
  expect(
    Buffer.concat(Array.from({ length: 64 }, (_, part) => read((part * size) / 64, size / 64))).equals(
      readFileSync(at("raw")),
    ),
  ).toBe(true);
});

test("a disk without a compiler is told from one with", async () => {
  await ext2("bare", { "usr/bin/gcc-doc": "", "usr/share/gcc": "" });
  expect(openImage(at("bare")).hasCompiler).toBe(false);
});

test("a qcow2 image that cannot be read is named as such", async () => {
  await qemuImg("convert", "-c", "-O", "qcow2", "-o", "compression_type=zstd", "raw", "zstd");
  expect(() => openImage(at("zstd"))).toThrow("is compressed with zstd");
  await qemuImg("convert", "-O", "qcow2", "raw", "base");
  await qemuImg("create", "-f", "qcow2", "-F", "qcow2", "-b", "base", "orphan");
  writeFileSync(at("cut"), readFileSync(at("base")).subarray(0, 200_000));
  expect(() => openImage(at("cut"))).toThrow("is cut short or damaged");
  rmSync(at("base"));
  expect(() => openImage(at("orphan"))).toThrow(/only the changes to .*base, which is not there/);
});

test("a partitioned, foreign or cut image is named as such", () => {
  const partitioned = Buffer.alloc(1 << 20);
  partitioned.writeUInt16LE(0xaa55, 510);
  partitioned[450] = 0x83;
  for (const [bytes, message] of [
    [partitioned, "is a partitioned disk"],
    [Buffer.alloc(1 << 20, "text"), "holds no ext2 file system"],
    [readFileSync(at("raw")).subarray(0, 1 << 20), "is cut short"],
  ]) {
    writeFileSync(at("wrong"), bytes);
    expect(() => openImage(at("wrong"))).toThrow(message);
  }
});
