import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { openGuest } from "../../src/commands/steps/guest.ts";
import { runAndJudge } from "../../src/commands/steps/run.ts";
import { scenarioJob } from "../../src/guest/jobs/jobs.ts";
import { Journal } from "../../src/host/journal.ts";
import { which } from "../../src/host/process.ts";
import { openBzImage } from "../../src/kernel/bzimage.ts";
import { loadScenarios } from "../../src/spec/scenario/load.ts";
import { writeScript } from "../kernel/stand-in.js";
import { stfJson, tempFolder } from "../support/cli.js";
import { OLD, workspace } from "../support/workspace.js";
import { expectPass, rightKernel } from "./support.js";

let bzImage;
beforeAll(async () => {
  bzImage = await rightKernel();
});

/** Runs a scenario with a QEMU that first runs `misbehaviour`. Each result has the command lines of its boots. */
function withQemu(misbehaviour) {
  const bin = tempFolder();
  const lines = [`echo "$*" >>"$BOOTS"`, misbehaviour, `exec ${which("qemu-system-i386")} "$@"`];
  writeScript(join(bin, "qemu-system-i386"), lines.join("\n"));
  return async (...flags) => {
    const cwd = tempFolder({ boots: "", "s.yaml": "tasks: [{ name: A, deadline: 5s, runtime: 300ms }]" });
    const env = { PATH: `${bin}:${process.env.PATH}`, BOOTS: join(cwd, "boots") };
    const result = await stfJson(["test", "s.yaml", "--bzimage", bzImage, ...flags], { cwd, env });
    return { ...result, boots: readFileSync(env.BOOTS, "utf8").trimEnd().split("\n") };
  };
}

test("a guest that is silent under the fast settings gets a plain PC, and keeps its timed verdict", async () => {
  const run = withQemu('case "$*" in *qboot.rom*) exec sleep 1000;; esac');
  const first = await run("--timeout", "20");
  expectPass(first);
  expect(first.stderr).toMatch(/Falling back to a plain PC in virtual time.* hangs at boot/);
  expect(first.boots).toHaveLength(2);
  expect(readFileSync(first.json.log, "utf8")).not.toMatch(/untimed|guest: coarse/);

  const again = await run();
  expect(again.boots).toEqual(first.boots.slice(1));
  expect(again.stderr).toContain("Using a plain PC in virtual time");
});

test("a wrong clock leads to the course's command line, and run.log remembers that it is untimed", async () => {
  const result = await withQemu('for word; do shift; set -- "$@" "$(echo "$word" | sed s/^shift=0/shift=1/)"; done')();
  expectPass(result);
  expect(result.stderr).toMatch(/Falling back to the course's own QEMU command line.* clock runs at \d+ percent/);
  expect(result.boots).toHaveLength(3);
  expect(result.boots[2]).not.toMatch(/-icount|-nodefaults|tsc|nohz|nolapic/);
  const { json } = await stfJson(["verify", result.json.log]);
  expect(json.scenarios[0]).toMatchObject({ ok: true, notes: [expect.stringContaining("times are not checked")] });
});

test("a guest that asks for an x86-64 CPU is ended at once, and gets no other settings", async () => {
  const result = await withQemu(
    'echo "This kernel requires an x86-64 CPU, but only detected an i686 CPU."; exec sleep 1000',
  )();
  expect(result.boots).toHaveLength(1);
  expect(result.json.scenarios[0]).toMatchObject({ status: "crashed", cause: expect.stringContaining("x86-64") });
});

test("a QEMU that refuses a fast setting is started without it", async () => {
  const result = await withQemu('case "$*" in *qboot.rom*) echo "no such firmware" >&2; exit 1;; esac')();
  expectPass(result);
  expect(result.boots).toHaveLength(2);
});

test("a kernel that panics at boot for its own reasons is booted once", async () => {
  const result = await withQemu(
    'for word; do shift; set -- "$@" "$(echo "$word" | sed s,quiet,rdinit=/none,)"; done',
  )();
  expect(result.json.scenarios[0]).toMatchObject({ status: "crashed" });
  expect(JSON.stringify(result.json.scenarios[0])).toContain("Kernel panic");
  expect(result.boots).toHaveLength(1);
});

test("a kernel that spins at boot is given up by the CPU time that it takes, under every machine's settings", async () => {
  const [path, bytes] = [join(tempFolder(), "bzImage"), readFileSync(bzImage)];
  // A jump to itself, as the first instruction after the setup code.
  bytes.set([0xeb, 0xfe], (bytes[0x1f1] + 1) * 512);
  writeFileSync(path, bytes);
  const told = [];
  const work = { ...workspace(tempFolder()), journal: new Journal({ write: (text) => told.push(text) }) };
  const guest = await openGuest({ bzimage: bzImage }, workspace());
  const { kernel, ...opened } = openBzImage(path);
  const spins = { ...opened, kernel: { ...kernel, machine: { ...kernel.machine, bootSeconds: 15 } } };
  const jobs = loadScenarios(["tie"]).map((scenario) => scenarioJob(scenario, guest.policy));

  const { log } = await runAndJudge({ ...guest, bzImage: spins, work, pulses: true }, jobs);
  expect(log).toContain("hangs at boot: the CPU is busy");
  expect(told.join("").match(/Falling back .* the CPU is busy/g)).toHaveLength(2);
});

test("a clock under which the kernel's code costs four times what the course's settings expect is made to suit", async () => {
  const told = [];
  const work = { ...workspace(tempFolder()), journal: new Journal({ write: (text) => told.push(text) }) };
  const guest = await openGuest({ bzimage: bzImage }, workspace());
  const { kernel } = guest.bzImage;
  const costly = {
    ...guest.bzImage,
    kernel: { ...kernel, machine: { ...kernel.machine, shift: OLD.machine.shift + 2 } },
  };
  const jobs = loadScenarios(["tie", "exits-early"]).map((scenario) => scenarioJob(scenario, guest.policy));
  const run = () => runAndJudge({ ...guest, bzImage: costly, work }, jobs);

  const first = await run();
  expect(first.verdicts.map(({ status }) => status)).toEqual(["passed", "passed"]);
  expect(told.splice(0).join("")).toMatch(
    /costs this kernel about \d+ instructions, so an instruction now takes [48] ns/,
  );
  expect((await run()).log).toBe(first.log);
  expect(told.join("")).not.toContain("now takes");
});
