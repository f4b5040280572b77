// A scheduling class that ranks above the real-time class.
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
    text: "extern const struct sched_class stf_sched_class;\nstatic void stf_fork(struct task_struct *p);\nstatic void stf_guard_tick(struct rq *rq);",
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
    anchor: "*(__dl_sched_class) \\",
    place: "before",
    text: "\t*(__stf_sched_class)\t\t\t\\",
    why: "ranks the class",
  },
  {
    file: "kernel/sched/core.c",
    anchor: "p->prio = prio;",
    within: "static void __setscheduler_prio(",
    place: "before",
    text: "\tif (p->stf_state && !dl_prio(prio))\n\t\tp->sched_class = &stf_sched_class;",
    why: "puts a task with parameters in the class",
  },
  {
    file: "kernel/sched/core.c",
    anchor: "p->se.vruntime = 0;",
    within: "static void __sched_fork(",
    place: "after",
    text: "\tstf_fork(p);",
    why: "a child starts without parameters",
  },
  {
    file: "kernel/sched/core.c",
    anchor: "calc_global_load_tick(rq);",
    within: "void scheduler_tick(void)",
    place: "before",
    text: "\tstf_guard_tick(rq);",
    why: "runs the starvation guard",
  },
  {
    file: "kernel/sched/core.c",
    anchor: "if (prev->sched_class->task_dead)",
    place: "before",
    text: "\t\thrtimer_cancel(&prev->stf_timer);",
    why: "stops a dead task's timer",
  },
];
