// SPDX-License-Identifier: GPL-2.0
/* Real time: one list in order of priority. No throttling, and no balancing. */

static void init_rt_rq(struct rt_rq *rt, struct rq *rq)
{
	INIT_LIST_HEAD(&rt->sim_queue);
}

static void sim_rt_enqueue(struct rq *rq, struct task_struct *p, int flags)
{
	int behind = flags & ENQUEUE_HEAD ? p->prio : p->prio + 1;
	struct task_struct *other;

	list_for_each_entry(other, &rq->rt.sim_queue, rt.run_list)
		if (other->prio >= behind)
			break;
	list_add_tail(&p->rt.run_list, &other->rt.run_list);
}

static void sim_rt_dequeue(struct rq *rq, struct task_struct *p, int flags)
{
	list_del(&p->rt.run_list);
}

static void sim_rt_preempt(struct rq *rq, struct task_struct *p, int flags)
{
	if (p->prio < rq->curr->prio)
		resched_task(rq->curr);
}

/* As in Linux, a running task that becomes real-time just goes on running. */
static void sim_rt_switched(struct rq *rq, struct task_struct *p, int running)
{
	if (!running)
		sim_rt_preempt(rq, p, 0);
}

static struct task_struct *sim_rt_pick(struct rq *rq)
{
	return sim_plain_pick(rq, &rq->rt.sim_queue);
}

static const struct sched_class rt_sched_class = {
	.next = &fair_sched_class,
	.enqueue_task		= sim_rt_enqueue,
	.dequeue_task		= sim_rt_dequeue,
	.check_preempt_curr	= sim_rt_preempt,
	.pick_next_task		= sim_rt_pick,
	.task_tick		= sim_plain_tick,
	SIM_PLAIN_HOOKS,
	.switched_to		= sim_rt_switched,
};
