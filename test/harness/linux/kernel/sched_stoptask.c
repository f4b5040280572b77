// SPDX-License-Identifier: GPL-2.0
/* The class above all others, with one task on each CPU. */

static struct task_struct *sim_stop_pick(struct rq *rq)
{
	return rq->stop && rq->stop->se.on_rq ? rq->stop : NULL;
}

static const struct sched_class stop_sched_class = {
	.next			= &rt_sched_class,
	.enqueue_task		= sim_plain_nothing,
	.dequeue_task		= sim_plain_nothing,
	.check_preempt_curr	= sim_plain_nothing,
	.pick_next_task		= sim_stop_pick,
	.task_tick		= sim_plain_nothing,
	SIM_PLAIN_HOOKS
};

/* p has never been queued. */
void sched_set_stop_task(int cpu, struct task_struct *p)
{
	cpu_rq(cpu)->stop = p;
	p->sched_class = &stop_sched_class;
	p->prio = 0;
}

static int sim_outranks(const struct sched_class *a, const struct sched_class *b)
{
	while (a && a->next != b)
		a = a->next;
	return a != NULL;
}
