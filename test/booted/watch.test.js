import { readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { readShipped } from "../../src/host/package.ts";
import { standInGcc, standInTree } from "../kernel/stand-in.js";
import { expectRefusal, stf, tempFolder } from "../support/cli.js";
import { processesWith } from "./support.js";

const until = (check) => vi.waitUntil(check, { timeout: 900_000, interval: 10 });
const scenario = (name, runtime) => `name: ${name}\ntasks:\n  - { name: A, deadline: 1s, runtime: ${runtime}ms }\n`;

/** Starts "stf test --watch". `next()` waits for one more run to end, and gives all that it printed. */
function watching(args, cwd) {
  const child = stf(["test", "--watch", ...args], { cwd });
  onTestFinished(() => child.kill());
  const printed = { stdout: "", stderr: "" };
  for (const name of Object.keys(printed)) child[name].on("data", (text) => (printed[name] += text));
  const runs = () => printed.stderr.split(/(?<=Press Ctrl-C to stop\.\n)/).filter((text) => text.endsWith("stop.\n"));
  let seen = 0;
  const next = async () => {
    await until(() => runs().length > seen || child.exitCode !== null);
    expect(child.exitCode, printed.stderr).toBe(null);
    if (args.includes("--json")) await until(() => printed.stdout.split("\n").length > seen + 1);
    const [said, line] = [runs()[seen], printed.stdout.split("\n")[seen++]];
    return { said, ...(args.includes("--json") ? JSON.parse(line) : {}) };
  };
  return { child, printed, next };
}

test("each save of a policy, a scenario or the settings gets a verdict from a real kernel", async () => {
  const policy = (more) => readShipped("policies/stf.ts").replace("task.remaining;", `task.remaining + ${more};`);
  const cwd = tempFolder({ "mine.ts": policy(1), "s/a.yaml": scenario("a", 100), "stf.yaml": "policy: mine.ts\n" });
  const save = (path, text) => {
    writeFileSync(join(cwd, "draft"), text);
    renameSync(join(cwd, "draft"), join(cwd, path));
  };
  const ends = ({ scenarios }) => scenarios.map(({ name, tasks }) => [name, Math.round(tasks[0].endMs / 10) * 10]);
  const { child, printed, next } = watching(["s", "--kernel", "6.1", "--json"], cwd);
  const first = await next();
  expect(first).toMatchObject({ ok: true, policy: "mine" });
  expect(first.said).toContain("Watching mine.ts, s, stf.yaml.");

  save("mine.ts", policy("task.used / 2"));
  expect(await next()).toMatchObject({ ok: false, error: expect.stringMatching(/mine\.ts:\d+: a division/) });
  rmSync(join(cwd, "mine.ts"));
  expect((await next()).error).toContain("neither a built-in policy nor a file");

  // A burst of saves is one run. A save while that run builds is the next.
  for (const more of ["(", 3, 2]) save("mine.ts", policy(more));
  const before = printed.stderr.length;
  await until(() => printed.stderr.includes("Kernel:", before));
  save("s/b.yaml", scenario("b", 200));
  const edited = await next();
  expect(edited.said).toContain("Changed: mine.ts\n");
  expect(ends(edited)).toEqual([["a", 100]]);
  expect(readFileSync(edited.log, "utf8")).toMatch(/joins: .* S=0\.902s/);
  const added = await next();
  expect(ends(added)).toEqual([
    ["a", 100],
    ["b", 200],
  ]);
  expect(added.stages.map(({ stage }) => stage)).toEqual(["Boot, run and check 2 jobs"]);

  save("s/b.yaml", "tasks: [");
  expect((await next()).error).toContain("b.yaml");
  save("stf.yaml", "polcy: stf\n");
  expect((await next()).error).toContain("polcy");
  rmSync(join(cwd, "s/b.yaml"));
  save("stf.yaml", "policy: stf\n");
  expect(await next()).toMatchObject({ ok: true, policy: "stf" });

  child.kill("SIGINT");
  const { exitCode, stderr } = await child;
  expect(stderr).not.toMatch(/\n\s+at |internal error/);
  expect(exitCode).toBe(130);
});

test("a tree whose build fails is built again at the next save, and Ctrl-C ends that build", async () => {
  // The stand-in is no kernel, so this run never gets as far as a boot.
  const { files, gate } = standInTree();
  const [source, work] = [tempFolder({ ...files, "kernel/groups.c": "#error first\n" }), tempFolder()];
  const flags = [
    "--as-is",
    "--source",
    source,
    "--calls",
    "341/342",
    "--toolchain",
    standInGcc(join(tempFolder(), "gcc"), "4.9.2"),
    "--work",
    work,
  ];
  writeFileSync(gate, "");
  const { child, next } = watching([...flags, "single", "-j1"], tempFolder());
  expect((await next()).said).toContain("#error first");
  writeFileSync(join(source, "kernel/groups.c"), "#error second\n");
  expect((await next()).said).toMatch(/Changed: \S*kernel\/groups\.c\n.*#error second/s);
  writeFileSync(join(source, "kernel/groups.c"), "int mended;\n");
  await until(() => processesWith(gate).length > 0);
  child.kill("SIGINT");
  expect((await child).exitCode).toBe(130);
  await until(() => processesWith(gate).length === 0);
});

test("--gdb is refused", async () => {
  expectRefusal(await stf(["test", "--watch", "--gdb"]), "--watch cannot be used with --gdb");
});
