// A scheduler that someone else wrote, taken as it is: built, compared with the model, located when it stops, debugged.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { expectPass } from "../booted/support.js";
import { FAULTS } from "../students/faults.js";
import { withStudentTree } from "../students/tree.js";
import { stf, stfJson, tempFolder, WORK } from "../support/cli.js";

const POLICY_FILE = "kernel/sched/stf.c";
const asIs = (source) => ["--as-is", "--source", source];
const withFault = (name, use) => withStudentTree(FAULTS[name].solution, name, use);
const stampsOf = async (source) => (await execa("find", [source, "-printf", "%p %C@\n"])).stdout;

function plantedLine(source, name) {
  const lines = readFileSync(join(source, POLICY_FILE), "utf8").split("\n");
  return lines.findIndex((line) => line.includes(FAULTS[name].line)) + 1;
}

test("a right one passes beside the model, in a kernel with none of stf's code, and its tree is only read", () =>
  withStudentTree("above-rt", undefined, async (source) => {
    const before = await stampsOf(source);
    const result = await stfJson(["test", ...asIs(source), "handout-example", "order", "one-misses", "refused"]);
    expectPass(result);
    const [p0, p1] = result.json.scenarios[0].tasks;
    expect([p0.outcome, p1.outcome]).toEqual(["runtime-exhausted", "runtime-exhausted"]);
    expect([p0.endMs, p0.cpuMs, p1.endMs, p1.cpuMs].map((ms) => Math.round(ms / 100))).toEqual([150, 100, 100, 50]);
    expect(readFileSync(result.json.log, "utf8")).not.toContain("stf: #");
    expect((await stfJson(["verify", result.json.log])).json.scenarios).toEqual(result.json.scenarios);
    expect(await stampsOf(source)).toBe(before);
  }));

test("stf run takes it too", () =>
  withStudentTree("above-rt", undefined, async (source) => {
    const program =
      '#include <stdio.h>\nint main(void) { printf("got %d\\n", (int)syscall(341, 3, 200)); for (;;); }\n';
    const result = await stf(["run", ...asIs(source), "p.c"], { cwd: tempFolder({ "p.c": program }) });
    expectPass(result);
    expect(result.stdout).toMatch(/killed by SIGKILL.*got 0.*dmesg:.*set_task_params/s);
  }));

test("gdb stops at a breakpoint in the setter, over a socket that only this user can reach", () =>
  withStudentTree("above-rt", undefined, async (source) => {
    const input = [
      "shell stat -c 'folder %a' .",
      "break __do_sys_set_task_params",
      "continue",
      "backtrace",
      "delete",
      "quit",
      "",
    ].join("\n");
    const result = await stfJson(["test", ...asIs(source), "single", "--gdb"], { input });
    expect(result.stderr).toContain("folder 700");
    expect(result.stderr).toMatch(/Breakpoint 1, .*#\d .*set_task_params .* at \S*kernel\/set_task_params\.c:\d+/s);
    expectPass(result);
  }));

test("stf shell --gdb waits, halted, for the gdb that it gives the command for", () =>
  withStudentTree("above-rt", undefined, async (source) => {
    const child = stf(["shell", ...asIs(source), "--gdb"], { stdin: "pipe" });
    let screen = "";
    child.stdout.on("data", (text) => {
      screen += text;
    });
    const script = () => /attach gdb with:\n +(\S+)\n/.exec(screen)?.[1];
    await expect.poll(() => script() && readdirSync(dirname(script())), { timeout: 300_000 }).toContain("gdb.socket");
    const { stdout } = await execa(script(), ["-batch", "-ex", "break start_kernel", "-ex", "continue"]);
    expect(stdout).toMatch(/Breakpoint 1, start_kernel \(\) at \S*init\/main\.c/);
    await expect.poll(() => screen, { timeout: 300_000 }).toContain("stf# ");
    child.stdin.write("exit\n");
    expectPass(await child);
  }));

test("a NULL dereference is reported at its line, after a build of only the edited file", () =>
  withFault("null-on-second-task", async (source) => {
    const { json, exitCode } = await stfJson(["test", ...asIs(source), "handout-example"]);
    const [{ status, cause, where, checks }] = json.scenarios;
    const line = plantedLine(source, "null-on-second-task");
    expect([status, exitCode]).toEqual(["crashed", 1]);
    expect(checks).toContainEqual(expect.objectContaining({ name: "health", result: "broken" }));
    expect(where[0]).toMatchObject({ file: POLICY_FILE, line });
    expect(cause).toContain(`, in ${where[0].function} (${POLICY_FILE}:${line})`);

    const logs = readdirSync(join(WORK, "builds"))
      .filter((name) => name.endsWith(".log"))
      .map((name) => join(WORK, "builds", name));
    const [log] = logs
      .filter((path) => / -g /.test(readFileSync(path, "utf8")))
      .sort((a, b) => statSync(b).mtimeMs - statSync(a).mtimeMs);
    const compiled = readFileSync(log, "utf8").match(/(?<=^ {2}CC +)\S+/gm);
    expect(compiled.filter((file) => !/^arch\/x86\/boot\/|^init\/version/.test(file))).toEqual(["kernel/sched/core.o"]);
  }));

test("a deadlock is reported at its line, from the stack of the stopped guest", () =>
  withFault("deadlock-on-kill", async (source) => {
    const { stdout, exitCode } = await stf(["test", ...asIs(source), "single"]);
    const place = `(${POLICY_FILE}:${plantedLine(source, "deadlock-on-kill")})`;
    expect(stdout).toMatch(/TIMED-OUT +single +the guest hangs/);
    expect(stdout.split("\n").find((line) => line.includes("TIMED-OUT"))).toContain(place);
    expect(stdout).toMatch(/Where, innermost first:.*scheduler_tick \(kernel\/sched\/core\.c:\d+\)/s);
    expect(exitCode).toBe(1);
  }));

test("a wrong choice is shown where it parts from the model, with the student's own lines", () =>
  withFault("largest-slack", async (source) => {
    const { stdout, exitCode } = await stf(["test", ...asIs(source), "handout-example"]);
    expect(stdout).toMatch(/Your kernel\n +P0 .*The model\n +P0 /s);
    expect(stdout).toMatch(/when: +5\.\d{3} s.*ran: +P0\n +should have: +P1\n/s);
    expect(stdout).toMatch(/> +\+5\.\d{3}s +.*set_task_params/);
    expect(exitCode).toBe(1);
  }));
