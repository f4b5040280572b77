import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { locate } from "../../src/host/tools.ts";
import { alteredKernel, expectPass, rightKernel } from "../booted/support.js";
import { tarGz, zip } from "../support/archives.js";
import { expectRefusal, stf, stfJson, tempFolder } from "../support/cli.js";
import { expectOnly, resultsOf } from "./grades.js";

/** As a student might have it: calls 342 and 343, +22, a 100 ms quantum, half the CPU for the rest, no log. */
const STUDENT = [
  [
    "arch/x86/entry/common.c",
    "\tif (likely(unr < IA32_NR_syscalls)) {",
    "\tunr = unr == 342 || unr == 343 ? unr + 109 : unr > 450 ? 9999 : unr;\n\tif (likely(unr < IA32_NR_syscalls)) {",
  ],
  ["calls.c", "(&view))\n\t\treturn -EINVAL;", "(&view))\n\t\treturn EINVAL;"],
  ["choose.c", "t->used_ms + stf_quantum_ms", "t->used_ms + 100"],
  ["account.c", "return stf_ms_to_ns(stf_reserve_ms);", "return stf_ms_to_ns(50);"],
  ["log.c", 'printk(KERN_DEBUG "%s\\n", line);', 'printk("my scheduler is here");'],
];
const WRITES_THROUGH = [
  ["entries.c", "\tif (!params ||", "\t*(volatile int *)params = declared.arg0;\n\tif (!params ||"],
];
/** It hangs when a task joins with such a deadline. */
const hangsIf = (condition) => [
  [
    "member.c",
    "\tt->state = STF_LIVE;",
    `\twhile (t->request.arg[0] ${condition})\n\t\tbarrier();\n\tt->state = STF_LIVE;`,
  ],
];

/** As the handout suggests: no timer of its own, and a look at deadlines and budgets in each schedule(). */
const NO_TIMERS = [
  [
    "choose.c",
    "\tif (s->active)\n\t\tstf_set_timer(s, stf_next_event(s));",
    "\tif (0)\n\t\tstf_set_timer(s, stf_next_event(s));",
  ],
  [
    "choose.c",
    "\tif (!s->nr_queued)\n\t\treturn NULL;\n\tstf_update_once(rq);",
    `\tstruct task_struct *p;

\tstf_update_once(rq);
\tfor_each_process(p)
\t\tif (stf_judge(rq, &p->stf))
\t\t\tstf_port_arm(&p->stf.timer, stf_clock() + STF_SOON);
\tif (!s->nr_queued) {
\t\ts->fresh = 0;
\t\treturn NULL;
\t}`,
  ],
  ["member.c", "\tstf_await_end(s, t);\n", ""],
];

/** The getter gives everyone the parameters that were set last. */
const GLOBAL_PARAMETERS = [
  ["member.c", "\tt->state = STF_LIVE;", "\tt->state = STF_LIVE;\n\tinit_task.stf.params = t->request;"],
  ["calls.c", "current->stf.state == STF_OUTSIDE ? none : current->stf.params", "1 ? init_task.stf.params : none"],
];

test("the right kernel meets every requirement, without a remark", async () => {
  const result = await stfJson(["grade", await rightKernel()]);
  expectPass(result);
  const [{ calls, requirements }] = result.json.kernels;
  expect(calls).toEqual({ set: 451, get: 452 });
  expect(requirements).toHaveLength(15);
  expect(requirements.filter(({ result, note }) => result !== "pass" || note)).toEqual([]);
});

test("other numbers, quantum, guard and log pass, with a remark on +22", async () => {
  const bzImage = await alteredKernel(STUDENT);
  const result = await stf(["grade", bzImage]);
  expectPass(result);
  expect(result.stdout).toContain("calls 342/343");
  expect(result.stdout).toContain("+22");
  const wrongNumbers = await stfJson(["grade", bzImage, "--calls", "400/401"]);
  expect(resultsOf(wrongNumbers.json.kernels[0]).calls).toBe("fail");
});

test("a kernel that decides only inside schedule() passes", async () => {
  expectPass(await stf(["grade", await alteredKernel(NO_TIMERS)]));
});

test("a kernel that keeps the parameters in one variable fails only-callers", async () => {
  const { json } = await stfJson(["grade", await alteredKernel(GLOBAL_PARAMETERS), "--only", "calls,only-callers"]);
  expect(expectOnly(json.kernels[0], "only-callers").cause).toContain("global variable");
});

