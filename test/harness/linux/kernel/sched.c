// SPDX-License-Identifier: GPL-2.0
/*
 * The harness's scheduler: the paths that the patch edits. It is not Linux. It
 * shares with 2.6.38.1 the one-line anchors, the order in which hooks are
 * called, and which names are declared above the point where the class is
 * included.
 */
#include <linux/stop_machine.h>
#include <linux/string.h>
#include <sim.h>

struct cfs_rq {
	unsigned long nr_running;
	struct list_head sim_queue;
};

struct rt_rq {
	struct list_head sim_queue;
};

struct rq {
	raw_spinlock_t lock;
	unsigned long nr_running;
	unsigned int skip_clock_update;
	struct cfs_rq cfs;
	struct rt_rq rt;
	struct task_struct *curr, *idle, *stop;
	u64 clock, clock_task;
};

#include "sched_queue.c"
#include "sched_fair.c"
#include "sched_rt.c"
#include "sched_stoptask.c"
#include "sched_audit.c"
#include "sched_change.c"

static void check_preempt_curr(struct rq *rq, struct task_struct *p, int flags)
{
	if (p->sched_class == rq->curr->sched_class) {
		p->sched_class->check_preempt_curr(rq, p, flags);
	} else if (sim_outranks(p->sched_class, rq->curr->sched_class)) {
		resched_task(rq->curr);
	}
	rq->skip_clock_update |= rq->curr->sim.need_resched &&
				 rq->curr->se.on_rq;
}

static struct task_struct *sim_pick(struct rq *rq)
{
	const struct sched_class *asked = &stop_sched_class;
	struct task_struct *p;

	if (rq->nr_running == rq->cfs.nr_running)
		asked = &fair_sched_class;
	while (!(p = asked->pick_next_task(rq)))
		asked = asked->next;
	return p;
}

#include "sched_migrate.c"
#include "sched_wake.c"

/* Returns whether the CPU went to another task, which has then unlocked. */
static int sim_reschedule(struct rq *rq, int preempted)
{
	struct task_struct *prev = rq->curr, *next;

	if (!preempted && sim_signal_ends(prev, prev->state))
		prev->state = TASK_RUNNING;
	if (!preempted && prev->state != TASK_RUNNING)
		sim_dequeue(rq, prev, DEQUEUE_SLEEP);
	/* Looking for work elsewhere drops the lock in mid-schedule. */
	if (NR_CPUS > 1 && !rq->nr_running) {
		raw_spin_unlock(&rq->lock);
		raw_spin_lock(&rq->lock);
	}
	if (prev->se.on_rq)
		update_rq_clock(rq);
	prev->sched_class->put_prev_task(rq, prev);
	next = sim_pick(rq);
	clear_tsk_need_resched(prev);
	rq->skip_clock_update = 0;
	rq->curr = next;
	if (next != prev)
		sim_switch_to(next);
	return next != prev;
}

#include "sched_entry.c"

void sched_fork(struct task_struct *p)
{
	memset(&p->se, 0, sizeof(p->se));
	INIT_LIST_HEAD(&p->rt.run_list);
	p->state = TASK_RUNNING;
	if (p->sched_reset_on_fork && rt_prio(p->normal_prio)) {
		p->policy = SCHED_NORMAL;
		p->normal_prio = p->static_prio;
	}
	p->sched_reset_on_fork = 0;
	p->prio = p->normal_prio;
	p->sched_class = sim_class_for(p->prio);
}

void rt_mutex_setprio(struct task_struct *p, int prio)
{
	struct sim_change change;

	sim_begin_change(&change, p);
	p->sched_class = sim_class_for(prio);
	p->prio = prio;
	sim_end_change(&change, prio > change.prio ? ENQUEUE_HEAD : 0);
}

static void __setscheduler(struct rq *rq, struct task_struct *p, int policy,
			   int rank)
{
	expect(!p->se.on_rq);
	p->policy = policy;
	p->rt_priority = rank;
	p->normal_prio = rank ? 99 - rank : p->static_prio;
	p->prio = min_t(int, p->normal_prio, p->sim.boost);
	p->sched_class = sim_class_for(p->prio);
	set_load_weight(p);
}

#include "sched_calls.c"

void sched_init(void)
{
	int cpu;

	for (cpu = 0; cpu < sim_nr_cpus; cpu++) {
		struct rq *rq = cpu_rq(cpu);

		rq->lock.sim_audit = sim_audit;
		INIT_LIST_HEAD(&rq->cfs.sim_queue);
		init_rt_rq(&rq->rt, rq);
		rq->idle = rq->curr = sim_cpus[cpu].task;
		sched_fork(rq->idle);
		rq->idle->sched_class = &idle_sched_class;
	}
}
