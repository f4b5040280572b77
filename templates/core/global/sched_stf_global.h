/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The global order: its state in each task, and the hooks that the rest of the
 * kernel calls. With one CPU, those are the hooks of <linux/sched_stf.h>.
 */
#ifndef _LINUX_SCHED_STF_GLOBAL_H
#define _LINUX_SCHED_STF_GLOBAL_H

#include <linux/sched_stf.h>

#ifdef CONFIG_SMP

struct rq_flags;

/* Guarded by the global lock. */
struct stf_global_task {
	u64 allowed;			/* a bit for each CPU that it may run on */
	struct rq *seat;		/* the CPU that it is chosen for */
	unsigned int displaced_in;	/* the choice in which it last lost one */
	int since_ms;			/* used_ms as it was chosen, or began to wait */
	unsigned char ordered;		/* it is chosen or waiting */
	unsigned char on_rq;		/* the scheduler has enqueued it on stf.rq */
};

void stf_global_init_rq(struct rq *rq);
void stf_global_fork(struct task_struct *p);
void stf_global_policy_set(struct task_struct *p);
int stf_global_wants_class(struct task_struct *p, int prio);
void stf_global_ordinary_woke(struct rq *rq);
void stf_global_switch(struct rq *rq, struct task_struct *next);
void stf_global_balance(struct rq *rq, struct rq_flags *flags);

#else

struct stf_global_task {
};

#define stf_global_init_rq		stf_init_rq
#define stf_global_fork			stf_fork
#define stf_global_policy_set		stf_policy_set
#define stf_global_wants_class		stf_wants_class
#define stf_global_ordinary_woke	stf_ordinary_woke
#define stf_global_switch		stf_switch
#define stf_global_balance(rq, flags)	do { } while (0)

#endif

#endif
