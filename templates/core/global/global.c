// SPDX-License-Identifier: GPL-2.0
/*
 * One order for all CPUs: with M of them, the M best runnable tasks run.
 *
 * All waiting tasks are in one tree, and each CPU has a seat for its chosen
 * task. One lock guards those and every CPU's struct stf_rq, so a choice is
 * made for all CPUs at once, and the log shows the choices in their true order.
 * The kernel's runqueues follow afterwards: a waiting task stays enqueued
 * wherever it was, and the CPU that it is chosen for pulls it over.
 *
 * Joining, charging and ending are those of one CPU. They take a task whose
 * .queued, .runnable and .held are 0 for asleep, and leave its place alone;
 * stf_follow() then sees what they have done.
 *
 * Lock order: runqueue, stf_all_lock, stf_log_lock, timer base.
 */
#ifdef CONFIG_SMP

#include "port.h"
#include "cpus.c"
#include "tell.c"
#include "share.c"
#include "order.c"
#include "choose.c"
#include "run.c"
#include "hooks.c"

#else

#define stf_global_enqueue		stf_enqueue
#define stf_global_dequeue		stf_dequeue
#define stf_global_check_preempt	stf_check_preempt
#define stf_global_pick			stf_pick

static inline void stf_global_lock(struct rq *rq) { }
static inline void stf_global_unlock(struct rq *rq, struct task_struct *p) { }
static inline int stf_kick_later(struct rq *rq) { return 0; }
static inline int stf_format_global(char *at, char *end, struct stf_record *r)
{
	return 0;
}

#endif

/* A task that has just joined is pulled like any other. */
static void stf_settle(void)
{
	preempt_enable();
}
