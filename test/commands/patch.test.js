import { execFileSync } from "node:child_process";
import { chmodSync, existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, expect, it } from "vitest";
import { folderOf, plan } from "../kernel/planning.js";
import { expectRefusal, stf, stfJson, tempFolder } from "../support/cli.js";
import { assignment3, edited, NUMBERS, readTree, smallTree, TABLE } from "../support/small-tree.js";

/** Any write shows here, even one that was undone. */
function changeTimes(folder) {
  const names = ["", ...readdirSync(folder, { recursive: true })];
  return names.map((name) => `${name} ${statSync(join(folder, name), { bigint: true }).ctimeNs}`);
}

describe("stf patch --check", () => {
  it("writes nothing, in the tree or anywhere it was told to", async () => {
    const source = folderOf(assignment3({ dummy: true }));
    const before = changeTimes(source);
    const { json, exitCode } = await stfJson(["patch", "--source", ".", "--check", "--out", "out"], { cwd: source });
    expect(json).toMatchObject({ ok: true, kernel: "2.6.38.1", calls: { set: 342, get: 343 } });
    expect(json.edits).toContainEqual(expect.objectContaining({ file: "kernel/sched.c", status: "ok" }));
    expect(changeTimes(source)).toEqual(before);
    expect(exitCode).toBe(0);
  });

  it("gives each edit's status in a partial tree, and exit status 1", async () => {
    const source = folderOf({
      "kernel/sched.c": smallTree()["kernel/sched.c"],
      "kernel/exit.c": "exit_signals(tsk);\nexit_signals(tsk);\n",
      "kernel/sched_rt.c": "",
      [TABLE]: ".long sys_prlimit64\n.long sys_prlimit64\n",
      [NUMBERS]: "",
    });
    const { json, exitCode } = await stfJson(["patch", "--source", source, "--check", "--kernel", "2.6.38.1"]);
    expect(new Set(json.edits.map(({ file, status }) => `${status} ${file}`))).toEqual(
      new Set([
        "ok kernel/sched.c",
        "missing-file include/linux/sched.h",
        "no-match kernel/sched_rt.c",
        `no-match ${NUMBERS}`,
        "ambiguous kernel/exit.c",
        `ambiguous ${TABLE}`,
      ]),
    );
    expect([json.ok, exitCode]).toEqual([false, 1]);
    expectRefusal(await stf(["patch", "--source", source, "--check"]), "no kernel Makefile", "add --kernel");
  });

  it("finds the tree in a hand-in that has test programs beside it", async () => {
    const inside = Object.entries(assignment3({ dummy: true })).filter(([file]) => file !== "Makefile");
    const source = folderOf({
      ...Object.fromEntries(inside.map(([file, text]) => [`linux-2.6.38.1/${file}`, text])),
      Makefile: "all: demo\n",
      "tests/Makefile": "all: demo\n",
      "include/demo.h": "",
    });
    const { json } = await stfJson(["patch", "--source", source, "--check", "--kernel", "2.6.38.1"]);
    expect(json).toMatchObject({ ok: true, calls: { set: 342, get: 343 } });
  });

  it("finds every file missing in a flat hand-in, and without --check says where they belong", async () => {
    const flat = Object.entries(assignment3()).map(([file, text]) => [basename(file), text]);
    const args = ["patch", "--source", folderOf(Object.fromEntries(flat)), "--kernel", "2.6.38.1"];
    const { json } = await stfJson([...args, "--check"]);
    expect(new Set(json.edits.map(({ status }) => status))).toEqual(new Set(["missing-file"]));
    expectRefusal(await stf(args), "include/linux/sched.h: the file is missing", "copy each to its place");
  });

  it("refuses another year's calls", async () => {
    const source = folderOf(assignment3({ parameters: "char group, int member" }));
    expectRefusal(await stf(["patch", "--source", source, "--check"]), "another year's", "a clean tree");
  });
});

