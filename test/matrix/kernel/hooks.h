/* SPDX-License-Identifier: GPL-2.0 */
/* What core.c calls before it includes stf.c. */

extern const struct sched_class stf_high_sched_class, stf_low_sched_class;

static void stf_reap(void);
static void stf_put_prev(struct task_struct *prev);
static struct task_struct *stf_overrule(struct rq *rq, struct task_struct *next);
static void stf_tick(struct rq *rq);
static void stf_woken(struct rq *rq, struct task_struct *p);
static void stf_fork(struct task_struct *p);
static void stf_forget(struct task_struct *p);
static bool stf_may_enter(struct task_struct *p, int policy);
static void stf_set_class(struct task_struct *p);
