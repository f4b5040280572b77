import { execa } from "execa";
import { describe, expect, test } from "vitest";
import { blame } from "../../src/kernel/build/blame.ts";
import { BuildError } from "../../src/kernel/build/make.ts";
import { withoutComments } from "../../src/kernel/patch/c-source.ts";
import { callNames } from "../../src/policy/description.ts";
import { POLICY_NAMES } from "../../src/policy/policy.ts";
import { tempFolder } from "../support/cli.js";
import { OTHER_POLICIES } from "../support/policies.js";
import { edited, NUMBERS, TABLE } from "../support/small-tree.js";
import { ADAPTER, kernelFlags, patchedKernel } from "./harness.js";

const I386 = ["-m32", "-march=i686", "-mregparm=3", "-msoft-float", "-ffreestanding", "-fno-pie", "-fno-common"];
const WARNINGS = ["-Wundef", "-Wstrict-prototypes", "-Wdeclaration-after-statement", "-Wframe-larger-than=1024"];
const LIBGCC_DIVISION = /__u?(?:div|mod|divmod)di[34]/g;

/** Compiles the scheduler, with the adapter and the core in it, and lists the object's symbols. */
async function symbolsOf(cwd, config, level) {
  await execa("gcc", [...kernelFlags(config), ...I386, ...WARNINGS, level, "-c", "kernel/sched.c"], { cwd });
  return (await execa("nm", ["sched.o"], { cwd, stripFinalNewline: false })).stdout;
}

describe.each([...new Set([...POLICY_NAMES, ...Object.keys(OTHER_POLICIES)])])("the %s policy", (policy) => {
  const kernel = patchedKernel(OTHER_POLICIES[policy] ?? policy);

  // The course's config has SMP, preemption and high-resolution timers, "plain" none, and "bare" no sysctl either.
  test.concurrent.each(["course", "plain", ...(policy === "stf" ? ["bare"] : [])])(
    "compiles for i386: %s",
    async (config) => {
      const cwd = tempFolder((await kernel).tree);
      for (const level of ["-O2", "-Os"]) {
        const symbols = await symbolsOf(cwd, config, level);
        for (const [at, name] of callNames((await kernel).policy).entries()) {
          expect(symbols).toContain(` T sys_${name}\n`);
          expect((await kernel).tree[TABLE]).toContain(`.long sys_${name}\t/* ${341 + at} */`);
          expect((await kernel).tree[NUMBERS]).toContain(`#define __NR_${name}\t${341 + at}\n`);
        }
        expect(symbols).not.toMatch(/ U stf_/);
        expect(symbols.match(LIBGCC_DIVISION)).toBeNull();
      }
    },
  );
});

test("a real-time kernel is refused, and the user is told what to change", async () => {
  const cwd = tempFolder((await patchedKernel()).tree);
  const flags = [...kernelFlags("course"), "-DCONFIG_PREEMPT_RT", "-fsyntax-only", "kernel/sched.c"];
  const { stderr } = await execa("gcc", flags, { cwd, reject: false });
  expect(await blame(new BuildError({ message: "could not build", fix: "" }, stderr))).toMatchObject({
    message: "Shortest Task First does not support a real-time kernel",
    fix: "In the kernel's .config, turn CONFIG_PREEMPT_RT off. Then build again.",
  });
});

describe("the check itself", async () => {
  const { tree } = await patchedKernel();
  const withInterval = (value) => tempFolder(edited(tree, ADAPTER, "msecs_to_jiffies(stf_quantum_ms)", value));

  const declarations = tree["include/sim.h"].matchAll(/^(?:#define (\w+)|\w[\w *]*?(\w+)\()/gm);
  const harnessNames = new Set([...declarations].map(([, macro, call]) => macro ?? call));
  const borrowedBy = (text) =>
    (withoutComments(text).match(/\w+/g) ?? []).filter((name) => /^sim(_|$)/.test(name) || harnessNames.has(name));

  test("sees a 64-bit division", async () => {
    const symbols = await symbolsOf(withInterval("rq->clock / p->prio"), "course", "-Os");
    expect(symbols.match(LIBGCC_DIVISION)).toEqual(["__udivdi3"]);
  });

  test.concurrent.each([
    ["an interface of a later kernel", "ktime_get_ns()", /implicit declaration/],
    ["an unknown name given to a hook that does nothing here", "(cpuacct_charge(p, unknown), 0)", /undeclared/],
    ["a cmpxchg of 64 bits", "cmpxchg(&rq->clock, 0, 1)", /is negative/],
    ["a time in jiffies that is no unsigned long", "time_before(rq->clock, jiffies)", /distinct pointer types/],
    ["saved flags that are no unsigned long", "({ raw_spin_unlock_irqrestore(&rq->lock, p->prio); 0; })", /distinct/],
    ["do_div's remainder printed as an int", 'printk("%u", do_div(rq->clock, 10))', /-Werror=format/],
  ])("refuses %s", async (_, value, complaint) => {
    await expect(symbolsOf(withInterval(value), "course", "-Os")).rejects.toThrow(complaint);
  });

  test("refuses a prototype of a call without asmlinkage", async () => {
    const prototype = "long sys_set_task_params(int, int);\n";
    const cwd = tempFolder({ ...tree, [ADAPTER]: prototype + tree[ADAPTER] });
    await expect(symbolsOf(cwd, "course", "-Os")).rejects.toThrow(/conflicting types/);
  });

  test("lends the patch none of the harness's own names", () => {
    const ours = Object.keys(tree).filter((file) => file.includes("stf"));
    expect(ours).toContain(ADAPTER);
    expect(ours.flatMap((file) => borrowedBy(tree[file]))).toEqual([]);
    expect(borrowedBy("p->sim.ran > SECOND ? sched_fork(p) : sim_step()")).toEqual([
      "sim",
      "SECOND",
      "sched_fork",
      "sim_step",
    ]);
  });

  test("finds the adapter within 250 lines", () => {
    expect(tree[ADAPTER].trimEnd().split("\n").length).toBeLessThanOrEqual(250);
  });
});
