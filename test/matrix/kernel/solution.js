// Every design, policy and fault of the matrix, in one kernel. It goes on top of the students' base, whose two system
// call files it replaces.

const IN_SCHED = ["switches.h", "hooks.h", "stf.c", "rules.c", "groups.c", "choice.c", "walk.c", "class.c"];

export const files = {
  ...Object.fromEntries(IN_SCHED.map((file) => [`kernel/sched/matrix/${file}`, file])),
  "kernel/set_task_params.c": "set_task_params.c",
  "kernel/get_task_params.c": "get_task_params.c",
};

const inFile = (file) => (within, place, anchor, text, why) => ({ file, within, place, anchor, text, why });
const core = inFile("kernel/sched/core.c");
const fair = inFile("kernel/sched/fair.c");
const linker = inFile("include/asm-generic/vmlinux.lds.h");
const entry = inFile("arch/x86/entry/common.c");

const ANYWHERE = undefined;
const SCHEDULE = "static void __sched notrace __schedule(";
const PICK = "next = pick_next_task(rq, prev, &rf);";

export const edits = [
  core(ANYWHERE, "after", '#include "../smpboot.h"', '#include "matrix/hooks.h"', "declares the hooks"),
  core(ANYWHERE, "before", "void __init sched_init(void)", '#include "matrix/stf.c"\n', "compiles the policy"),
  core(SCHEDULE, "after", "rcu_note_context_switch(!!sched_mode);", "\tstf_reap();", "ends tasks"),
  core(SCHEDULE, "before", PICK, "\tstf_put_prev(prev);", "notes that a task sleeps"),
  core(SCHEDULE, "after", PICK, "\tnext = stf_overrule(rq, next);", "overrules CFS"),
  core("void scheduler_tick(void)", "before", "calc_global_load_tick(rq);", "\tstf_tick(rq);", "counts ticks"),
  core(
    "void check_preempt_curr(struct rq *rq",
    "before",
    "if (p->sched_class == rq->curr->sched_class)",
    "\tstf_woken(rq, p);",
    "notes that a task wakes",
  ),
  core(
    "void wake_up_new_task(",
    "before",
    "raw_spin_lock_irqsave(&p->pi_lock, rf.flags);",
    "\tstf_fork(p);",
    "lets a child inherit, or not",
  ),
  core(ANYWHERE, "before", "if (prev->sched_class->task_dead)", "\t\tstf_forget(prev);", "forgets a dead task"),
  core("static void __setscheduler_prio(", "before", "p->prio = prio;", "\tstf_set_class(p);", "gives the class"),
  core(
    "static int __sched_setscheduler(",
    "instead",
    "if (!valid_policy(policy))",
    "\t\tif (!valid_policy(policy) && !stf_may_enter(p, policy))",
    "takes the class's policy number",
  ),
  core(
    ANYWHERE,
    "instead",
    "&fair_sched_class != &rt_sched_class + 1 ||",
    "\t       !sched_class_above(&rt_sched_class, &fair_sched_class) ||",
    "expects a class between these two",
  ),
  linker(ANYWHERE, "before", "*(__dl_sched_class) \\", "\t*(__stf_high_sched_class)\t\t\\", "ranks it above real time"),
  linker(ANYWHERE, "after", "*(__rt_sched_class) \\", "\t*(__stf_low_sched_class)\t\t\\", "ranks it below real time"),
  fair(
    ANYWHERE,
    "after",
    '#include "autogroup.h"',
    "extern struct sched_entity *stf_uncharged;",
    "declares the task that runs for free",
  ),
  fair(
    "static void update_curr(struct cfs_rq *cfs_rq)",
    "before",
    "curr->vruntime += calc_delta_fair(delta_exec, curr);",
    "\tif (curr != stf_uncharged)",
    "leaves its vruntime alone",
  ),
  entry(ANYWHERE, "after", "#include <linux/uaccess.h>", "long stf_result(void);", "declares the third call"),
  entry(
    ANYWHERE,
    "instead",
    "regs->ax = __ia32_sys_ni_syscall(regs);",
    "\t\tregs->ax = nr == 453 ? stf_result() : __ia32_sys_ni_syscall(regs);",
    "numbers the third call, since a new line in the table would rebuild the whole kernel",
  ),
];
