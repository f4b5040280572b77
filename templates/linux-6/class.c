// SPDX-License-Identifier: GPL-2.0
/*
 * What the adapters of Linux 6.1 and 6.12 have in common: locks, timers, moves
 * between CPUs, and the hooks that are the same in both.
 */
#include <linux/irq_work.h>
#include <linux/mmu_context.h>
#include <linux/sched/cputime.h>
#include <linux/sched/rt.h>
#include <linux/sched/signal.h>
#include <uapi/linux/sched/types.h>

#include "../sched/sched.h"

#ifdef CONFIG_SCHED_CORE
#error "Shortest Task First does not support core scheduling: turn CONFIG_SCHED_CORE off"
#endif

struct stf_port_flags {
	struct rq_flags rf;
};

#define STF_GLOBAL_ORDER
#ifdef CONFIG_SMP
/* Each choice has a line for each CPU. */
#define STF_LOG_SIZE	32768
#endif
#include "core.c"

static struct rq *stf_port_lock_task(struct task_struct *p,
				     struct stf_port_flags *flags)
{
	struct rq *rq = task_rq_lock(p, &flags->rf);

	stf_global_lock(rq);
	return rq;
}

static void stf_port_unlock_task(struct rq *rq, struct task_struct *p,
				 struct stf_port_flags *flags)
{
	stf_global_unlock(rq, p);
	task_rq_unlock(rq, p, &flags->rf);
}

static void stf_port_lock_rq(struct rq *rq, struct stf_port_flags *flags)
{
	rq_lock_irqsave(rq, &flags->rf);
	stf_global_lock(rq);
}

static void stf_port_unlock_rq(struct rq *rq, struct stf_port_flags *flags)
{
	stf_global_unlock(rq, NULL);
	rq_unlock_irqrestore(rq, &flags->rf);
}

static void stf_port_arm(struct hrtimer *timer, u64 when)
{
	hrtimer_start(timer, ns_to_ktime(when), HRTIMER_MODE_ABS_PINNED);
}

/* A CPU's timer may fire elsewhere once that CPU has been unplugged. */
static void stf_port_resched(struct rq *rq)
{
	if (!stf_kick_later(rq) && cpu_online(cpu_of(rq)))
		resched_curr(rq);
}

/* On 6.12 this counts tasks whose dequeue is delayed too. See its pick_task_stf(). */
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
static u64 stf_port_allowed(struct task_struct *p)
{
	const unsigned long *bits = cpumask_bits(p->cpus_ptr);

	return NR_CPUS > BITS_PER_LONG ? (u64)bits[1] << 32 | bits[0] : bits[0];
}

static void stf_kicked(struct irq_work *work)
{
	struct rq *rq = this_rq();
	struct rq_flags rf;

	rq_lock_irqsave(rq, &rf);
	resched_curr(rq);
	rq_unlock_irqrestore(rq, &rf);
}

static DEFINE_PER_CPU(struct irq_work, stf_kicks) = IRQ_WORK_INIT_HARD(stf_kicked);

static void stf_port_kick(int cpu)
{
	if (cpu_online(cpu))
		irq_work_queue_on(&per_cpu(stf_kicks, cpu), cpu);
}

/* After a wake-up, 6.1 would skip this as needless. */
static void stf_port_update_clock(struct rq *rq)
{
	rq->clock_update_flags &= ~RQCF_ACT_SKIP;
	update_rq_clock(rq);
}

static void stf_port_lock_pair(struct rq *rq, struct rq *from,
			       struct rq_flags *flags)
{
	rq_unpin_lock(rq, flags);
	double_lock_balance(rq, from);
}

static void stf_port_unlock_pair(struct rq *rq, struct rq *from,
				 struct rq_flags *flags)
{
	double_unlock_balance(rq, from);
	rq_repin_lock(rq, flags);
}

static void stf_port_pull(struct rq *rq, struct rq *from, struct task_struct *p)
{
	int cpu = cpu_of(rq);

	if (task_on_cpu(from, p) || is_migration_disabled(p) || !cpu_active(cpu) ||
	    !cpumask_test_cpu(cpu, p->cpus_ptr))
		return;
	deactivate_task(from, p, 0);
	set_task_cpu(p, cpu);
	activate_task(rq, p, 0);
}

static int select_task_rq_stf(struct task_struct *p, int cpu, int flags)
{
	return flags & WF_TTWU ? stf_global_select_cpu(p) : cpu;
}

/*
 * The kernel calls this only after a task of this class or above, so the pull
 * has a hook of its own. With a task to run, the fair class need not look for one.
 */
static int balance_stf(struct rq *rq, struct task_struct *prev,
		       struct rq_flags *rf)
{
	return rq->stf.nr_queued;
}
#endif

static void update_curr_stf(struct rq *rq);

static void enqueue_task_stf(struct rq *rq, struct task_struct *p, int flags)
{
	stf_global_enqueue(rq, p);
	add_nr_running(rq, 1);
}

/* A sleeper's CPU clock stops here, since choosing its successor takes a while. */
static inline void stf_dequeue_task(struct rq *rq, struct task_struct *p, int flags)
{
	if (IS_ENABLED(CONFIG_SMP) && (flags & DEQUEUE_SLEEP))
		update_curr_stf(rq);
	stf_global_dequeue(rq, p, flags & DEQUEUE_SLEEP);
	sub_nr_running(rq, 1);
}

static inline void stf_put_prev_task(struct rq *rq, struct task_struct *p)
{
	if (!IS_ENABLED(CONFIG_SMP) || task_on_rq_queued(p))
		update_curr_stf(rq);
}

/* Yielding changes no S, and the running task wins a tie. */
static void yield_task_stf(struct rq *rq)
{
}

static void check_preempt_curr_stf(struct rq *rq, struct task_struct *p,
				   int flags)
{
	stf_global_check_preempt(rq);
}

static void set_next_task_stf(struct rq *rq, struct task_struct *p, bool first)
{
	p->se.exec_start = rq_clock_task(rq);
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
