// The harness must notice what it is there for. Each test plants one fault in the patched kernel.
import { expect, test } from "vitest";
import { edited } from "../support/small-tree.js";
import { ADAPTER, buildHarness, patchedKernel } from "./harness.js";

const SCHED = "kernel/sched.c";
const RESCHED = "static void stf_port_resched(struct rq *rq)\n{\n";
const underTheLock = (statement) => [ADAPTER, RESCHED, `${RESCHED}\t${statement}\n`];

/** What is planted, the program that meets it, and what the harness must say. */
const FAULTS = {
  "a signal under the lock": [
    underTheLock("send_sig(SIGKILL, rq->curr, 1);"),
    "fork",
    "a signal under the runqueue lock",
  ],
  "printk under the lock": [underTheLock('printk("here\\n");'), "fork", "printk under the runqueue lock"],
  "a waking timer under the lock": [
    [ADAPTER, "HRTIMER_MODE_ABS_PINNED, 0)", "HRTIMER_MODE_ABS_PINNED, 1)"],
    "fork",
    "a timer that may wake ksoftirqd under the runqueue lock",
  ],
  "a child that keeps its parent's state": [[SCHED, "stf_fork(p);", ""], "fork", "child is in the wrong class"],
  "a boost that drops the class": [[SCHED, "stf_wants_class(p, prio)", "0"], "boost", "owner is in the wrong class"],
  "a timer that outlives its task": [["kernel/exit.c", "stf_exit(tsk);", ""], "exit", "quick is freed with a timer"],
  "a CPU clock that trusts SysRq-N": [[ADAPTER, "p->se.exec_start && ", ""], "sysrq", "sum_exec_runtime"],
  "a class that holds tasks back from an unplug": [
    [ADAPTER, "= stf_pick(rq);", "= cpu_active(cpu_of(rq)) ? stf_pick(rq) : NULL;"],
    "unplug",
    "an unplugged CPU has a task that is never picked",
  ],
  "a reserve that is never given": [
    [ADAPTER, "rq->cfs.nr_running != 0", "0"],
    "realtime",
    "an ordinary task waits while reserve is left",
  ],
};

const { tree, policy } = await patchedKernel();

test.concurrent.each(Object.entries(FAULTS))("fails on %s", async (_, [edit, program, message]) => {
  const harness = await buildHarness({ tree: edited(tree, ...edit), policy }, "course");
  const { fault, verdict } = await harness.run(program, { cpus: program === "unplug" ? 2 : 1 });
  expect(fault).toContain(message);
  expect(verdict.status).toBe("failed");
});
