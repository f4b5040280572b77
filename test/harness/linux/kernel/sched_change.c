// SPDX-License-Identifier: GPL-2.0
/*
 * The hooks around a change of class or priority. set_curr_task comes before
 * the enqueue, and a task that is not queued is told of no change.
 */

struct sim_change {
	struct task_struct *task;
	const struct sched_class *class;
	struct rq *rq;
	unsigned long flags;
	int queued, running, prio;
};

static const struct sched_class *sim_class_for(int prio)
{
	return rt_prio(prio) ? &rt_sched_class : &fair_sched_class;
}

/* Locks p's runqueue, and takes p out of it. */
static void sim_lift(struct sim_change *c, struct task_struct *p)
{
	c->rq = task_rq_lock(p, &c->flags);
	c->task = p;
	c->class = p->sched_class;
	c->prio = p->prio;
	c->queued = p->se.on_rq;
	c->running = p == c->rq->curr;
	if (c->queued)
		sim_dequeue(c->rq, p, 0);
}

static void sim_put_back(struct sim_change *c, int flags)
{
	if (c->queued)
		sim_enqueue(c->rq, c->task, flags);
}

static void sim_begin_change(struct sim_change *c, struct task_struct *p)
{
	sim_lift(c, p);
	if (c->running)
		c->class->put_prev_task(c->rq, p);
}

static void sim_end_change(struct sim_change *c, int flags)
{
	const struct sched_class *class = c->task->sched_class;

	if (c->running)
		class->set_curr_task(c->rq);
	sim_put_back(c, flags);
	if (c->queued && class == c->class)
		class->prio_changed(c->rq, c->task, c->prio, c->running);
	else if (c->queued)
		class->switched_to(c->rq, c->task, c->running);
	task_rq_unlock(c->rq, &c->flags);
}
