import type { Kernel } from "../src/kernel/description.ts";
import type { Edit } from "../src/kernel/edit.ts";
import linux61 from "./linux-6.1.ts";

/** 341 and 342 are taken on 6.12. These are the first free numbers. */
const calls = { set: 463, get: 464 };

/** Every policy uses the same entries, so that a new one does not rebuild the kernel. */
const results = ["stf_result1", "stf_result2", "stf_result3", "stf_result4"];
const entries = ["set_task_params", "get_task_params", ...results];

const core = "kernel/sched/core.c";
const syscalls = "kernel/sched/syscalls.c";

const edits: Edit[] = [
  {
    file: "arch/x86/entry/syscalls/syscall_32.tbl",
    anchor: "462 i386 mseal sys_mseal",
    place: "after",
    text: entries.map((name, at) => `${calls.set + at}\ti386\t${name}\t\tsys_${name}`).join("\n"),
    why: "numbers the policy's system calls",
  },
  {
    file: "kernel/sys_ni.c",
    anchor: "COND_SYSCALL(io_setup);",
    place: "before",
    text: results.map((name) => `COND_SYSCALL(${name});`).join("\n"),
    why: "answers ENOSYS to the calls that the policy does not declare",
  },
  {
    file: "include/linux/sched.h",
    anchor: "struct task_struct {",
    place: "before",
    text: "#include <linux/sched_stf.h>\n",
    why: "declares the policy's state and hooks",
  },
  {
    file: "include/linux/sched.h",
    anchor: "struct sched_dl_entity dl;",
    place: "after",
    text: "\tstruct stf_task\t\t\tstf;",
    why: "gives each task its parameters and accounts",
  },
  {
    file: "include/asm-generic/vmlinux.lds.h",
    anchor: "*(__rt_sched_class) \\",
    place: "after",
    text: "\t*(__stf_sched_class)\t\t\t\\",
    why: "ranks the class between real time and EEVDF",
  },
  {
    file: "kernel/sched/Makefile",
    anchor: "obj-y += fair.o",
    place: "after",
    text: "obj-y += stf.o",
    why: "builds the class alone, so that a new policy recompiles one file",
  },
  {
    file: "kernel/sched/sched.h",
    anchor: "struct dl_rq dl;",
    place: "after",
    text: "\tstruct stf_rq\t\tstf;",
    why: "gives each CPU its queue",
  },
  {
    file: "kernel/sched/sched.h",
    anchor: "extern const struct sched_class rt_sched_class;",
    place: "after",
    text: "extern const struct sched_class stf_sched_class;\nstruct task_struct *stf_server_pick(struct rq *rq);",
    why: "declares the class, and its pick for the fair server",
  },
  {
    file: core,
    anchor: "BUG_ON(!sched_class_above(&rt_sched_class, &fair_sched_class));",
    place: "after",
    text: "\tBUG_ON(!sched_class_above(&rt_sched_class, &stf_sched_class));\n\tBUG_ON(!sched_class_above(&stf_sched_class, &fair_sched_class));",
    why: "checks the class's rank at boot",
  },
  {
    file: core,
    anchor: "init_dl_rq(&rq->dl);",
    place: "after",
    text: "\t\tstf_init_rq(rq);",
    why: "sets up each CPU's queue",
  },
  {
    file: core,
    anchor: "INIT_LIST_HEAD(&p->rt.run_list);",
    place: "before",
    text: "\tstf_fork(p);\n",
    why: "makes children and new threads ordinary",
  },
  {
    file: core,
    anchor: "if (p->sched_class == rq->curr->sched_class)",
    place: "before",
    text: "\tif (unlikely(rq->stf.active) && p->sched_class == &fair_sched_class)\n\t\tstf_ordinary_woke(rq);\n",
    why: "lets a waking ordinary task use the reserve at once",
  },
  {
    file: core,
    anchor: "clear_tsk_need_resched(prev);",
    place: "before",
    text: "\tif (unlikely(rq->stf.active || next->policy == SCHED_STF))\n\t\tstf_switch(rq, next);",
    why: "charges time to whoever had the CPU, and sets the timer",
  },
  {
    file: core,
    anchor: "p->prio = prio;",
    place: "before",
    text: "\tif (stf_wants_class(p, prio))\n\t\tp->sched_class = &stf_sched_class;\n",
    why: "gives a task the class again when a priority boost ends",
  },
  {
    file: syscalls,
    anchor: "p->prio = newprio;",
    place: "before",
    text: "\t\tif (stf_wants_class(p, newprio))\n\t\t\tp->sched_class = &stf_sched_class;",
    why: "gives a task the class when it joins",
  },
  {
    file: syscalls,
    anchor: "p->policy = policy;",
    place: "after",
    text: "\tstf_policy_set(p);",
    why: "joins and leaves under the runqueue lock",
  },
  {
    file: syscalls,
    anchor: "if (unlikely(policy == p->policy)) {",
    place: "after",
    text: "\t\tif (p->stf.asking)\n\t\t\tgoto change;",
    why: "keeps an ordinary task's call from being taken for no change",
  },
  {
    file: "kernel/sched/fair.c",
    anchor: "return pick_task_fair(dl_se->rq);",
    place: "instead",
    text: "\treturn stf_server_pick(dl_se->rq) ?: pick_task_fair(dl_se->rq);",
    why: "keeps the fair server from giving ordinary tasks more than the reserve",
  },
  {
    file: "kernel/exit.c",
    anchor: "exit_signals(tsk);",
    place: "after",
    text: "\tstf_exit(tsk);",
    why: "cancels the deadline before the task can be freed",
  },
];

const unused = [
  "^(Documentation|LICENSES|net|sound|samples|rust|virt|crypto)/",
  "^io_uring/.*c$",
  "^tools/(?!include/|arch/x86/|scripts/)",
  "^arch/(?!x86/)[^/]+/",
  "^arch/x86/(kvm|hyperv|um|crypto|math-emu)/",
  "^include/(dt-bindings(?!/leds/)|sound|drm|media|rdma|soc|linux/(mfd|mlx[45]))/",
  "^scripts/dtc/",
  "^fs/(?!proc/|ramfs/|ext2/|iomap/|sysfs/|kernfs/|devpts/|notify/|debugfs/|tracefs/)[^/]+/",
  "^drivers/(?!(base|char|tty|clocksource|rtc|ata|pci|cdrom)/|(scsi|video|firmware|block|idle)/[^/]+$)[^/]+/",
];

export default {
  version: "6.12",
  series: "6.12",
  source: { ...linux61.source, debian: { name: "linux-source-6.12", systems: ["debian 12", "debian 13"] }, unused },
  compiler: linux61.compiler,
  configs: { fast: ["6.12"], disk: ["6.12", "6.12-disk"], debug: ["6.12", "6.12-debug"] },
  build: { ...linux61.build, first: [...linux61.build.first, "kernel/sched/fair.o", "kernel/sched/build_policy.o"] },
  machine: linux61.machine,
  adapter: { template: "linux-6.12/stf.c", path: "kernel/sched/stf.c" },
  calls,
  edits,
  hostFixes: [],
} satisfies Kernel;
