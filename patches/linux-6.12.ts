import type { Kernel } from "../src/kernel/description.ts";
import type { Edit } from "../src/kernel/patch/edit.ts";
import { commonEdits, commonSmpEdits, core } from "./edits-6.ts";
import linux61 from "./linux-6.1.ts";

/** 341 and 342 are taken on 6.12. These are the first free numbers. */
const calls = { set: 463, get: 464 };

const syscalls = "kernel/sched/syscalls.c";

const edits: Edit[] = [
  ...commonEdits({ lastCall: "462 i386 mseal sys_mseal", firstFree: calls.set, setScheduler: syscalls }),
  {
    file: core,
    anchor: "BUG_ON(!sched_class_above(&rt_sched_class, &fair_sched_class));",
    place: "after",
    text: "\tBUG_ON(!sched_class_above(&rt_sched_class, &stf_sched_class));\n\tBUG_ON(!sched_class_above(&stf_sched_class, &fair_sched_class));",
    why: "checks the class's rank at boot",
  },
  {
    file: core,
    within: "__pick_next_task(struct rq *rq,",
    anchor: "rq->dl_server = NULL;",
    place: "before",
    text: "\tif (unlikely(rq->stf.active))\n\t\tstf_global_balance(rq, rf);\n",
    why: "pulls over the task that is chosen for this CPU",
  },
  {
    file: core,
    anchor: "if (!rq->nr_running && !scx_enabled()) {",
    place: "instead",
    text: "\t\tif (!rq->nr_running && !scx_enabled() && !rq->stf.active) {",
    why: "lets an idle CPU with an empty runqueue get as far as the pull",
  },
  {
    file: syscalls,
    anchor: "p->prio = newprio;",
    place: "before",
    text: "\t\tif (stf_global_wants_class(p, newprio))\n\t\t\tp->sched_class = &stf_sched_class;",
    was: "if (stf_wants_class(p, newprio))\np->sched_class = &stf_sched_class;",
    why: "gives a task the class when it joins",
  },
  {
    file: "kernel/sched/fair.c",
    anchor: "return pick_task_fair(dl_se->rq);",
    place: "instead",
    text: "\treturn stf_server_pick(dl_se->rq) ?: pick_task_fair(dl_se->rq);",
    why: "keeps the fair server from giving ordinary tasks more than the reserve",
  },
  {
    file: "kernel/sched/sched.h",
    anchor: "extern const struct sched_class idle_sched_class;",
    place: "after",
    text: "struct task_struct *stf_server_pick(struct rq *rq);",
    why: "declares the class's pick for the fair server",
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
  configs: {
    fast: ["6.12"],
    disk: ["6.12", "6.12-disk"],
    debug: ["6.12", "6.12-debug"],
    smp: ["6.12", "smp"],
    smpDisk: ["6.12", "6.12-disk", "smp"],
  },
  build: { ...linux61.build, first: [...linux61.build.first, "kernel/sched/fair.o", "kernel/sched/build_policy.o"] },
  machine: linux61.machine,
  adapter: { template: "linux-6.12/stf.c", path: "kernel/sched/stf.c", shared: "linux-6/class.c" },
  calls,
  edits,
  smpEdits: commonSmpEdits,
  hostFixes: [],
} satisfies Kernel;
