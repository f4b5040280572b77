import { mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { runInputs } from "../../src/commands/steps/watch-inputs.ts";
import { Watcher } from "../../src/host/watcher.ts";
import { tempFolder } from "../support/cli.js";

/** Follows what "stf test" would, with each path taken from a new folder of `files`. */
function watching(files, scenarios, flags) {
  const folder = tempFolder(files);
  const at = (path) => join(folder, path);
  const paths = Object.fromEntries(Object.entries(flags).map(([flag, path]) => [flag, at(path)]));
  const watcher = new Watcher();
  const follow = () => watcher.follow(runInputs(scenarios.map(at), paths).followed);
  follow();
  return {
    at,
    follow,
    write: (path, text = "new") => writeFileSync(at(path), text),
    changes: async () => (await watcher.changes()).map((path) => relative(folder, path)),
  };
}

test("a file is followed through every way of saving it", async () => {
  const { at, write, changes, follow } = watching({ "p.ts": "old" }, [], { policy: "p.ts" });
  const ways = [
    () => write("p.ts"),
    () => {
      write("draft");
      renameSync(at("draft"), at("p.ts"));
    },
    () => rmSync(at("p.ts")),
    () => write("p.ts"),
  ];
  for (const save of ways) {
    const seen = changes();
    save();
    expect(await seen).toEqual(["p.ts"]);
  }
  write("p.ts", "saved during a run");
  follow();
  expect(await changes()).toEqual(["p.ts"]);
});

test("a link's target is followed, though its folder sends no event", async () => {
  const { at, write, changes } = watching({ "far/real.ts": "old" }, [], { policy: "p.ts" });
  symlinkSync(at("far/real.ts"), at("p.ts"));
  await changes();
  const seen = changes();
  write("far/real.ts", "longer");
  expect(await seen).toEqual(["p.ts"]);
});

test("a folder of scenarios tells of new files at once, and of no other kind", async () => {
  const { at, write, changes } = watching({ "s/a.yaml": "" }, ["s"], {});
  for (const name of [".a.yaml.swp", "a.yaml~", "notes.txt", "b.yaml", "c.json"]) write(`s/${name}`);
  expect(await changes()).toEqual(["s/b.yaml", "s/c.json"]);
  rmSync(at("s"), { recursive: true });
  expect(await changes()).toEqual(["s/a.yaml", "s/b.yaml", "s/c.json"]);
  mkdirSync(at("s"));
  write("s/d.yaml");
  expect(await changes()).toEqual(["s/d.yaml"]);
});

test("a tree tells of its sources and its config, and not of products, backups or logs", async () => {
  const files = { "t/kernel/sched/core.c": "", "t/.git/x.c": "", "t/include/generated/x.h": "" };
  const { at, write, changes } = watching(files, [], { source: "t" });
  const seen = changes();
  const noise = ["core.o", "core.c~", ".#core.c", "Makefile.orig"].map((name) => `kernel/sched/${name}`);
  for (const path of [...noise, ".git/x.c", "include/generated/x.h", "run.log", "trace.json"]) write(`t/${path}`);
  await sleep(100);
  write("t/kernel/sched/core.c");
  write("t/.config");
  expect(await seen).toEqual(["t/.config", "t/kernel/sched/core.c"]);

  mkdirSync(at("t/kernel/new/deep"), { recursive: true });
  write("t/kernel/new/deep/Makefile");
  expect(await changes()).toEqual(["t/kernel/new/deep/Makefile"]);
  renameSync(at("t/kernel/new"), at("t/kernel/moved"));
  expect(await changes()).toEqual(["t/kernel/moved/deep/Makefile", "t/kernel/new/deep/Makefile"]);
});
