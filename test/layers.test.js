// The rules of docs/architecture.md, tried on a copy of the source with one fault planted.
import { appendFileSync, cpSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { filesBelow } from "../src/host/files.ts";
import { KERNELS } from "../src/kernel/kernels.ts";
import { ROOT, tempFolder } from "./support/cli.js";

const SOURCES = filesBelow(join(ROOT, "src")).map((file) => [file, readFileSync(join(ROOT, "src", file), "utf8")]);
const matching = (pattern) => SOURCES.filter(([, text]) => pattern.test(text)).map(([file]) => file);

async function lintWith(file, line) {
  const cwd = tempFolder();
  for (const name of ["src", "biome.json", "package.json"])
    cpSync(join(ROOT, name), join(cwd, name), { recursive: true });
  appendFileSync(join(cwd, file), line);
  const biome = join(ROOT, "node_modules/.bin/biome");
  return execa(biome, ["lint", "--vcs-enabled=false", "--colors=off", file], { cwd, reject: false, all: true });
}

test.each([
  ["a circle", "src/host/files.ts", "./journal.ts", "noImportCycles"],
  ["an import from a later layer", "src/spec/abi.ts", "../policy/task.ts", "spec/ may import only from host/"],
  [
    "an import from the same row",
    "src/judge/model/timeline.ts",
    "../../kernel/kernels.ts",
    "judge/ may import only from",
  ],
  [
    "a judge that touches files",
    "src/judge/model/timeline.ts",
    "../../host/files.ts",
    "touches no process and no file",
  ],
])("the linter refuses %s", async (_, file, imported, complaint) => {
  const { all, exitCode } = await lintWith(file, `import "${imported}";\n`);
  expect(all).toContain(complaint);
  expect(exitCode).toBe(1);
});

test("the linter accepts an import from an earlier layer", async () => {
  expect((await lintWith("src/spec/abi.ts", 'import "../host/words.ts";\n')).exitCode).toBe(0);
});

test("src/ has only the layers that the linter knows", () => {
  const layers = ["commands", "guest", "host", "judge", "kernel", "policy", "present", "spec"];
  expect(readdirSync(join(ROOT, "src")).sort()).toEqual(layers);
});

test("no folder of src/ has more than 24 files", () => {
  const folders = SOURCES.map(([file]) => dirname(file));
  expect([...new Set(folders)].filter((folder) => folders.filter((each) => each === folder).length > 24)).toEqual([]);
});

test.each(KERNELS.map(({ series }) => series))("no file in src/ names Linux %s", (series) => {
  expect(matching(new RegExp(String.raw`(?<![\d.])${series.replaceAll(".", "\\.")}(?!\d)`))).toEqual([]);
});

test("no module has a variable of its own", () => {
  expect(matching(/^(export )?(let|var) /m)).toEqual([]);
});
