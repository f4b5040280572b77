import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { findHandIns } from "../../src/commands/grade-hand-ins.ts";
import { needsBuilding } from "../../src/commands/grade-tree.ts";
import { HAND_IN_LIMITS, unpackKernels } from "../../src/commands/grade-unpack.ts";
import { filesBelow } from "../../src/host/files.ts";
import { tarGz, zip } from "../support/archives.js";
import { tempFolder } from "../support/cli.js";
import { workspace } from "../support/workspace.js";

/** Each row's name, with its kernel's contents or its problem. */
async function rows(...paths) {
  const found = await findHandIns(paths, { scratch: tempFolder(), work: workspace() });
  return found.map(({ name, kernel, problem }) => [name, problem ?? readFileSync(kernel, "utf8")]);
}

const NONE = "it holds no file named bzImage";

test("in a class's folder, every student gets a row", async () => {
  const folder = tempFolder({ bzImage: "1", "a/x/bzImage-new": "2", "b/README": "", "c.tar.gz": "", "marks.csv": "" });
  symlinkSync(tempFolder({ bzImage: "3" }), join(folder, "d"));
  expect(await rows(folder)).toEqual([
    ["a/x/bzImage-new", "2"],
    ["b/bzImage", NONE],
    ["bzImage", "1"],
    ["c.tar.gz", expect.stringContaining("cut short")],
    ["d/bzImage", "3"],
  ]);
  expect((await rows(join(folder, "a"), join(folder, "b"))).map(([, what]) => what)).toEqual(["2", NONE]);
});

test("one student's built tree is one kernel", async () => {
  const files = ["arch/x86/boot/bzImage", "arch/x86/boot/.bzImage.cmd", "arch/i386/boot/bzImage", "kernel/sched.c"];
  expect(await rows(tempFolder(Object.fromEntries(files.map((file) => [file, ""]))))).toEqual([
    ["arch/x86/boot/bzImage", ""],
  ]);
});

test("a whole tree is built, unless its own bzImage is newer than its sources", () => {
  const tree = { Makefile: "VERSION = 6\nPATCHLEVEL = 1\n", "init/main.c": "" };
  expect(needsBuilding(tempFolder(tree))).toBe(true);
  expect(needsBuilding(tempFolder({ Makefile: tree.Makefile, "kernel/sched.c": "" }))).toBe(false);
  const built = tempFolder({ ...tree, "arch/x86/boot/bzImage": "" });
  expect(needsBuilding(built)).toBe(false);
  utimesSync(join(built, "init/main.c"), new Date(), new Date(Date.now() + 5000));
  expect(needsBuilding(built)).toBe(true);
});

const CLASS = {
  "Μαρία Π/άσκηση 4.tar.gz": tarGz({ "./hw4/bzImage": "maria", "hw4/README": "text" }),
  "b.tgz": tarGz({
    "outer/in ner.zip": zip([
      ["Νίκος/bzImage", "nested"],
      ["__MACOSX/Νίκος/._bzImage", "fork"],
    ]),
  }),
  "c.zip": zip([[Buffer.from("80a4a4985c627a496d616765", "hex"), "windows"]]),
  "d.zip": zip([["README", "forgot it"]]),
  "e.rar": "Rar!\x1a\x07",
  "f.zip": zip([["bzImage", "cut"]]).subarray(0, 40),
  "g.zip": tarGz({ bzImage: "misnamed" }),
};
const CLASS_ROWS = [
  ["b.tgz/outer/in ner.zip/Νίκος/bzImage", "nested"],
  ["c.zip/Αννα/bzImage", "windows"],
  ["d.zip", NONE],
  ["e.rar", expect.stringContaining("pack it as zip")],
  ["f.zip", expect.stringContaining("cannot be unpacked")],
  ["g.zip/bzImage", "misnamed"],
  ["Μαρία Π/άσκηση 4.tar.gz/hw4/bzImage", "maria"],
];

describe("archives", () => {
  test("of each kind are opened, and a bad one costs only its own row", async () => {
    expect(await rows(tempFolder(CLASS))).toEqual(CLASS_ROWS);
  });

  test("may hold the whole class, and a row's path names that row again", async () => {
    const archive = join(
      tempFolder({ "all.zip": zip(Object.entries(CLASS).map(([name, data]) => [`2022/${name}`, data])) }),
      "all.zip",
    );
    expect(await rows(archive)).toEqual(CLASS_ROWS.map(([name, what]) => [`2022/${name}`, what]));
    expect(await rows(join(archive, "2022/g.zip/bzImage"))).toEqual([["2022/g.zip/bzImage", "misnamed"]]);
    await expect(rows(join(archive, "2022/nobody"))).rejects.toThrow("no such file");
  });

  test.each(["cf", "cJf", "cjf"])("from tar %s are opened", async (flags) => {
    const cwd = tempFolder({ "hw/bzImage": "real" });
    execFileSync("tar", [flags, "a.tar", "hw"], { cwd });
    expect(await rows(join(cwd, "a.tar"))).toEqual([["hw/bzImage", "real"]]);
  });

  test("write nothing outside their own folder, and bring no link", async () => {
    const home = tempFolder({ secret: "host" });
    const names = ["../../../bzImage-up", join(home, "bzImage-root"), "door/bzImage-through"];
    const files = Object.fromEntries(names.map((name) => [name, "x"]));
    const folder = tempFolder({
      "a.tgz": tarGz({ door: { link: home }, "bzImage-link": { link: join(home, "secret") }, ...files }),
      "b.zip": zip(Object.entries(files)),
    });
    const scratch = join(home, "x/y/scratch");
    mkdirSync(scratch, { recursive: true });
    const found = await findHandIns([folder], { scratch, work: workspace() });
    expect(found.map(({ kernel }) => readFileSync(kernel, "utf8"))).toEqual(Array(6).fill("x"));
    expect(filesBelow(home).filter((file) => !/^x\/y\/scratch\/archive-\w+\/\d$/.test(file))).toEqual(["secret"]);
  });

  const many = (count, name) => Array.from({ length: count }, (_, index) => [`${index}/${name}`, ""]);
  const nested = (depth) => (depth === 0 ? "" : zip([["a.zip", nested(depth - 1)]]));
  const half = zip([["bzImage", Buffer.alloc(600_000)]]);
  test.each([
    ["a large file in a zip", zip([["bzImage", Buffer.alloc(2 << 20)]]), "limit of 1 MiB"],
    ["a large file in a tarball, though it is not wanted", tarGz({ junk: Buffer.alloc(2 << 20) }), "limit of 1 MiB"],
    [
      "archives that are too large together",
      zip([
        ["a.zip", half],
        ["b.zip", half],
      ]),
      "limit of 1 MiB",
    ],
    ["too many entries", zip(many(101, "README")), "limit of 100 entries"],
    ["too many kernels", zip(many(21, "bzImage")), "limit of 20 kernels"],
    ["nesting without end", nested(6), "more than 4 deep"],
  ])("stop at their limits: %s", async (_, bytes, problem) => {
    const limits = { ...HAND_IN_LIMITS, bytes: 1 << 20, entries: 100 };
    const archive = join(tempFolder({ "a.zip": bytes }), "a.zip");
    const found = await unpackKernels(archive, { scratch: tempFolder(), work: workspace(), limits });
    expect(found.flatMap((each) => each.problem ?? [])).toEqual([expect.stringContaining(problem)]);
  });
});
