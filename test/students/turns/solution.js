// A class that takes turns with CFS.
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
    text: "extern const struct sched_class stf_sched_class;\nstatic struct task_struct *stf_take_turn(struct rq *rq);\nstatic void stf_count_turn(struct rq *rq);\nstatic void stf_forget(struct task_struct *p);",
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
    anchor: "*(__idle_sched_class) \\",
    place: "before",
    text: "\t*(__stf_sched_class)\t\t\t\\",
    why: "ranks the class",
  },
  {
    file: "kernel/sched/core.c",
    anchor: "BUG_ON(&idle_sched_class != &fair_sched_class + 1 ||",
    place: "instead",
    text: "\tBUG_ON(!sched_class_above(&stf_sched_class, &idle_sched_class) ||\n\t       !sched_class_above(&fair_sched_class, &stf_sched_class) ||",
    why: "expects the new order of the classes",
  },
  {
    file: "kernel/sched/core.c",
    anchor: "p->prio = prio;",
    within: "static void __setscheduler_prio(",
    place: "before",
    text: "\tif (p->estimated_runtime && p->sched_class == &fair_sched_class)\n\t\tp->sched_class = &stf_sched_class;",
    why: "puts a task with parameters in the class",
  },
  {
    file: "kernel/sched/core.c",
    anchor: "p->se.vruntime = 0;",
    within: "static void __sched_fork(",
    place: "after",
    text: "\tp->deadline = 0;\n\tp->estimated_runtime = 0;\n\tp->stf_state = 0;\n\tINIT_LIST_HEAD(&p->stf_node);",
    why: "a child starts without parameters",
  },
  {
    file: "kernel/sched/core.c",
    anchor: "for_each_class(class) {",
    within: "__pick_next_task(struct rq *rq",
    place: "before",
    text: "\tp = stf_take_turn(rq);\n\tif (p)\n\t\treturn p;\n",
    why: "asks the class first during its turn",
  },
  {
    file: "kernel/sched/core.c",
    anchor: "calc_global_load_tick(rq);",
    within: "void scheduler_tick(void)",
    place: "before",
    text: "\tstf_count_turn(rq);",
    why: "alternates the turns",
  },
  {
    file: "kernel/sched/core.c",
    anchor: "if (prev->sched_class->task_dead)",
    place: "before",
    text: "\t\tstf_forget(prev);",
    why: "takes a dead task off the list",
  },
];
