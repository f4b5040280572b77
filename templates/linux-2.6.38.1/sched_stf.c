// SPDX-License-Identifier: GPL-2.0
/*
 * Shortest Task First scheduling class, between real time and CFS.
 *
 * This file only translates Linux 2.6.38's hooks, locks and timers. The policy
 * is in kernel/stf/. Like the other classes, it is included by sched.c.
 */

struct stf_port_flags {
	unsigned long irq;
};

#include "stf/core.c"

static struct rq *stf_port_lock_task(struct task_struct *p,
				     struct stf_port_flags *flags)
{
	return task_rq_lock(p, &flags->irq);
}

static void stf_port_unlock_task(struct rq *rq, struct task_struct *p,
				 struct stf_port_flags *flags)
{
	task_rq_unlock(rq, &flags->irq);
}

static void stf_port_lock_rq(struct rq *rq, struct stf_port_flags *flags)
{
	raw_spin_lock_irqsave(&rq->lock, flags->irq);
}

static void stf_port_unlock_rq(struct rq *rq, struct stf_port_flags *flags)
{
	raw_spin_unlock_irqrestore(&rq->lock, flags->irq);
}

/* hrtimer_start() may wake ksoftirqd. The last argument here forbids that. */
static void stf_port_arm(struct hrtimer *timer, u64 when)
{
	__hrtimer_start_range_ns(timer, ns_to_ktime(when), 0,
				 HRTIMER_MODE_ABS_PINNED, 0);
}

static void stf_port_resched(struct rq *rq)
{
	resched_task(rq->curr);
}

static int stf_port_ordinary_runnable(struct rq *rq)
{
	return rq->cfs.nr_running != 0;
}

static int stf_port_set_policy(void)
{
	struct sched_param param = { 0 };
	int keep = current->sched_reset_on_fork ? SCHED_RESET_ON_FORK : 0;

	return sched_setscheduler_nocheck(current, SCHED_NORMAL | keep, &param);
}

/* Leaving any of this kernel's classes is atomic. */
static void stf_port_before_join(void)
{
}

#ifdef CONFIG_SMP
static int __migrate_task(struct task_struct *p, int src_cpu, int dest_cpu);

static int stf_port_may_run_on(struct task_struct *p, int cpu)
{
	return cpu_active(cpu) && cpumask_test_cpu(cpu, &p->cpus_allowed);
}

static void stf_port_move(struct task_struct *p, int cpu)
{
	local_irq_disable();
	__migrate_task(p, raw_smp_processor_id(), cpu);
	local_irq_enable();
}

static int select_task_rq_stf(struct rq *rq, struct task_struct *p,
			      int sd_flag, int flags)
{
	return sd_flag == SD_BALANCE_WAKE ? stf_select_cpu(p) : task_cpu(p);
}
#endif

/*
 * The kernel's own CPU clocks. The policy's budget is charged by the core, from
 * a stamp that SysRq-N does not zero.
 */
static void update_curr_stf(struct rq *rq)
{
	struct task_struct *p = rq->curr;
	s64 delta = rq->clock_task - p->se.exec_start;

	if (p->se.exec_start && delta > 0) {
		p->se.sum_exec_runtime += delta;
		account_group_exec_runtime(p, delta);
		cpuacct_charge(p, delta);
	}
	p->se.exec_start = rq->clock_task;
}

/* activate_task() and deactivate_task() count rq->nr_running themselves. */
static void enqueue_task_stf(struct rq *rq, struct task_struct *p, int flags)
{
	stf_enqueue(rq, p);
}

static void dequeue_task_stf(struct rq *rq, struct task_struct *p, int flags)
{
	stf_dequeue(rq, p, flags & DEQUEUE_SLEEP);
}

/* Yielding changes no S, and the running task wins a tie. */
static void yield_task_stf(struct rq *rq)
{
}

static void check_preempt_curr_stf(struct rq *rq, struct task_struct *p,
				   int flags)
{
	stf_check_preempt(rq);
}

/*
 * When a CPU is unplugged, migrate_tasks() picks until its queue is empty. That
 * ends, because NULL comes back only while CFS has a task to give.
 */
static struct task_struct *pick_next_task_stf(struct rq *rq)
{
	struct task_struct *p = stf_pick(rq);

	if (p)
		p->se.exec_start = rq->clock_task;
	return p;
}

/* migrate_tasks() puts back tasks that never ran. */
static void put_prev_task_stf(struct rq *rq, struct task_struct *p)
{
	if (p == rq->curr)
		update_curr_stf(rq);
}

/* This comes before the enqueue here, and after it in later kernels. */
static void set_curr_task_stf(struct rq *rq)
{
	rq->curr->se.exec_start = rq->clock_task;
}

static void task_tick_stf(struct rq *rq, struct task_struct *p, int queued)
{
	update_curr_stf(rq);
}

/* A join, or the end of a boost: either way the choice is made again. */
static void switched_to_stf(struct rq *rq, struct task_struct *p, int running)
{
	resched_task(rq->curr);
}

/* nice has no bearing on S. */
static void prio_changed_stf(struct rq *rq, struct task_struct *p, int oldprio,
			     int running)
{
}

static unsigned int get_rr_interval_stf(struct rq *rq, struct task_struct *p)
{
	return msecs_to_jiffies(stf_quantum_ms);
}

#ifdef CONFIG_SYSCTL
static struct ctl_table stf_settings_root[] = {
	{ .procname = "kernel", .mode = 0555, .child = stf_settings },
	{ }
};

static int __init stf_register_settings(void)
{
	return register_sysctl_table(stf_settings_root) ? 0 : -ENOMEM;
}
late_initcall(stf_register_settings);
#endif

static const struct sched_class stf_sched_class = {
	.next			= &fair_sched_class,
	.enqueue_task		= enqueue_task_stf,
	.dequeue_task		= dequeue_task_stf,
	.yield_task		= yield_task_stf,

	.check_preempt_curr	= check_preempt_curr_stf,

	.pick_next_task		= pick_next_task_stf,
	.put_prev_task		= put_prev_task_stf,
	.set_curr_task		= set_curr_task_stf,

#ifdef CONFIG_SMP
	.select_task_rq		= select_task_rq_stf,
#endif

	.task_tick		= task_tick_stf,

	.prio_changed		= prio_changed_stf,
	.switched_to		= switched_to_stf,
	.get_rr_interval	= get_rr_interval_stf,
};
