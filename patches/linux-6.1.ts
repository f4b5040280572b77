import type { Kernel } from "../src/kernel/description.ts";
import type { Edit } from "../src/kernel/patch/edit.ts";
import { commonEdits, commonSmpEdits, core } from "./edits-6.ts";

/** 341 and 342 are taken on 6.1. These are the first free numbers. */
const calls = { set: 451, get: 452 };

const edits: Edit[] = [
  ...commonEdits({
    lastCall: "450 i386 set_mempolicy_home_node sys_set_mempolicy_home_node",
    firstFree: calls.set,
    setScheduler: core,
  }),
  {
    file: core,
    anchor: "&fair_sched_class != &rt_sched_class + 1 ||",
    place: "instead",
    text: "\t       &fair_sched_class != &stf_sched_class + 1 ||\n\t       &stf_sched_class  != &rt_sched_class + 1 ||",
    why: "tells the boot-time check of the classes' order",
  },
  {
    file: core,
    anchor: "next = pick_next_task(rq, prev, &rf);",
    place: "before",
    text: "\tif (unlikely(rq->stf.active))\n\t\tstf_global_balance(rq, &rf);",
    why: "pulls over the task that is chosen for this CPU",
  },
];

const giveWayEdits = [
  "while (time_before(jiffies, timeout)) {",
  "while (!cpumask_test_cpu(cpu, cpu_callin_mask)) {",
].map(
  (anchor): Edit => ({
    file: "arch/x86/kernel/smpboot.c",
    anchor,
    place: "instead",
    text: `\t\t${anchor.replace("(", "(cpu_relax(), ")}`,
    why: "lets QEMU run the CPU that this loop waits for",
  }),
);

/** What is left is about a sixth of the tree. */
const unused = [
  "^(Documentation|LICENSES|net|sound|samples|rust|virt|crypto)/",
  "^io_uring/.*c$",
  "^tools/(?!include/|arch/x86/|scripts/)",
  "^arch/(?!x86/)[^/]+/",
  "^arch/x86/(kvm|hyperv|um|crypto|math-emu)/",
  "^include/(dt-bindings|sound|drm|media|rdma|soc|linux/(mfd|mlx[45]))/",
  "^scripts/dtc/",
  "^fs/(?!proc/|ramfs/|ext2/|iomap/|sysfs/|kernfs/|devpts/|notify/|debugfs/|tracefs/)[^/]+/",
  "^drivers/(?!(base|char|tty|clocksource|rtc|ata|pci|cdrom)/|(scsi|video|firmware|block|idle)/[^/]+$)[^/]+/",
];

export default {
  version: "6.1",
  series: "6.1",
  source: {
    debian: { name: "linux-source-6.1", systems: ["debian 12"] },
    kernelOrg: { folder: "linux/kernel/v6.x" },
    unused,
  },
  compiler: {
    oldest: 5,
    advice: "Use gcc 5.1 or later for x86: leave out --toolchain, or give it another.",
    // gcc 15 takes C23, where bool and false are keywords, and the boot code of releases before 2025 names no standard.
    // Its new warning would stop those releases under a .config with CONFIG_WERROR.
    flags: [{ since: 15, flags: "-std=gnu11 -Wno-unterminated-string-initialization" }],
  },
  configs: {
    fast: ["6.1"],
    disk: ["6.1", "6.1-disk"],
    debug: ["6.1", "6.1-debug"],
    smp: ["6.1", "smp"],
    smpDisk: ["6.1", "6.1-disk", "smp"],
  },
  build: {
    tools: ["flex", "bison", "bc"],
    inTree: false,
    first: ["kernel/sched/core.o", "kernel/sched/stf.o", "kernel/exit.o"],
    shortCuts: {
      // The same code in less time: gcc does not note each token's way through the macros, for diagnostics.
      makeArgs: ["KCFLAGS=-pipe -ftrack-macro-expansion=0"],
      makefiles: "kbuild",
    },
  },
  machine: {
    memoryMiB: 64,
    shift: 0,
    bare: true,
    bootSeconds: 90,
    // The small config knows no CPU vendor, and says so as an error.
    commandLine: ["no_timer_check", "tsc=reliable", "loglevel=3"],
    virtualTime: ["tsc_early_khz=1000000"],
    severalCpus: ["apic_khz=1000000", "cpu_init_udelay=0", "lpj=10000000"],
  },
  adapter: { template: "linux-6.1/stf.c", path: "kernel/sched/stf.c", shared: "linux-6/class.c" },
  calls,
  edits,
  smpEdits: [...commonSmpEdits, ...giveWayEdits],
  hostFixes: [],
} satisfies Kernel;