describe("stf patch --in-place", () => {
  it("writes the planned tree, says what it replaced, and changes nothing the second time", async () => {
    const tree = edited(assignment3(), "kernel/exit.c", "a remark", "\xf3\xf7\xfc\xeb\xe9\xef");
    const source = folderOf(tree);
    chmodSync(join(source, "kernel/timeconst.pl"), 0o755);
    const args = ["patch", "--source", source, "--in-place", "--out", tempFolder()];
    expect((await stf(args)).stdout).toContain("Replaced: kernel/set_task_params.c is kept but no longer built");
    expect(readTree(source)).toEqual(plan(tree).patched);
    expect(readTree(source)["kernel/exit.c"]).toContain("\xf3\xf7\xfc\xeb\xe9\xef */\n\tstf_exit(tsk);");
    expect(statSync(join(source, "kernel/timeconst.pl")).mode & 0o100).toBe(0o100);
    const before = changeTimes(source);
    expect((await stf(args)).stdout).toContain("The tree has this patch already.");
    expect(changeTimes(source)).toEqual(before);
  });

  it("writes nothing if one edit does not fit", async () => {
    const source = folderOf(smallTree({ "kernel/exit.c": "" }));
    const before = changeTimes(source);
    const result = await stf(["patch", "--source", source, "--in-place", "--out", join(source, "out")]);
    expectRefusal(result, 'kernel/exit.c: no line matches "exit_signals(tsk);"', "nothing was written");
    expect(changeTimes(source)).toEqual(before);
  });

  it("leaves the tree as it was if a late file cannot be written", async () => {
    const tree = smallTree({ "kernel/stf": "a file where the core's folder goes" });
    const source = folderOf(tree);
    expectRefusal(await stf(["patch", "--source", source, "--in-place", "--out", tempFolder()]), "kernel/stf");
    expect(readTree(source)).toEqual(tree);
  });

  it("needs a folder", async () => {
    expectRefusal(await stf(["patch", "--kernel", "6.1", "--in-place"]), "Give --source DIR");
  });
});

describe("stf patch", () => {
  it("leaves the source alone, and prints a command that patches it", async () => {
    const source = folderOf(smallTree());
    const before = changeTimes(source);
    const { stdout } = await stf(["patch", "--source", source, "--out", join(tempFolder(), "Ann's patches")]);
    expect(changeTimes(source)).toEqual(before);
    execFileSync("sh", ["-c", stdout.split("\n").at(-1)], { cwd: source });
    expect(readTree(source)).toEqual(plan(smallTree()).patched);
  });

  it("gives the same bytes whatever the user's git settings", async () => {
    const home = tempFolder({
      "hooks/pre-commit": '#!/bin/sh\ntouch "$0.ran"\nexit 1\n',
      all: "* -diff\n",
      ignore: "*\n",
    });
    chmodSync(join(home, "hooks/pre-commit"), 0o755);
    const config = `[core]\nautocrlf = true\nhooksPath = ${home}/hooks\nattributesFile = ${home}/all\nexcludesFile = ${home}/ignore
[commit]\ngpgSign = true\n[diff]\nnoprefix = true\n[format]\ncoverLetter = true\nsuffix = .txt\n[user]\nname = Other\n`;
    const settings = tempFolder({ ".gitconfig": config, "git/config": config });
    const env = {
      HOME: settings,
      XDG_CONFIG_HOME: settings,
      GIT_CONFIG_GLOBAL: join(settings, ".gitconfig"),
      GIT_DIR: join(home, "elsewhere"),
      GIT_AUTHOR_NAME: "Other",
    };
    const source = folderOf(smallTree());
    const [usual, odd] = await Promise.all(
      [{}, env].map(async (env) => {
        const { json } = await stfJson(["patch", "--source", source, "--out", tempFolder()], { env });
        return json.series.map((path) => readFileSync(path, "latin1"));
      }),
    );
    expect(usual).toHaveLength(2);
    expect(odd).toEqual(usual);
    expect(["hooks/pre-commit.ran", "elsewhere"].filter((name) => existsSync(join(home, name)))).toEqual([]);
  });
});
