import type { HostFix, Kernel } from "../src/kernel/description.ts";
import type { Edit } from "../src/kernel/patch/edit.ts";

const sched = "kernel/sched.c";

const edits: Edit[] = [
  {
    file: "include/linux/sched.h",
    anchor: "struct rcu_node;",
    place: "before",
    text: "#include <linux/sched_stf.h>\n",
    why: "declares the policy's state and hooks",
  },
  {
    file: "include/linux/sched.h",
    anchor: "struct sched_rt_entity rt;",
    place: "after",
    text: "\tstruct stf_task stf;",
    why: "gives each task its parameters and accounts",
  },
  {
    file: sched,
    anchor: "struct rt_rq rt;",
    place: "after",
    text: "\tstruct stf_rq stf;",
    why: "gives each CPU its queue",
  },
  {
    file: sched,
    anchor: '#include "sched_rt.c"',
    place: "before",
    text: '#include "sched_stf.c"',
    why: "builds the class, before the real-time class that links to it",
  },
  {
    file: "kernel/sched_rt.c",
    anchor: ".next = &fair_sched_class,",
    place: "instead",
    text: "\t.next\t\t\t= &stf_sched_class,",
    why: "ranks the class between real time and CFS",
  },
  {
    file: sched,
    anchor: "init_rt_rq(&rq->rt, rq);",
    place: "after",
    text: "\t\tstf_init_rq(rq);",
    why: "sets up each CPU's queue",
  },
  {
    file: sched,
    anchor: "INIT_LIST_HEAD(&p->rt.run_list);",
    place: "before",
    text: "\tstf_fork(p);\n",
    why: "makes children and new threads ordinary",
  },
  {
    file: sched,
    anchor: "if (p->sched_class == rq->curr->sched_class) {",
    place: "before",
    text: "\tif (unlikely(rq->stf.active) && p->sched_class == &fair_sched_class)\n\t\tstf_ordinary_woke(rq);\n",
    why: "lets a waking ordinary task use the reserve at once",
  },
  {
    file: sched,
    anchor: "clear_tsk_need_resched(prev);",
    place: "before",
    text: "\tif (unlikely(rq->stf.active || next->policy == SCHED_STF))\n\t\tstf_switch(rq, next);",
    why: "charges time to whoever had the CPU, and sets the timer",
  },
  {
    file: sched,
    anchor: "p->prio = prio;",
    place: "before",
    text: "\tif (stf_wants_class(p, prio))\n\t\tp->sched_class = &stf_sched_class;\n",
    why: "keeps the class through priority inheritance",
  },
  {
    file: sched,
    within: "__setscheduler(struct rq",
    anchor: "p->policy = policy;",
    place: "after",
    text: "\tstf_policy_set(p);",
    why: "joins and leaves under the runqueue lock",
  },
  {
    file: sched,
    within: "__setscheduler(struct rq",
    anchor: "set_load_weight(p);",
    place: "before",
    text: "\tif (stf_wants_class(p, p->prio))\n\t\tp->sched_class = &stf_sched_class;",
    why: "gives a task the class when it joins, and keeps it through sched_setparam",
  },
  {
    file: "kernel/exit.c",
    anchor: "exit_signals(tsk);",
    place: "after",
    text: "\tstf_exit(tsk);",
    why: "cancels the deadline before the task can be freed",
  },
];

const hostFixes: HostFix[] = [
  {
    file: "kernel/timeconst.pl",
    why: "Perl 5.22 and later refuse defined(@array)",
    symptom: String.raw`Can't use 'defined\(@array\)'`,
    replace: [[String.raw`\bdefined\s*\(\s*(@\w+)\s*\)`, "$1"]],
    probe: ["perl", "-c"],
  },
  {
    file: "arch/x86/include/asm/ptrace.h",
    why: "this gcc wants two prototypes to match their definitions",
    symptom: "conflicting types for .syscall_trace_(?:enter|leave)",
    replace: [
      [String.raw`^(extern\s+)((?:long|void)\s+syscall_trace_(?:enter|leave)\s*\()`, "$1asmregparm $2"],
      // Nothing that this header includes defines asmregparm.
      [String.raw`^#include <linux/init\.h>(\r?\n)(?!#include <linux/linkage\.h>)`, "$&#include <linux/linkage.h>$1"],
    ],
  },
  {
    file: "include/linux/compiler-gcc$1.h",
    why: "the tree knows no gcc after 4",
    symptom: String.raw`linux/compiler-gcc(\d+)\.h: No such file`,
    // It matches only an empty file.
    replace: [["(?<![^])(?![^])", "#include <linux/compiler-gcc4.h>\n"]],
  },
];

export default {
  version: "2.6.38.1",
  series: "2.6.38",
  caveat: "The 2.6.38.1 patch is generated and checked, but this project has never built or booted that kernel.",
  course: {
    user: "hy345",
    folder: "qemu-linux",
    toolchain: "gcc-4.9.2-standalone",
    image: "hy345-linux.img",
    turnin: "turnin assignment_4@hy345",
  },
  predatesGlibc: true,
  source: { kernelOrg: { folder: "linux/kernel/v2.6", release: "2.6.38.1" } },
  compiler: {
    oldest: 4,
    newest: 4,
    advice: "Give --toolchain the course's gcc-4.9.2-standalone, or let --download get gcc 4.9.4.",
    flags: [
      { since: 5, flags: "-std=gnu89 -fno-pie" },
      { since: 8, flags: "-fcf-protection=none -Wa,-mx86-used-note=no" },
    ],
    laterHostCc: "gcc -std=gnu89 -fcommon",
    download: {
      name: "gcc-4.9.4",
      path: "tools/crosstool/files/bin/x86_64/4.9.4/x86_64-gcc-4.9.4-nolibc-x86_64-linux.tar.xz",
      // It was recorded by others, and not checked against a download.
      sha256: "a6f88855a0dce615262c6de528bf07de409012f1fdd4b24abe0ce13fd25ef781",
    },
  },
  configs: { fast: ["2.6.38.1"], disk: ["2.6.38.1"] },
  // In the tree, as in the course's own recipe. time.o and ptrace.o are among the first because they may need a fix.
  build: {
    tools: [],
    inTree: true,
    first: ["kernel/sched.o", "kernel/exit.o", "kernel/time.o", "arch/x86/kernel/ptrace.o"],
  },
  // The course's config boots a whole PC and must time the TSC itself, which slower instructions shorten.
  machine: {
    memoryMiB: 256,
    shift: 2,
    bare: false,
    bootSeconds: 300,
    commandLine: ["no_timer_check", "tsc=reliable"],
    // After a long idle without ticks, its timers can come about 140 ppm late.
    virtualTime: ["nohz=off"],
  },
  adapter: { template: "linux-2.6.38.1/sched_stf.c", path: "kernel/sched_stf.c" },
  calls: { set: 341, get: 342 },
  callTable: {
    table: "arch/x86/kernel/syscall_table_32.S",
    numbers: "arch/x86/include/asm/unistd_32.h",
    last: { name: "sys_prlimit64", number: 340 },
    schedulerFiles: [sched, "kernel/sched_fair.c"],
  },
  edits,
  hostFixes,
} satisfies Kernel;
