// The course's path, gone down with a Linux 6.1 that is made to be like the course's kernel.
import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { runAndJudge } from "../../src/commands/steps/run.ts";
import { probeJobs, scenarioJob } from "../../src/guest/jobs/jobs.ts";
import { prepareBoot } from "../../src/guest/jobs/run-jobs.ts";
import { shellTools, TOOL_NAMES } from "../../src/guest/programs/shell-tools.ts";
import { demoPrograms } from "../../src/guest/programs/user-programs.ts";
import { bootJobs } from "../../src/guest/qemu/boot-jobs.ts";
import { remove } from "../../src/host/files.ts";
import { Journal } from "../../src/host/journal.ts";
import { loadScenarios } from "../../src/spec/scenario/load.ts";
import { standInDisk } from "../booted/disks.js";
import { expectAllJoin, prepared } from "../booted/students.js";
import { expectCases, expectPass } from "../booted/support.js";
import { EDITS, TYPICAL, TYPICAL_OUTPUT } from "../guest/students.js";
import { REHEARSAL } from "../rehearsal/kernel.js";
import { enrol } from "../rehearsal/student.js";
import { tempFolder } from "../support/cli.js";
import { OLD, workspace } from "../support/workspace.js";

const cwd = tempFolder({ "p.c": TYPICAL });
let student;
let guest;
beforeAll(async () => {
  student = await enrol();
  const image = join(student.course, REHEARSAL.course.image);
  remove(image);
  chmodSync(await standInDisk(image, ["tcc", "libc6-dev", "make"], EDITS.macros), 0o444);
  guest = await student.guest(cwd);
});

const failures = ({ verdicts }) =>
  verdicts.filter(({ status }) => status !== "passed").map(({ name, cause, findings }) => [name, cause, findings[0]]);

