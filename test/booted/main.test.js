import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { describe, expect, test } from "vitest";
import { CHECKS } from "../../src/judge/checks.ts";
import { writeScript } from "../kernel/stand-in.js";
import { expectRefusal, stf, stfJson, tempFolder } from "../support/cli.js";
import { expectCases, expectPass, inShell, npm, processesWith, rightKernel } from "./support.js";

describe("the main job", () => {
  test("npm start builds, boots and passes, and says first which kernel it uses", async () => {
    const result = await npm(["start"]);
    expectPass(result);
    expect(result.stdout.split("\n")[0]).toMatch(/^Kernel: Linux 6\.1 from .+, because .+/);
    expect(result.stdout).toMatch(/\+5\.000s .*\(P1\) preempts pid \d+ \(P0\): .*S=15\.000s against .*S=25\.000s/);
    expect(result.stdout).toMatch(/^\d\d passed, 0 failed$/m);
    // Placement needs several CPUs, and is for stf stress; the others are for stf run and --as-is.
    for (const check of Object.keys(CHECKS).filter(
      (name) => !["global-order", "placement", "program", "as-is", "ending"].includes(name),
    ))
      expect(result.stdout).toMatch(new RegExp(` ${check} +ok `));
  });

  test("npm run build-kernel then has nothing to do", async () => {
    const result = await npm(["run", "build-kernel", "--", "--json"]);
    expect(JSON.parse(result.stdout)).toMatchObject({ ok: true, cached: true, stages: [] });
  });

  test("npm run qemu-test matches the independent model, and stf verify agrees from the log alone", async () => {
    const result = await npm(["run", "qemu-test", "--", "--json"]);
    const json = JSON.parse(result.stdout);
    expectPass({ ...result, json });
    expectCases(json, "stf");
    const again = await stfJson(["verify", json.log]);
    expect(again.json.scenarios).toEqual(json.scenarios);
    expect(again.json.programs).toEqual(json.programs);

    const log = readFileSync(json.log, "utf8");
    const cut = log.replace(/("probe\/family".*?)^<7>stf: #.*?no task is left\n/ms, "$1");
    const lost = await stfJson(["verify", "cut.log"], { cwd: tempFolder({ "cut.log": cut }) });
    expect(lost.json.programs.find(({ name }) => name === "probe/family").status).toBe("incomplete");

    const fewer = log.replace(/^stf-job: [^\n]*"probe\/sharing".*?^guest: end \d+\n/ms, "");
    const counted = fewer.replace(/(?<="jobs":)\d+/, (jobs) => jobs - 1);
    const thin = await stfJson(["verify", "thin.log"], { cwd: tempFolder({ "thin.log": counted }) });
    expect(thin.exitCode).toBe(1);
    expect(thin.json.programs.at(-1)).toMatchObject({ name: "suite", cause: "not exercised by any job: ordinary" });
  });

  test("two runs give the same log, also with the host's cores busy", async () => {
    const run = async () => {
      const { json } = await stfJson(["test", "background", "tie", "wakes-and-preempts", "--out", tempFolder()]);
      return readFileSync(json.log, "utf8");
    };
    const quiet = await run();
    const hogs = [1, 2, 3].map(() => execa(process.execPath, ["-e", "for (;;);"], { reject: false }));
    const busy = await run().finally(() => hogs.map((hog) => hog.kill()));
    expect(quiet).toContain("preempts");
    expect(busy).toBe(quiet);
  });

  test("200 tasks with Greek names, their own quantum and a background", async () => {
    const tasks = Array.from({ length: 200 }, (_, index) => ({
      name: `εργασία ${index}`,
      start: `${index * 7}ms`,
      deadline: `${1 + (index % 4)}s`,
      runtime: `${5 + ((index * 13) % 30)}ms`,
    }));
    const cwd = tempFolder({ "many.json": JSON.stringify({ name: "πολλές", background: 2, quantum: "4ms", tasks }) });
    const result = await stfJson(["test", "many.json"], { cwd });
    expectPass(result);
    const outcomes = new Set(result.json.scenarios[0].tasks.map(({ outcome }) => outcome));
    expect([...outcomes].sort()).toEqual(["deadline-missed", "runtime-exhausted"]);
  });

  test.each([
    ["SIGINT", { exitCode: 130, stderr: expect.stringContaining("interrupted") }],
    ["SIGKILL", { signal: "SIGKILL" }],
  ])("%s leaves no QEMU behind", async (signal, ending) => {
    const cwd = tempFolder({ "long.yaml": "tasks: [{ name: A, deadline: 3000s, runtime: 3000s }]" });
    const bzImage = join(cwd, "bzImage");
    copyFileSync(await rightKernel(), bzImage);
    const child = stf(["test", "long.yaml", "--bzimage", bzImage], { cwd });
    const guests = () => processesWith(`-kernel ${bzImage}`);
    await expect.poll(guests, { timeout: 60_000 }).toHaveLength(1);
    child.kill(signal);
    expect(await child).toMatchObject(ending);
    await expect.poll(guests, { timeout: 10_000 }).toEqual([]);
  });

  test("the guest's programs are built with today's gcc when the course's is first on PATH", async () => {
    const bin = tempFolder();
    writeScript(join(bin, "gcc"), 'test "$1" = -dumpversion && echo 4.9.2');
    const env = { PATH: `${bin}:${process.env.PATH}`, STF_WORK: tempFolder() };
    expectPass(await stf(["test", "single", "--bzimage", await rightKernel()], { env }));
  });

  test("a file that is no kernel is refused, not booted", async () => {
    const cwd = tempFolder({ vmlinux: "text", short: readFileSync(await rightKernel()).subarray(0, 100_000) });
    expectRefusal(await stf(["test", "--bzimage", "vmlinux"], { cwd }), "vmlinux is not a bzImage");
    expectRefusal(await stf(["test", "--bzimage", "short"], { cwd }), "short is cut short");
  });
});

describe("stf run", () => {
  const PROGRAM = `#include <stdio.h>
#include <unistd.h>
#include "task_params.h"
int main(int argc, char **argv)
{
  volatile int work = 0;
  printf("uid %d, %s, call %d\\n", (int)getuid(), argv[argc - 1], (int)set_task_params(3, 200));
  for (;;) work++;
}
`;

  test("shows the output, dmesg and the timeline of a program that is killed", async () => {
    const cwd = tempFolder({ "my dir/my prog.c": PROGRAM });
    const result = await stf(["run", "my dir/my prog.c", "--", "$(reboot) %s"], { cwd });
    expectPass(result);
    expect(result.stdout).toContain("uid 65534, $(reboot) %s, call 0");
    expect(result.stdout).toMatch(/is killed, runtime exhausted: D=3s T=200ms R=0ms/);
    expect(result.stdout).toMatch(/program +▒?█+x/);
    expect(result.stdout).toContain("was killed by SIGKILL");
  });

  test("stops a program at its limit", async () => {
    const cwd = tempFolder({ "idle.c": "int pause(void);\nint main(void) { return pause(); }\n" });
    const { stdout, exitCode } = await stf(["run", "idle.c", "--limit", "2"], { cwd });
    expect(exitCode).toBe(1);
    expect(stdout).toContain("time limit of 2 s");
    expect(stdout).toContain("no task joined the policy; on this kernel set_task_params is system call 451");
  });

  test.each([
    ["*(volatile int *)0 = 1", "signal 11 (SIGSEGV)"],
    ["return 3", "exited with status 3"],
    ["if (!fork()) { set_task_params(1, 10); for (;;); } sleep(1); raise(SIGKILL)", "no kill by the policy"],
  ])("fails a program that joins and then does %s", async (body, words) => {
    const includes = '#include <signal.h>\n#include <unistd.h>\n#include "task_params.h"\n';
    const cwd = tempFolder({ "p.c": `${includes}int main(void) { set_task_params(3, 200); ${body}; return 0; }\n` });
    const { json, exitCode } = await stfJson(["run", "p.c"], { cwd });
    expect(exitCode).toBe(1);
    expect(json.programs[0].findings).toMatchObject([{ check: "program", message: expect.stringContaining(words) }]);
  });

  test("gives the compiler's first error", async () => {
    const cwd = tempFolder({ "bad.c": "int main(void) { return missing; }\n" });
    expectRefusal(await stf(["run", "bad.c"], { cwd }), /bad\.c:1:\d+: error/);
  });
});

test("stf shell has the demos, dmesg and the settings", async () => {
  const screen = await inShell(
    [],
    "./params; dmesg | grep joins; echo q=$(cat /proc/sys/kernel/sched_stf_quantum_ms); exit\n",
  );
  expect(screen).toMatch(/\(A\) joins: D=25s T=3000ms/);
  expect(screen).toContain("q=10");
});
