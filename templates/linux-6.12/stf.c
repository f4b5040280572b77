// SPDX-License-Identifier: GPL-2.0
/*
 * Shortest Task First scheduling class, between real time and EEVDF.
 *
 * This file and kernel/stf/class.c only translate Linux 6.12's hooks, locks and
 * timers. The policy is in the rest of kernel/stf/.
 */
#include "../stf/class.c"

/*
 * The fair server is a deadline entity that runs ordinary tasks ahead of every
 * class once they have gone short for most of a second. Only real-time tasks
 * should bring that about, so it takes STF tasks for ordinary ones: their time
 * counts as served, and in its own time the policy still chooses.
 */
struct task_struct *stf_server_pick(struct rq *rq)
{
	return sched_fair_runnable(rq) ? stf_sched_class.pick_task(rq) : NULL;
}

/* Early 6.12.y have no dl_server_active(), and would charge a stopped server. */
static void stf_charge_server(struct sched_dl_entity *server, s64 delta)
{
	if (server->dl_throttled || !RB_EMPTY_NODE(&server->rb_node))
		dl_server_update(server, delta);
}

/* The kernel's own CPU clocks. The policy's budget is charged by the core. */
static void update_curr_stf(struct rq *rq)
{
	s64 delta = update_curr_common(rq);

	if (delta > 0)
		stf_charge_server(&rq->fair_server, delta);
}

static bool dequeue_task_stf(struct rq *rq, struct task_struct *p, int flags)
{
	stf_dequeue_task(rq, p, flags);
	return true;
}

/*
 * An ordinary task that sleeps may stay on EEVDF's queue until EEVDF next picks.
 * So when the core stands back for the reserve, EEVDF picks here. If it finds
 * only sleepers, that empties its queue, and the core is asked again.
 */
static struct task_struct *pick_task_stf(struct rq *rq)
{
	if (!rq->stf.nr_queued)
		return NULL;
	return stf_global_pick(rq) ?: fair_sched_class.pick_task(rq) ?:
	       stf_global_pick(rq);
}

static void put_prev_task_stf(struct rq *rq, struct task_struct *p,
			      struct task_struct *next)
{
	stf_put_prev_task(rq, p);
}

#ifdef CONFIG_SYSCTL
/* The table ends in an empty entry, which 6.12 would refuse. */
static int __init stf_register_settings(void)
{
	size_t count = ARRAY_SIZE(stf_settings) - 1;

	return register_sysctl_sz("kernel", stf_settings, count) ? 0 : -ENOMEM;
}
late_initcall(stf_register_settings);
#endif

#ifdef CONFIG_SCHED_CLASS_EXT
#error "Shortest Task First does not support BPF schedulers: turn CONFIG_SCHED_CLASS_EXT off"
#endif

DEFINE_SCHED_CLASS(stf) = {
	.enqueue_task		= enqueue_task_stf,
	.dequeue_task		= dequeue_task_stf,
	.yield_task		= yield_task_stf,

	.wakeup_preempt		= check_preempt_curr_stf,

	.pick_task		= pick_task_stf,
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
