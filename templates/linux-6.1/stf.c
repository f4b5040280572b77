// SPDX-License-Identifier: GPL-2.0
/*
 * Shortest Task First scheduling class, between real time and CFS.
 *
 * This file and kernel/stf/class.c only translate Linux 6.1's hooks, locks and
 * timers. The policy is in the rest of kernel/stf/.
 */
#include "../stf/class.c"

/* The kernel's own CPU clocks. The policy's budget is charged by the core. */
static void update_curr_stf(struct rq *rq)
{
	struct task_struct *p = rq->curr;
	u64 now = rq_clock_task(rq);
	s64 delta = now - p->se.exec_start;

	if (delta > 0)
		update_current_exec_runtime(p, now, delta);
}

static void dequeue_task_stf(struct rq *rq, struct task_struct *p, int flags)
{
	stf_dequeue_task(rq, p, flags);
}

static struct task_struct *pick_next_task_stf(struct rq *rq)
{
	struct task_struct *p = stf_global_pick(rq);

	if (p)
		set_next_task_stf(rq, p, true);
	return p;
}

static void put_prev_task_stf(struct rq *rq, struct task_struct *p)
{
	stf_put_prev_task(rq, p);
}

#ifdef CONFIG_SYSCTL
static int __init stf_register_settings(void)
{
	return register_sysctl("kernel", stf_settings) ? 0 : -ENOMEM;
}
late_initcall(stf_register_settings);
#endif

DEFINE_SCHED_CLASS(stf) = {
	.enqueue_task		= enqueue_task_stf,
	.dequeue_task		= dequeue_task_stf,
	.yield_task		= yield_task_stf,

	.check_preempt_curr	= check_preempt_curr_stf,

	.pick_next_task		= pick_next_task_stf,
	.put_prev_task		= put_prev_task_stf,
	.set_next_task		= set_next_task_stf,

#ifdef CONFIG_SMP
	.balance		= balance_stf,
	.select_task_rq		= select_task_rq_stf,
	.set_cpus_allowed	= set_cpus_allowed_common,
#endif

	.task_tick		= task_tick_stf,

	.prio_changed		= prio_changed_stf,
	.switched_to		= switched_to_stf,
	.get_rr_interval	= get_rr_interval_stf,
	.update_curr		= update_curr_stf,
};
