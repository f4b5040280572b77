import type { Edit } from "../src/kernel/edit.ts";

/** In a clean tree. src/kernel/call-table.ts adds them, or keeps a student's own numbers. */
export const calls = { set: 341, get: 342 };

const sched = "kernel/sched.c";

export const edits: Edit[] = [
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
