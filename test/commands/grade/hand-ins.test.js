import { execFileSync } from "node:child_process";
import { linkSync, mkdirSync, readdirSync, readFileSync, symlinkSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { findHandIns } from "../../../src/commands/grade/hand-ins.ts";
import { needsBuilding } from "../../../src/commands/grade/tree.ts";
import { HAND_IN_LIMITS, unpackKernels } from "../../../src/commands/grade/unpack.ts";
import { filesBelow } from "../../../src/host/files.ts";
import { bootImage, tarGz, zip } from "../../support/archives.js";
import { tempFolder } from "../../support/cli.js";
import { workspace } from "../../support/workspace.js";

/** Each row's name, with its problem, or what its kernel holds after any boot header. */
async function rows(...paths) {
  const found = await findHandIns(paths, { scratch: tempFolder(), work: workspace() });
  return found.map(({ name, kernel, problem }) => [
    name,
    problem ?? readFileSync(kernel, "latin1").replace(/^.*HdrS.*\0/s, ""),
  ]);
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

const DAMAGED = expect.stringContaining("is damaged");
const packed = (tool, input) => execFileSync(tool, ["-c"], { input });

describe("names that are not UTF-8", () => {
  const bytesOf = (path, codePage) => iconv.encode(path, codePage);
  function folderOf(files) {
    const folder = tempFolder();
    for (const [bytes, contents] of files) {
      const path = Buffer.concat([Buffer.from(`${folder}/`), bytes]);
      mkdirSync(path.subarray(0, path.lastIndexOf("/")), { recursive: true });
      writeFileSync(path, contents);
    }
    return folder;
  }
  const tarOf = (format) => (files) => {
    const archive = join(tempFolder(), "all.tar");
    execFileSync("tar", ["cf", archive, `--format=${format}`, "-C", folderOf(files), "."]);
    return archive;
  };
  const HOLDERS = {
    "a folder": folderOf,
    "a zip": (files) => join(tempFolder({ "all.zip": zip(files) }), "all.zip"),
    "a GNU tar": tarOf("gnu"),
    "a pax tar": tarOf("pax"),
    "a ustar tar": tarOf("ustar"),
  };
  const LONG = `Άννα/${"εργασία ".repeat(11)}4/πυρήνας/bzImage-τελικό`;

  test.each(Object.keys(HOLDERS))("are read in %s, and each row's path names it again", async (holder) => {
    const home = HOLDERS[holder]([
      [bytesOf(LONG, "cp1253"), bootImage("long")],
      [bytesOf("Μαρία/bzImage", "utf8"), bootImage("utf8")],
      [bytesOf("Νίκος/bzImage", "cp737"), bootImage("twin")],
      [bytesOf("Νίκος/bzImage", "cp1253"), bootImage("twin 2")],
      [bytesOf("Άρης.tgz", "iso-8859-7"), tarGz({ bzImage: bootImage("inner") })],
      [bytesOf("Σοφία/README", "cp737"), "forgot it"],
    ]);
    const all = await rows(home);
    expect(all).toEqual([
      [LONG, "long"],
      ["Άρης.tgz/bzImage", "inner"],
      ["Μαρία/bzImage", "utf8"],
      ["Νίκος/bzImage", expect.stringContaining("twin")],
      ["Νίκος (2)/bzImage", expect.stringContaining("twin")],
      ["Σοφία/bzImage", NONE],
    ]);
    expect(all[3][1]).not.toBe(all[4][1]);
    for (const [name, what] of all.slice(0, -1))
      expect(await rows(join(home, name))).toEqual([[expect.stringContaining("bzImage"), what]]);
  });

  test("make way for a name in UTF-8, and are found from the shell's * too", async () => {
    const home = folderOf([
      [bytesOf("Μαρία/bzImage", "cp737"), "1"],
      [bytesOf("Μαρία/bzImage", "utf8"), "2"],
      [bytesOf("ΑΝΝΑ/bzImage", "cp737"), "3"],
      [bytesOf("ΑΡΗΣ/bzImage", "cp737"), "4"],
    ]);
    const expected = ["ΑΝΝΑ/bzImage 3", "ΑΡΗΣ/bzImage 4", "Μαρία (2)/bzImage 1", "Μαρία/bzImage 2"];
    const found = await rows(...readdirSync(home).map((name) => join(home, name)));
    expect(found.map((row) => row.join(" ").slice(home.length + 1)).sort()).toEqual(expected);
  });

  test("do not stop a look at a whole tree", () => {
    const files = ["init/main.c", "Makefile", "σημειώσεις/α.c", "arch/x86/boot/bzImage"];
    const tree = folderOf(files.map((file) => [bytesOf(file, "cp737"), "VERSION = 6\nPATCHLEVEL = 1\n"]));
    expect(needsBuilding(tree)).toBe(false);
  });
});

describe("files beside a kernel", () => {
  const SIDE = {
    "changes.patch.gz": gzipSync("diff"),
    "vmlinux.bin.gz": gzipSync("\x7fELF"),
    "dmesg.log.xz": packed("xz", "log"),
    "report.docx": zip([["word/document.xml", "text"]]),
    "bzImage.txt": "notes",
    "bzImage.txt.gz": gzipSync("notes"),
    "bzImage.md5": "d41d8cd9",
    "bzImage.sha256sum": "e3b0c442",
    "bzImage boots.PNG": Buffer.from("89504e470d0a1a0a0000", "hex"),
    "._bzImage": Buffer.from("00051607", "hex"),
    ...Object.fromEntries(
      [":", "\uf03a", "_", ".", "%3A", ""].map((sign) => [`bzImage${sign}Zone.Identifier`, "[Zone"]),
    ),
    "bzImage:Zone.Identifier:$DATA": "[Zone",
  };
  const DOUBTFUL = {
    "bzImage-notes": "text",
    "bzImage.xcf": Buffer.alloc(9),
    vmlinuz: bootImage("\0".repeat(1 << 17)),
  };
  const inside = (folder, files) => Object.entries(files).map(([name, data]) => [`${folder}${name}`, data]);
  const own = { bzImage: bootImage("own"), ...SIDE, ...DOUBTFUL };

  test("are no rows, in one hand-in or in a class", async () => {
    expect(await rows(tempFolder(own))).toEqual([["bzImage", "own"]]);
    const files = [...inside("a/", own), ...inside("b/", SIDE), ["c.zip", zip(inside("", own))], ...inside("", SIDE)];
    const expected = [
      ["a/bzImage", "own"],
      ["b/bzImage", NONE],
      ["c.zip/bzImage", "own"],
      ["d.gz", NONE],
    ];
    files.push(["d.gz", gzipSync("my patch")]);
    expect(await rows(tempFolder(Object.fromEntries(files)))).toEqual(expected);
    expect(await rows(join(tempFolder({ "all.zip": zip(files) }), "all.zip"))).toEqual(expected);
  });

  test("are no rows when the shell's * names them", async () => {
    const home = tempFolder(own);
    const paths = ["bzImage", "bzImage:Zone.Identifier", "changes.patch.gz"].map((name) => join(home, name));
    expect(await rows(...paths)).toEqual([[paths[0], "own"]]);
  });

  test("do not count towards an archive's limit", async () => {
    const logs = Array.from({ length: 21 }, (_, index) => [`${index}.log.gz`, gzipSync("log")]);
    expect(await rows(tempFolder({ "a.zip": zip([...logs, ["bzImage", "k"]]) }))).toEqual([["a.zip/bzImage", "k"]]);
  });

  test("are rows if they are damaged kernels", async () => {
    const files = { bzImage: "good", "bzImage-2": "", "bzImage.gz": gzipSync(bootImage()).subarray(0, -9) };
    expect(await rows(tempFolder(Object.fromEntries(inside("a/", files))))).toEqual([
      ["a/bzImage", "good"],
      ["a/bzImage-2", ""],
      ["a/bzImage.gz", DAMAGED],
    ]);
  });
});

describe("a file's bytes tell what it is", () => {
  test.each(["gzip", "bzip2", "xz", "zstd"])("%s", async (tool) => {
    const tar = execFileSync("tar", ["cf", "-", "bzImage"], { cwd: tempFolder({ bzImage: "in tar" }) });
    // The checksum of the contents is among the last bytes.
    const spoiled = (bytes) => {
      const at = bytes.length - { gzip: 6, bzip2: 2, xz: 26, zstd: 2 }[tool];
      return bytes.map((byte, index) => (index === at ? byte ^ 1 : byte));
    };
    const [kernel, tarball] = [packed(tool, bootImage("k")), packed(tool, tar)];
    const home = tempFolder({
      "a/bzImage": kernel,
      "b.gz": kernel,
      "c.zip": zip([["bzImage.xz", kernel]]),
      "d.tgz": gzipSync(tarball),
      "e/bzImage.gz": spoiled(kernel),
      "f.tar.gz": spoiled(tarball),
    });
    expect(await rows(home)).toEqual([
      ["a/bzImage", "k"],
      ["b.gz", "k"],
      ["c.zip/bzImage.xz", "k"],
      ["d.tgz/bzImage", "in tar"],
      ["e/bzImage.gz", DAMAGED],
      ["f.tar.gz", DAMAGED],
    ]);
    expect((await rows(join(home, "a/bzImage")))[0][1]).toBe("k");
  });

  test("a wrong checksum in a class's zip costs one student's row", async () => {
    const bytes = zip([
      ["a/bzImage", "1"],
      ["b/bzImage", "2"],
    ]);
    bytes[bytes.indexOf("PK\x01\x02") + 16] ^= 1;
    expect(await rows(join(tempFolder({ "all.zip": bytes }), "all.zip"))).toEqual([
      ["a/bzImage", DAMAGED],
      ["b/bzImage", "2"],
    ]);
  });

  test.each(["PK", "PK\x03\x04", "BZh91", "7z", "Rar!"])("a tar whose first name starts with %j", async (name) => {
    const cwd = tempFolder({ [`${name}/bzImage`]: "k" });
    execFileSync("tar", ["cf", "a.tar", name], { cwd });
    expect((await rows(join(cwd, "a.tar")))[0][1]).toBe("k");
  });

  test("a kernel or an archive under any name is found, if the student has no bzImage", async () => {
    const large = bootImage(`${"\0".repeat(1 << 17)}k`);
    const cwd = tempFolder({ "a/bzImage": large, "b.zip": large, "c/kernel.img": large });
    execFileSync("tar", ["cf", "d", "a"], { cwd });
    expect(await rows(cwd)).toEqual(["a/bzImage", "b.zip", "c/kernel.img", "d/a/bzImage"].map((name) => [name, "k"]));
  });
});

test("Finder's zip of over 65,535 entries is read to its end", async () => {
  const files = Array.from({ length: 65_535 }, (_, index) => [`hw/${index}.c`, ""]);
  const archive = join(tempFolder({ "a.zip": zip([...files, ["hw/bzImage", "last"]]) }), "a.zip");
  expect(await rows(archive)).toEqual([["hw/bzImage", "last"]]);
}, 120_000);

test("a class in several wrapping folders loses no student, nor one whose kernel is a hard link", async () => {
  const cwd = tempFolder({ "x/y/z/a/bzImage": "k", "x/y/z/b/README": "", "x/y/z/c/README": "" });
  linkSync(join(cwd, "x/y/z/a/bzImage"), join(cwd, "x/y/z/b/bzImage"));
  const expected = ["k", "k", NONE].map((what, index) => [`x/y/z/${"abc"[index]}/bzImage`, what]);
  expect(await rows(cwd)).toEqual(expected);
  execFileSync("tar", ["cf", "all.tar", "x"], { cwd });
  expect(await rows(join(cwd, "all.tar"))).toEqual(expected);
});
