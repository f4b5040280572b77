// SPDX-License-Identifier: GPL-2.0
/* The ways in which one task changes another's scheduling. */

/* A policy of -1 is sched_setparam(): whatever policy p has under the lock. */
int sched_setscheduler_nocheck(struct task_struct *p, int policy,
			       const struct sched_param *param)
{
	int plain = policy & ~SCHED_RESET_ON_FORK, rank = param->sched_priority;
	struct sim_change change;
	int suits;

	expect(!sim_cpu->in_irq);
	if (policy >= 0 && plain > SCHED_BATCH && plain != SCHED_IDLE)
		return -EINVAL;
	sim_begin_change(&change, p);
	if (policy < 0)
		plain = p->policy;
	suits = (plain == SCHED_FIFO || plain == SCHED_RR) == (rank != 0);
	if (suits && policy >= 0)
		p->sched_reset_on_fork = policy != plain;
	if (suits)
		__setscheduler(change.rq, p, plain, rank);
	sim_end_change(&change, 0);
	return suits ? 0 : -EINVAL;
}

/* A waiter on a lock of p's lends it prio; NO_BOOST takes that back. */
void sim_boost(struct task_struct *p, int prio)
{
	p->sim.boost = prio;
	rt_mutex_setprio(p, min_t(int, prio, p->normal_prio));
}

/* Even a running task gets only a dequeue and an enqueue. */
void set_user_nice(struct task_struct *p, long nice)
{
	struct sim_change change;

	sim_lift(&change, p);
	p->static_prio = 120 + nice;
	if (!p->rt_priority)
		p->normal_prio = p->static_prio;
	if (!rt_prio(p->prio))
		p->prio = p->normal_prio;
	sim_put_back(&change, 0);
	if (change.queued && (change.running ? p->prio != change.prio :
					       p->prio < change.prio))
		resched_task(change.rq->curr);
	task_rq_unlock(change.rq, &change.flags);
}

/* A move to another control group: all the hooks of a change, and no change. */
void sched_move_task(struct task_struct *p)
{
	struct sim_change change;

	sim_begin_change(&change, p);
	if (change.running)
		p->sched_class->set_curr_task(change.rq);
	sim_put_back(&change, 0);
	task_rq_unlock(change.rq, &change.flags);
}

/* SysRq-N. The caller's own task is spared, since it runs the test. */
void normalize_rt_tasks(void)
{
	struct sim_change change;
	struct task_struct *p;

	local_irq_disable();
	list_for_each_entry(p, &sim_tasks, sim.link) {
		if (p == current || (p->flags & PF_KTHREAD))
			continue;
		p->se.exec_start = 0;
		if (!rt_prio(p->prio))
			continue;
		get_task_struct(p);
		sim_lift(&change, p);
		__setscheduler(change.rq, p, SCHED_NORMAL, 0);
		sim_put_back(&change, 0);
		if (change.queued)
			resched_task(change.rq->curr);
		task_rq_unlock(change.rq, &change.flags);
		put_task_struct(p);
	}
	local_irq_enable();
}

void sim_yield(void)
{
	unsigned long flags;
	struct rq *rq = task_rq_lock(current, &flags);

	current->sched_class->yield_task(rq);
	task_rq_unlock(rq, &flags);
	schedule();
}

unsigned int sim_rr_interval(struct task_struct *p)
{
	unsigned long flags;
	struct rq *rq = task_rq_lock(p, &flags);
	unsigned int ticks = p->sched_class->get_rr_interval(rq, p);

	task_rq_unlock(rq, &flags);
	return ticks;
}
