// A class that counts ticks and kills from the tick, with no starvation guard.
// It goes on top of base, whose two system call files it replaces.

export const files = {
  "kernel/sched/stf.c": "stf.c",
  "kernel/set_task_params.c": "set_task_params.c",
  "kernel/get_task_params.c": "get_task_params.c",
};

export const edits = [
  {
    file: "kernel/sched/core.c",
    anchor: '#include "../smpboot.h"',
    place: "after",
    text: "extern const struct sched_class stf_sched_class;\nstatic void stf_tick(void);",
    why: "declares what the core uses before stf.c is included",
  },
  {
    file: "kernel/sched/core.c",
    anchor: "void __init sched_init(void)",
    place: "before",
    text: '#include "stf.c"\n',
    why: "compiles the policy with the core",
  },
  {
    file: "include/asm-generic/vmlinux.lds.h",
    anchor: "*(__fair_sched_class) \\",
    place: "before",
    text: "\t*(__stf_sched_class)\t\t\t\\",
    why: "ranks the class",
  },
  {
    file: "kernel/sched/core.c",
    anchor: "&fair_sched_class != &rt_sched_class + 1 ||",
    place: "instead",
    text: "\t       !sched_class_above(&stf_sched_class, &fair_sched_class) ||\n\t       !sched_class_above(&rt_sched_class, &stf_sched_class) ||",
    why: "expects the new order of the classes",
  },
  {
    file: "kernel/sched/core.c",
    anchor: "p->prio = prio;",
    within: "static void __setscheduler_prio(",
    place: "before",
    text: "\tif (p->deadline && p->sched_class == &fair_sched_class)\n\t\tp->sched_class = &stf_sched_class;",
    why: "puts a task with parameters in the class",
  },
  {
    file: "kernel/sched/core.c",
    anchor: "p->se.vruntime = 0;",
    within: "static void __sched_fork(",
    place: "after",
    text: "\tp->deadline = 0;\n\tp->estimated_runtime = 0;\n\tp->stf_state = 0;",
    why: "a child starts without parameters",
  },
  {
    file: "kernel/sched/core.c",
    anchor: "sched_clock_tick();",
    within: "void scheduler_tick(void)",
    place: "after",
    text: "\tstf_tick();",
    why: "charges the tick and kills",
  },
  {
    file: "kernel/time/tick-sched.c",
    anchor: '#include "tick-internal.h"',
    place: "after",
    text: "extern bool stf_needs_tick;",
    why: "declares the flag",
  },
  {
    file: "kernel/time/tick-sched.c",
    anchor: "if (need_resched())",
    within: "static bool can_stop_idle_tick(",
    place: "before",
    text: "\tif (stf_needs_tick)\n\t\treturn false;\n",
    why: "keeps the tick while a task has parameters",
  },
];
