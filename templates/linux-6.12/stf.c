// SPDX-License-Identifier: GPL-2.0
/*
 * Shortest Task First scheduling class, between real time and EEVDF.
 *
 * This file only translates Linux 6.12's hooks, locks and timers. The policy
 * is in kernel/stf/.
 */
#include <linux/mmu_context.h>
#include <linux/sched/cputime.h>
#include <linux/sched/rt.h>
#include <linux/sched/signal.h>
#include <uapi/linux/sched/types.h>

#include "sched.h"

struct stf_port_flags {
	struct rq_flags rf;
};

#include "../stf/core.c"

static struct rq *stf_port_lock_task(struct task_struct *p,
				     struct stf_port_flags *flags)
{
	return task_rq_lock(p, &flags->rf);
}

static void stf_port_unlock_task(struct rq *rq, struct task_struct *p,
				 struct stf_port_flags *flags)
{
	task_rq_unlock(rq, p, &flags->rf);
}

static void stf_port_lock_rq(struct rq *rq, struct stf_port_flags *flags)
{
	rq_lock_irqsave(rq, &flags->rf);
}

static void stf_port_unlock_rq(struct rq *rq, struct stf_port_flags *flags)
{
	rq_unlock_irqrestore(rq, &flags->rf);
}

static void stf_port_arm(struct hrtimer *timer, u64 when)
{
	hrtimer_start(timer, ns_to_ktime(when), HRTIMER_MODE_ABS_PINNED);
}

static void stf_port_resched(struct rq *rq)
{
	resched_curr(rq);
}

/* This counts tasks whose dequeue is delayed too. See pick_task_stf(). */
static int stf_port_ordinary_runnable(struct rq *rq)
{
	return sched_fair_runnable(rq);
}

static int stf_port_set_policy(void)
{
	static const struct sched_param param;
	int keep = current->sched_reset_on_fork ? SCHED_RESET_ON_FORK : 0;

	return sched_setscheduler_nocheck(current, SCHED_NORMAL | keep, &param);
}

/* Leaving SCHED_DEADLINE takes a mutex. */
static void stf_port_before_join(void)
{
	if (task_has_dl_policy(current))
		sched_set_normal(current, task_nice(current));
}

#ifdef CONFIG_SMP
static int stf_port_may_run_on(struct task_struct *p, int cpu)
{
	return cpu_active(cpu) && cpumask_test_cpu(cpu, p->cpus_ptr);
}

static void stf_port_move(struct task_struct *p, int cpu)
{
	struct rq *from = this_rq(), *to = cpu_rq(cpu);

	raw_spin_lock_irq(&p->pi_lock);
	double_rq_lock(from, to);
	if (task_rq(p) == from && task_on_rq_queued(p) &&
	    stf_port_may_run_on(p, cpu)) {
		deactivate_task(from, p, 0);
		set_task_cpu(p, cpu);
		activate_task(to, p, 0);
		wakeup_preempt(to, p, 0);
	}
	double_rq_unlock(from, to);
	raw_spin_unlock_irq(&p->pi_lock);
}

static int select_task_rq_stf(struct task_struct *p, int cpu, int flags)
{
	return flags & WF_TTWU ? stf_select_cpu(p) : cpu;
}

/* Nothing is pulled. With a task here, EEVDF need not look for one either. */
static int balance_stf(struct rq *rq, struct task_struct *prev,
		       struct rq_flags *rf)
{
	return rq->stf.nr_queued;
}
#endif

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

static void enqueue_task_stf(struct rq *rq, struct task_struct *p, int flags)
{
	stf_enqueue(rq, p);
	add_nr_running(rq, 1);
}

static bool dequeue_task_stf(struct rq *rq, struct task_struct *p, int flags)
{
	stf_dequeue(rq, p, flags & DEQUEUE_SLEEP);
	if (IS_ENABLED(CONFIG_SMP) && task_on_rq_migrating(p))
		stf_depart(rq, p);
	sub_nr_running(rq, 1);
	return true;
}

/* Yielding changes no S, and the running task wins a tie. */
static void yield_task_stf(struct rq *rq)
{
}

static void wakeup_preempt_stf(struct rq *rq, struct task_struct *p, int flags)
{
	stf_check_preempt(rq);
}

static void set_next_task_stf(struct rq *rq, struct task_struct *p, bool first)
{
	p->se.exec_start = rq_clock_task(rq);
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
	return stf_pick(rq) ?: fair_sched_class.pick_task(rq) ?: stf_pick(rq);
}

static void put_prev_task_stf(struct rq *rq, struct task_struct *p,
			      struct task_struct *next)
{
	update_curr_stf(rq);
}

static void task_tick_stf(struct rq *rq, struct task_struct *p, int queued)
{
	update_curr_stf(rq);
}

/* A join, or the end of a boost: either way the choice is made again. */
static void switched_to_stf(struct rq *rq, struct task_struct *p)
{
	if (task_on_rq_queued(p))
		resched_curr(rq);
}

/* nice has no bearing on S. */
static void prio_changed_stf(struct rq *rq, struct task_struct *p, int oldprio)
{
}

static unsigned int get_rr_interval_stf(struct rq *rq, struct task_struct *p)
{
	return msecs_to_jiffies(stf_quantum_ms);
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

#ifdef CONFIG_SCHED_CORE
#error "Shortest Task First does not support core scheduling: turn CONFIG_SCHED_CORE off"
#endif
#ifdef CONFIG_SCHED_CLASS_EXT
#error "Shortest Task First does not support BPF schedulers: turn CONFIG_SCHED_CLASS_EXT off"
#endif

DEFINE_SCHED_CLASS(stf) = {
	.enqueue_task		= enqueue_task_stf,
	.dequeue_task		= dequeue_task_stf,
	.yield_task		= yield_task_stf,

	.wakeup_preempt		= wakeup_preempt_stf,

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