describe("a kernel that stops", () => {
  test("stf test reports a panic with the console's tail, and goes on to the other jobs", async () => {
    const { json, exitCode } = await stfJson(["test", "--bzimage", await alteredKernel(WRITES_THROUGH)]);
    const crashed = json.programs.find(({ name }) => name === "probe/calls");
    expect(crashed).toMatchObject({ status: "crashed", cause: expect.stringContaining("Kernel panic") });
    expect(crashed.consoleTail.join("\n")).toContain("Kernel panic");
    expect(json.scenarios.filter(({ ok }) => !ok)).toEqual([]);
    expect(exitCode).toBe(1);
  });

  test("stf test reports a hang as such", async () => {
    const bzImage = await alteredKernel(hangsIf("== 30"));
    const { json } = await stfJson(["test", "handout-example", "single", "--bzimage", bzImage, "--timeout", "12"]);
    expect(json.scenarios.map(({ status }) => status)).toEqual(["timed-out", "passed"]);
  });
});

describe("a class", () => {
  const MARIA = '=Μαρία, "M" <img src=x onerror=alert(1)>';
  const args = ["grade", ".", "--csv", "../marks.csv", "--weights", "../weights.yaml", "--out", "../pages"];
  let home, json, exitCode, stderr, partial;

  beforeAll(async () => {
    const read = async (edits) => readFileSync(await alteredKernel(edits));
    home = tempFolder({
      [`all/${MARIA}/kernel/bzImage`]: readFileSync(await rightKernel()),
      "all/hangs.tgz": tarGz({ "hw 4/bzImage": await read(hangsIf("< 10")) }),
      "all/junk/bzImage": "not a kernel",
      "all/none/README": "forgot it",
      "all/panics.zip": zip([["bzImage", await read(WRITES_THROUGH)]]),
      "weights.yaml": "errors: 1.5\npreemption: 3\nruntime-kill: 4.5\nstable: 1\n",
    });
    const cwd = join(home, "all");
    const first = stf([...args, "-j", "1"], { cwd });
    await vi.waitUntil(() => existsSync(join(home, "marks.csv")), { timeout: 300_000 });
    first.kill("SIGINT");
    await first;
    partial = readFileSync(join(home, "marks.csv"), "utf8");
    ({ json, exitCode, stderr } = await stfJson(args, { cwd }));
  });

  test("is taken up where it was interrupted", () => {
    expect(partial.trimEnd().split("\n")).toHaveLength(2);
    expect(stderr.match(/.*before the interruption/g)).toEqual([expect.stringContaining(MARIA)]);
    expect(stderr.match(/^ {2}Grade /gm)).toHaveLength(4);
    expect(existsSync(join(home, "pages/.progress"))).toBe(false);
  });

  test("is graded to its end, whatever the hand-ins hold", () => {
    const [right, hangs, junk, none, panics] = json.kernels;
    expect(right.ok).toBe(true);
    expect(expectOnly(hangs, "stable").seen).toContain("no task gets to run");
    expect(resultsOf(hangs)).toMatchObject({ preemption: "pass", "runtime-kill": "not-run" });
    expect(expectOnly(panics, "errors").cause).toContain("copy_to_user");
    expect(panics.passed).toBe(14);
    for (const each of [junk, none]) expectOnly(each, "boots");
    expect(exitCode).toBe(1);
  });

  test("gets a CSV with marks", () => {
    const rows = readFileSync(join(home, "marks.csv"), "utf8").trimEnd().split("\n");
    expect(rows[0]).toMatch(
      /^\ufefffile,kernel,set_call,get_call,passed,boots,calls,.*,stable,notes,mark,unmeasured,out_of$/,
    );
    expect(rows[1]).toMatch(/^"'=Μαρία, ""M"" <img.*\/kernel\/bzImage",6\.1[^,]*,451,452,15,pass,/);
    expect(rows.slice(1).map((row) => row.split(",").slice(-3).join(" "))).toEqual([
      "10 0 10",
      "4.5 4.5 10",
      "0 10 10",
      "0 10 10",
      "8.5 0 10",
    ]);
  });

  test("tells the assistant which kernels stf generated", () => {
    const generated = [expect.stringContaining("that stf generates")];
    expect(json.kernels.map(({ remarks }) => remarks)).toEqual([generated, generated, undefined, undefined, generated]);
  });

  test("has a command that repeats a failure alone", async () => {
    const { repeat, seen } = expectOnly(json.kernels[4], "errors");
    expect(repeat).toBe("stf grade panics.zip/bzImage --only errors");
    const again = await stfJson(repeat.split(" ").slice(1), { cwd: join(home, "all") });
    expect(again.json.kernels[0].requirements).toMatchObject([{ name: "errors", result: "fail", seen }]);
  });

  test("has pages that lead from each mark to its evidence", async () => {
    const browser = await chromium.launch({ executablePath: locate("chromium") });
    onTestFinished(() => browser.close());
    const page = await browser.newPage({ offline: true, viewport: { width: 1200, height: 900 } });
    const noise = [];
    page.on("request", (request) => request.url().endsWith(".html") || noise.push(request.url()));
    for (const event of ["pageerror", "dialog"]) page.on(event, (each) => noise.push(String(each)));
    const look = async (name) => {
      if (process.env.STF_SCREENSHOTS)
        await page.screenshot({ path: join(process.env.STF_SCREENSHOTS, `${name}.png`), fullPage: true });
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(1200);
    };
    await page.goto(pathToFileURL(json.report).href);
    await look("class");
    expect(await page.locator(".who").allInnerTexts()).toEqual(json.kernels.map(({ file }) => file));

    await page.locator("tbody tr").nth(4).getByRole("link", { name: "preemption passed" }).click();
    await page.waitForURL(/#preemption$/);
    await look("hand-in");
    const lanes = page.locator("#preemption").getByRole("img", { name: "Your kernel timeline" }).locator(".lane .run");
    const [a, b] = [await lanes.nth(0).boundingBox(), await lanes.nth(1).boundingBox()];
    // A calls at 0 and ends at 1.2 s. B calls at 0.1 s, and loses the CPU to A at 0.6 s.
    expect(b.width / a.width).toBeCloseTo(0.5 / 1.2, 1);
    const failure = await page.locator("#errors").innerText();
    for (const words of ["expected", "seen", "likely cause", "stf grade bzImage --only errors", "Kernel panic"])
      expect(failure).toContain(words);
    const source = await page.content();
    for (const other of [home, "Μαρία", "hangs.tgz"]) expect(source).not.toContain(other);
    expect(noise).toEqual([]);
  });
});

test("the guest has no network and none of the host's files", async () => {
  const bzImage = await rightKernel();
  const bin = tempFolder();
  const spy = `#!/bin/sh\nprintf '%s\\n' "$@" >> '${bin}/args'\nexec ${locate("qemu-system-i386")} "$@"\n`;
  writeFileSync(join(bin, "qemu-system-i386"), spy, { mode: 0o755 });
  expectPass(await stf(["grade", bzImage, "--only", "calls"], { env: { PATH: `${bin}:${process.env.PATH}` } }));
  const words = readFileSync(join(bin, "args"), "utf8").split("\n");
  expect(words).toContain("-nodefaults");
  expect(words.filter((word) => /^-(net|nic|drive|blockdev|hd|virtfs|fsdev|usb)/.test(word))).toEqual([]);
  const devices = words.filter((_, index) => words[index - 1] === "-device").map((word) => word.split(",")[0]);
  expect(devices).toEqual(["isa-debugcon", "isa-debugcon", "isa-debug-exit"]);
  const ends = words.filter((_, index) => words[index - 1] === "-chardev").map((word) => word.split(",")[0]);
  expect(ends).toEqual(["file", "null", "stdio"]);
});

test("bad requests are refused, and --csv never replaces a kernel", async () => {
  const kernel = readFileSync(await rightKernel());
  const cwd = tempFolder({ "a/bzImage": kernel, "b/bzImage": kernel, "empty/README": "text" });
  expectRefusal(await stf(["grade", "--csv", "a/bzImage", "b/bzImage"], { cwd }), "would replace a/bzImage");
  expect(readFileSync(join(cwd, "a/bzImage")).equals(kernel)).toBe(true);
  expectRefusal(await stf(["grade", "empty"], { cwd }), "holds no file named bzImage");
  expectRefusal(await stf(["grade", "empty/README"], { cwd }), "is not a bzImage");
  expectRefusal(await stf(["grade", "c"], { cwd }), "no such file");
  expectRefusal(await stf(["grade", "a", "--only", "preempt"], { cwd }), 'there is no requirement "preempt"');
});
