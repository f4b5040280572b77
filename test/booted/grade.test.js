import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { expectRefusal, stf, stfJson, tempFolder } from "../support/cli.js";
import { alteredKernel, expectPass, rightKernel } from "./support.js";

/** As a student might have it: calls 342 and 343, +22, a 100 ms quantum, half the CPU for the rest, no log. */
const STUDENT = [
  [
    "arch/x86/entry/common.c",
    "\tif (likely(unr < IA32_NR_syscalls)) {",
    "\tunr = unr == 342 || unr == 343 ? unr + 109 : unr > 450 ? 9999 : unr;\n\tif (likely(unr < IA32_NR_syscalls)) {",
  ],
  ["calls.c", "1000)\n\t\treturn -EINVAL;", "1000)\n\t\treturn EINVAL;"],
  ["choose.c", "t->used_ms + stf_quantum_ms", "t->used_ms + 100"],
  ["account.c", "return stf_ms_to_ns(stf_reserve_ms);", "return stf_ms_to_ns(50);"],
  ["log.c", 'printk(KERN_DEBUG "%s\\n", line);', 'printk("my scheduler is here");'],
];
const WRITES_THROUGH = [
  ["calls.c", "\tif (!params ||", "\t*(volatile int *)params = declared.deadline;\n\tif (!params ||"],
];
/** With the declared deadline of the handout's P0, and of some of the grader's tasks. */
const HANGS = [
  ["member.c", "\tt->state = STF_LIVE;", "\twhile (t->request.arg[0] == 30)\n\t\tbarrier();\n\tt->state = STF_LIVE;"],
];

/** As the handout suggests: no timer of its own, and a look at deadlines and budgets in each schedule(). */
const NO_TIMERS = [
  ["choose.c", "\tif (s->active)\n\t\tstf_set_timer(s);", "\tif (0)\n\t\tstf_set_timer(s);"],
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
  ["member.c", "\tstf_port_arm(&t->timer, stf_deadline(t));\n", ""],
];

const marks = ({ requirements }) => Object.fromEntries(requirements.map(({ name, result }) => [name, result]));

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
  expect(marks(wrongNumbers.json.kernels[0]).calls).toBe("fail");
});

test("a kernel that decides only inside schedule() passes", async () => {
  expectPass(await stf(["grade", await alteredKernel(NO_TIMERS)]));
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
    const bzImage = await alteredKernel(HANGS);
    const { json } = await stfJson(["test", "handout-example", "single", "--bzimage", bzImage, "--timeout", "12"]);
    expect(json.scenarios.map(({ status }) => status)).toEqual(["timed-out", "passed"]);
  });

  test("stf grade gets through a folder of hand-ins, whatever they hold", async () => {
    const cwd = tempFolder({
      'all/=Μαρία, "M"/kernel/bzImage': readFileSync(await rightKernel()),
      "all/hangs/bzImage": readFileSync(await alteredKernel(HANGS)),
      "all/junk/bzImage": "not a kernel",
      "all/none/README": "forgot it",
      "all/panics/bzImage": readFileSync(await alteredKernel(WRITES_THROUGH)),
    });
    const args = ["grade", ".", "--timeout", "12", "--csv", "../marks.csv"];
    const { json, exitCode } = await stfJson(args, { cwd: join(cwd, "all") });
    const [right, hangs, junk, none, panics] = json.kernels;
    expect(right.ok).toBe(true);
    expect(marks(hangs)).toMatchObject({ calls: "pass", preemption: "fail", "runtime-kill": "pass", stable: "fail" });
    expect(marks(panics)).toMatchObject({ errors: "fail", "least-slack": "pass", stable: "fail" });
    for (const each of [junk, none]) expect(marks(each)).toMatchObject({ boots: "fail", calls: "not-run" });
    expect(exitCode).toBe(1);

    const rows = readFileSync(join(cwd, "marks.csv"), "utf8").trimEnd().split("\n");
    expect(rows).toHaveLength(6);
    expect(rows[0]).toMatch(/^file,kernel,set_call,get_call,passed,boots,calls,/);
    expect(rows[1]).toMatch(/^"'=Μαρία, ""M""\/kernel\/bzImage",6\.1[^,]*,451,452,15,pass,/);
  });
});

test("bad requests are refused, and --csv never replaces a kernel", async () => {
  const kernel = readFileSync(await rightKernel());
  const cwd = tempFolder({ "a/bzImage": kernel, "b/bzImage": kernel, "empty/README": "text" });
  expectRefusal(await stf(["grade", "--csv", "a/bzImage", "b/bzImage"], { cwd }), "would replace a/bzImage");
  expect(readFileSync(join(cwd, "a/bzImage")).equals(kernel)).toBe(true);
  expectRefusal(await stf(["grade", "empty"], { cwd }), "holds no file named bzImage");
  expectRefusal(await stf(["grade", "empty/README"], { cwd }), "is not a bzImage");
  expectRefusal(await stf(["grade", "c"], { cwd }), "no such file");
});
