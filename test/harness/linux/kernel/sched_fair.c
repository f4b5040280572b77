// SPDX-License-Identifier: GPL-2.0
/*
 * In place of CFS, ordinary tasks take turns of one tick. The hooks named
 * sim_plain_* serve the other stand-in classes too.
 */

static void sim_plain_start(struct rq *rq)
{
	rq->curr->se.exec_start = rq->clock_task;
}

static void sim_plain_put(struct rq *rq, struct task_struct *p)
{
	if (p == rq->curr && p->se.exec_start)
		p->se.sum_exec_runtime += rq->clock_task - p->se.exec_start;
	p->se.exec_start = rq->clock_task;
}

static void sim_plain_tick(struct rq *rq, struct task_struct *p, int queued)
{
	sim_plain_put(rq, p);
}

static struct task_struct *sim_plain_pick(struct rq *rq, struct list_head *queue)
{
	struct task_struct *p;

	if (list_empty(queue))
		return NULL;
	p = list_first_entry(queue, struct task_struct, rt.run_list);
	p->se.exec_start = rq->clock_task;
	return p;
}

static void sim_plain_nothing(struct rq *rq, struct task_struct *p, int flags)
{
}

static void sim_plain_yield(struct rq *rq)
{
}

static void sim_plain_switched(struct rq *rq, struct task_struct *p, int running)
{
	if (running)
		resched_task(p);
	else
		check_preempt_curr(rq, p, 0);
}

static void sim_plain_prio(struct rq *rq, struct task_struct *p, int oldprio,
			   int running)
{
	if (!running || p->prio > oldprio)
		sim_plain_switched(rq, p, running);
}

#ifdef CONFIG_SMP
static int sim_plain_select(struct rq *rq, struct task_struct *p, int sd_flag,
			    int flags)
{
	return task_cpu(p);
}
#define SIM_PLAIN_SELECT .select_task_rq = sim_plain_select,
#else
#define SIM_PLAIN_SELECT
#endif

#define SIM_PLAIN_HOOKS					\
	SIM_PLAIN_SELECT				\
	.yield_task	= sim_plain_yield,		\
	.put_prev_task	= sim_plain_put,		\
	.set_curr_task	= sim_plain_start,		\
	.switched_to	= sim_plain_switched,		\
	.prio_changed	= sim_plain_prio

static struct task_struct *sim_idle_pick(struct rq *rq)
{
	return rq->idle;
}

static const struct sched_class idle_sched_class = {
	.pick_next_task		= sim_idle_pick,
	.task_tick		= sim_plain_nothing,
	SIM_PLAIN_HOOKS
};

static void sim_fair_enqueue(struct rq *rq, struct task_struct *p, int flags)
{
	list_add_tail(&p->rt.run_list, &rq->cfs.sim_queue);
	rq->cfs.nr_running++;
}

static void sim_fair_dequeue(struct rq *rq, struct task_struct *p, int flags)
{
	list_del(&p->rt.run_list);
	rq->cfs.nr_running--;
}

static struct task_struct *sim_fair_pick(struct rq *rq)
{
	return sim_plain_pick(rq, &rq->cfs.sim_queue);
}

static void sim_fair_tick(struct rq *rq, struct task_struct *p, int queued)
{
	sim_plain_put(rq, p);
	if (rq->cfs.nr_running < 2)
		return;
	sim_fair_dequeue(rq, p, 0);
	sim_fair_enqueue(rq, p, 0);
	resched_task(p);
}

static const struct sched_class fair_sched_class = {
	.next			= &idle_sched_class,
	.enqueue_task		= sim_fair_enqueue,
	.dequeue_task		= sim_fair_dequeue,
	.check_preempt_curr	= sim_plain_nothing,
	.pick_next_task		= sim_fair_pick,
	.task_tick		= sim_fair_tick,
	SIM_PLAIN_HOOKS
};
