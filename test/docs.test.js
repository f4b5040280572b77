// The docs against the repository: their links, paths, commands, flags and excerpts.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { createProgram } from "../src/commands/program.ts";
import { filesBelow } from "../src/host/files.ts";
import { Journal } from "../src/host/journal.ts";
import { ROOT } from "./support/cli.js";

const read = (...path) => readFileSync(join(ROOT, ...path), "utf8");
const exists = (path) => existsSync(join(ROOT, path));
const found = (text, pattern) => [...text.matchAll(pattern)].map(([, first]) => first);
const prose = (page) => read(page).replace(/^ *```.*?^ *```$/gms, "");

const DOCS = readdirSync(join(ROOT, "docs"))
  .filter((name) => name.endsWith(".md"))
  .map((name) => `docs/${name}`);
const PAGES = ["README.md", ...DOCS];
/** A kernel's tree and a hand-in have folders named scripts/, bin/ and demos/ too, so those are left out. */
const OWN_PATH = /^(?:\.ci|bench|docs|examples|patches|policies|qemu|src|templates|test)\/[\w./-]*$/;

function anchorsOf(page) {
  return found(prose(page), /^#+ (.*)/gm).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
}

function resolves(page, link) {
  const [path, anchor] = link.split("#");
  const target = path ? join(dirname(page), path) : page;
  return exists(target) && (anchor === undefined || anchorsOf(target).includes(anchor));
}

/** What `pattern` finds in the pages' prose, each as [page, text]. */
function everywhere(pattern) {
  const all = PAGES.flatMap((page) => found(prose(page), pattern).map((text) => [page, text]));
  expect(all.length).toBeGreaterThan(PAGES.length);
  return all;
}

test("every relative link and anchor resolves", () => {
  expect(everywhere(/\]\((?!\w+:)([^)\s]+)\)/g).filter(([page, link]) => !resolves(page, link))).toEqual([]);
});

test("every path of the repository that a page names exists", () => {
  expect(everywhere(/`([^`]+)`/g).filter(([, path]) => OWN_PATH.test(path) && !exists(path))).toEqual([]);
});

test("the README's tables list every page once", () => {
  expect(found(read("README.md"), /^\| \[.*?\]\((docs\/.*?)\)/gm).sort()).toEqual(DOCS.toSorted());
});

test("the page of commands names every command and flag, and no other flag", () => {
  const { commands } = createProgram(new Journal(process.stderr));
  const page = read("docs/commands.md");
  const flags = commands.flatMap(({ options }) => options.map(({ long }) => long));
  expect(
    commands.map((each) => each.name()).filter((name) => !new RegExp(`^\\| \`${name}\\b`, "m").test(page)),
  ).toEqual([]);
  expect(new Set(found(page, /(?<![\w-])(--[a-z][a-z-]*)/g))).toEqual(
    new Set([...flags, "--help", "--version", "--prefix"]),
  );
});

test("the walk through the scheduling class quotes the code as it is", () => {
  const source = ["templates/core", "templates/linux-6.1"]
    .flatMap((folder) => filesBelow(join(ROOT, folder)).map((file) => read(folder, file)))
    .join("\n");
  const excerpts = found(read("docs/scheduling-class.md"), /^```c\n(.*?)^```$/gms).flatMap((block) =>
    block.split("\t...\n"),
  );
  expect(excerpts).not.toEqual([]);
  expect(excerpts.filter((excerpt) => !source.includes(excerpt))).toEqual([]);
});
