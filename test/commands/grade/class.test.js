// A class whose kernels are 64-bit, so that none is booted.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { bootImage, zip } from "../../support/archives.js";
import { expectRefusal, stf, stfJson, tempFolder } from "../../support/cli.js";

const kernel = (code) => bootImage(code, { xloadflags: 1 });
const CLASS = {
  "all/Άννα/bzImage": kernel("shared"),
  "all/b.zip": zip([["bzImage.gz", gzipSync(kernel("shared"))]]),
  "all/c/bzImage": kernel(gzipSync("stf: #%u t=%llu.%06u cpu%u \0")),
  "all/d/bzImage": kernel("own"),
  "all/d/old/bzImage": kernel("own"),
  "weights.yaml": "boots: 1.5\ncalls: 0.25\n",
};
const ARGS = ["grade", "all", "--only", "boots,calls", "--weights", "weights.yaml", "--out", "pages"];
const SAME = "the same bzImage as all/Άννα/bzImage";

test("remarks reach the assistant, and no student's page", async () => {
  const cwd = tempFolder(CLASS);
  const { json, exitCode } = await stfJson([...ARGS, "--csv", "marks.csv"], { cwd });
  expect(json.kernels.map(({ remarks }) => remarks)).toEqual([
    [SAME],
    ["this kernel holds the scheduler that stf generates"],
    undefined,
    undefined,
    ["the same bzImage as all/b.zip/bzImage.gz"],
  ]);
  for (const { requirements, report } of json.kernels) {
    expect(requirements[0]).toMatchObject({ result: "fail", cause: "it was built without ARCH=i386" });
    expect(readFileSync(report, "utf8")).not.toMatch(/the same bzImage|stf generates/);
  }
  const csv = readFileSync(join(cwd, "marks.csv"), "utf8");
  expect(csv).toMatch(/^\ufefffile,kernel,.*\nall\/b\.zip\/bzImage\.gz,9\.9\.9,.*,0,0\.25,1\.75\n/);
  for (const text of [csv, readFileSync(json.report, "utf8"), (await stf(ARGS, { cwd })).stdout])
    expect(text).toContain(SAME);
  expect(exitCode).toBe(1);
});

test("standard output has a byte-order mark only with --semicolons, which brings decimal commas", async () => {
  const cwd = tempFolder(CLASS);
  const csv = async (...flags) => Buffer.from((await stf([...ARGS, ...flags], { cwd, encoding: "buffer" })).stdout);
  expect(String(await csv("--csv"))).toMatch(/^file,kernel,/);
  expect(String(await csv("--csv", "--semicolons"))).toMatch(/^\ufefffile;kernel;.*\n[^;]*;9\.9\.9;.*;0;0,25;1,75\n/);
  expectRefusal(await stf([...ARGS, "--semicolons"], { cwd }), "Give --csv too");
});

/** Makes the first `times` attempts to replace a file that matches `pattern` fail, as Windows does while it is open. */
function holding(cwd, pattern, code, times) {
  const script = `const fs = require("node:fs");
    const rename = fs.renameSync;
    let left = ${times};
    fs.renameSync = (from, to) => {
      if (${pattern}.test(to) && left-- > 0) throw Object.assign(new Error("held"), { code: "${code}" });
      rename(from, to);
    };
    require("node:module").syncBuiltinESMExports();`;
  writeFileSync(join(cwd, "hold.cjs"), script);
  return { cwd, env: { NODE_OPTIONS: `--require ${join(cwd, "hold.cjs")}` } };
}

test.each(["EPERM", "EACCES"])("files that are held for a while (%s) are written in the end", async (code) => {
  const cwd = tempFolder(CLASS);
  const held = holding(cwd, /^marks\.csv$|\/pages\//, code, 16);
  const { json, stderr, exitCode } = await stfJson([...ARGS, "--csv", "marks.csv"], held);
  expect(stderr.match(/marks\.csv cannot be written for now/g)).toHaveLength(1);
  expect(readFileSync(join(cwd, "marks.csv"), "utf8").trimEnd().split("\n")).toHaveLength(6);
  expect([json, ...json.kernels].filter(({ report }) => !existsSync(report))).toEqual([]);
  expect(exitCode).toBe(1);
});

test("a CSV that stays open is kept elsewhere, and the next run writes it without grading", async () => {
  const cwd = tempFolder({ ...CLASS, "marks.csv": "old" });
  const args = [...ARGS, "--csv", "marks.csv"];
  const first = await stfJson(args, holding(cwd, /^marks\.csv$/, "EBUSY", Infinity));
  expectRefusal(first, "marks.csv could not be written");
  expect(first.json.kernels).toHaveLength(5);
  const kept = readFileSync(/see (.*marks\.csv)/.exec(first.json.fix)[1], "utf8");
  expect(kept).toContain(SAME);
  expect((await stf(args, { cwd })).stderr).not.toMatch(/^ {2}Grade /m);
  expect(readFileSync(join(cwd, "marks.csv"), "utf8")).toBe(kept);
});
