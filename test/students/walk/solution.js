// A walk over the task list in schedule(), with no class and no timers.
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
    text: "static void stf_reap(void);\nstatic void stf_poke(struct rq *rq);\nstatic struct task_struct *stf_overrule(struct rq *rq, struct task_struct *next);",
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
    file: "kernel/sched/core.c",
    anchor: "schedule_debug(prev, !!sched_mode);",
    within: "static void __sched notrace __schedule(",
    place: "after",
    text: "\tstf_reap();",
    why: "kills the tasks that are out of time",
  },
  {
    file: "kernel/sched/core.c",
    anchor: "next = pick_next_task(rq, prev, &rf);",
    within: "static void __sched notrace __schedule(",
    place: "after",
    text: "\tnext = stf_overrule(rq, next);",
    why: "chooses the task with the least slack",
  },
  {
    file: "kernel/sched/core.c",
    anchor: "calc_global_load_tick(rq);",
    within: "void scheduler_tick(void)",
    place: "before",
    text: "\tstf_poke(rq); /* at each tick */",
    why: "enters schedule() at each tick",
  },
  {
    file: "kernel/sched/core.c",
    anchor: "if (p->sched_class == rq->curr->sched_class)",
    within: "void check_preempt_curr(struct rq *rq",
    place: "before",
    text: "\tif (p->deadline)\n\t\tstf_poke(task_rq(p));",
    why: "enters schedule() when a task with parameters wakes",
  },
  {
    file: "kernel/sched/core.c",
    anchor: "p->se.vruntime = 0;",
    within: "static void __sched_fork(",
    place: "after",
    text: "\tp->stf_exec_base = 0;\n\tp->stf_state = 0;",
    why: "a child keeps the parameters and counts its own CPU time",
  },
];