describe("a student who is not root, with the course's folder and an edited image", () => {
  const stf = async (args, options) => {
    const result = await student.stf([...args, "--json"], { cwd, ...options });
    expect(result.stdout + result.stderr).not.toContain(OLD.series);
    const json = JSON.parse(result.stdout);
    expectPass({ ...result, json });
    return { ...result, json };
  };

  test("passes the suite and the demos", async () => {
    const { json, stderr } = await stf(["test"]);
    expectCases(json, "stf");
    expect(stderr).toMatch(/stand-in\.img \(raw\), because it is the course's image/);
    expect(stderr).not.toContain("Falling back");
    expect(json.programs.find(({ name }) => name === "disk/build").output).toContain("built in the guest with tcc");
    expect(json.programs.filter(({ name }) => name.startsWith("demo/"))).toHaveLength(7);
  });

  test("runs a program of their own", async () => {
    const { json, stderr } = await stf(["run", "p.c"], { input: "7\n" });
    expect(json.programs.at(-1).output).toEqual(TYPICAL_OUTPUT);
    expect(stderr).toContain("the program uses 341/342, as this kernel has them");
  });

  test("submits, without naming a kernel", async () => {
    const { json } = await stf(["submit"]);
    expect(json.kernel).toMatch(/^6\.1\.\d+-hy345-csd1/);
    expect(readFileSync(join(json.folder, "README"), "utf8")).not.toContain(OLD.series);
    expect(readFileSync(join(json.folder, "demos/task_params.h"), "utf8")).toContain("__NR_set_task_params 341");
  });
});

describe("without a disk", () => {
  /** musl tries statx and the calls with a 64-bit time first. Each must be followed by the old call. */
  const FALL_BACKS = { 383: [195, 196, 197, 300], 403: [265] };
  const logging = () => ({ ...guest, commandLine: ["rehearsal_log=1"] });

  test("our programs need no call or flag that the course's kernel lacks", async () => {
    const [demos, own] = [await demoPrograms(guest), await prepared({ "p.c": TYPICAL }, guest, Buffer.from("7\n"))];
    const script = `dmesg -c | tail -1 | wc -l; ls /bin | head -n 2; sleep 0.1; ps | grep -c ' sh$'; uname; echo a >/tmp/f; cat /tmp/f`;
    // Only a job of this name may print anything, so long as it ends well.
    const tools = { ...demos.jobs[0], name: "disk/build", uid: 0, argv: ["/bin/sh", "-c", script] };
    const files = new Map([...demos.files, ...own.files, ...(await shellTools(REHEARSAL, guest.work))]);
    const brief = demos.jobs.filter(({ name }) => /params|order|errors/.test(name));
    const run = await runAndJudge({ ...logging(), files }, [
      ...probeJobs(guest.calls, guest.policy),
      ...brief,
      ...own.jobs,
      tools,
    ]);
    expect(failures(run)).toEqual([]);
    expect(run.verdicts.at(-2).output).toEqual(TYPICAL_OUTPUT);
    expect(TOOL_NAMES.filter((name) => !script.includes(name))).toEqual([]);
    expect(run.verdicts.at(-1).output).toEqual(["1", "cat", "dmesg", "1", "Linux", "a"]);

    const refusals = [
      ...run.log.matchAll(
        /^<7>rehearsal: pid (\d+) \((.*)\) lacks (.*) (\d+)\n(?=(?:.*\n)*?<7>rehearsal: pid \1 (.*)|)/gm,
      ),
    ];
    expect(refusals.length).toBeGreaterThan(0);
    const unanswered = refusals.filter(([, , , what, call, next = ""]) => {
      return what !== "call" || !FALL_BACKS[call]?.includes(Number(/goes on with (\d+)/.exec(next)?.[1]));
    });
    expect([...new Set(unanswered.map(([, , name, what, call]) => `${name} lacks ${what} ${call}`))]).toEqual([]);
  });

  test("today's glibc does need one, and the kernel tells", async () => {
    const recent = { ...guest, bzImage: { ...guest.bzImage, kernel: {} } };
    const { files, jobs } = await prepared({ "p.c": TYPICAL }, recent, Buffer.from("7\n"));
    const run = await runAndJudge({ ...logging(), files }, jobs);
    expect(run.verdicts[0].output[1]).toMatch(/^fstat -1 .* opendir 0/);
    expect(run.log).toContain("lacks a flag of 300");
  });

  test("students' programs run unchanged where the calls are 342 and 343", async () => {
    await expectAllJoin({ ...guest, calls: { set: 342, get: 343 }, commandLine: ["rehearsal_set=342"] });
  });
});

test("a kernel whose code costs over four times as much gets a clock to suit, and is measured once", async () => {
  const waking = async (commandLine) => {
    const { boot, initramfs } = await prepareBoot({ ...guest, commandLine }, []);
    const attempt = {
      boot,
      initramfs,
      patience: { boot: 300, job: 300 },
      margins: { waking: 1e9, dying: 1e9 },
      tell: () => {},
    };
    return Number(/^guest: waking (\d+)/m.exec((await bootJobs({ ...guest, commandLine }, attempt)).record)[1]);
  };
  const commandLine = ["rehearsal_drag=3000"];
  const [costly, usual] = await Promise.all([waking(commandLine), waking([])]);
  expect(costly).toBeGreaterThan(4 * usual);

  const folder = tempFolder();
  const jobs = loadScenarios(["tie", "wakes-and-preempts", "exits-early"]).map((each) =>
    scenarioJob(each, guest.policy),
  );
  const run = async () => {
    let told = "";
    const journal = new Journal({
      write: (text) => {
        told += text;
      },
    });
    return { ...(await runAndJudge({ ...guest, commandLine, work: { ...workspace(folder), journal } }, jobs)), told };
  };
  const [first, second] = [await run(), await run()];
  expect(failures(first)).toEqual([]);
  expect(first.told).toContain("so an instruction now takes 1 ns");
  expect(second.told).not.toContain("now takes");
  expect(second.log).toBe(first.log);
});
