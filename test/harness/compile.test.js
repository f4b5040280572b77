import { execa } from "execa";
import { describe, expect, test } from "vitest";
import { tempFolder } from "../support/cli.js";
import { edited } from "../support/small-tree.js";
import { ADAPTER, kernelFlags, patchedKernel } from "./harness.js";

const I386 = ["-m32", "-march=i686", "-mregparm=3", "-msoft-float", "-ffreestanding", "-fno-pie", "-fno-common"];
const WARNINGS = ["-Wundef", "-Wstrict-prototypes", "-Wdeclaration-after-statement", "-Wframe-larger-than=1024"];
const LIBGCC_DIVISION = /__u?(?:div|mod|divmod)di[34]/g;

/** Compiles the scheduler, with the adapter and the core in it, and lists the object's symbols. */
async function symbolsOf(cwd, config, level) {
  await execa("gcc", [...kernelFlags(config), ...I386, ...WARNINGS, level, "-c", "kernel/sched.c"], { cwd });
  return (await execa("nm", ["sched.o"], { cwd })).stdout;
}

describe.each(["stf", "edf", "llf", "lrt"])("the %s policy", (policy) => {
  const kernel = patchedKernel(policy);

  // The course's config has SMP, preemption and high-resolution timers, "plain" none, and "bare" no sysctl either.
  test.concurrent.each(["course", "plain", ...(policy === "stf" ? ["bare"] : [])])(
    "compiles for i386: %s",
    async (config) => {
      const cwd = tempFolder((await kernel).tree);
      for (const level of ["-O2", "-Os"]) {
        const symbols = await symbolsOf(cwd, config, level);
        expect(symbols).toMatch(/ T sys_set_task_params$/m);
        expect(symbols).toMatch(/ T sys_get_task_params$/m);
        expect(symbols).not.toMatch(/ U stf_/);
        expect(symbols.match(LIBGCC_DIVISION)).toBeNull();
      }
    },
  );
});

describe("the check itself", async () => {
  const { tree } = await patchedKernel();
  const withInterval = (value) => tempFolder(edited(tree, ADAPTER, "msecs_to_jiffies(stf_quantum_ms)", value));

  test("sees a 64-bit division", async () => {
    const symbols = await symbolsOf(withInterval("rq->clock / p->prio"), "course", "-Os");
    expect(symbols.match(LIBGCC_DIVISION)).toEqual(["__udivdi3"]);
  });

  test("refuses an interface of a later kernel", async () => {
    await expect(symbolsOf(withInterval("ktime_get_ns()"), "course", "-Os")).rejects.toThrow(/implicit declaration/);
  });

  test("lends the patch none of the harness's own names", () => {
    const ours = Object.keys(tree).filter((file) => file.includes("stf"));
    expect(ours).toContain(ADAPTER);
    expect(ours.filter((file) => /\bsim\b|\bsim_|\bexpect\(/.test(tree[file]))).toEqual([]);
  });

  test("finds the adapter within 250 lines", () => {
    expect(tree[ADAPTER].trimEnd().split("\n").length).toBeLessThanOrEqual(250);
  });
});
