// SPDX-License-Identifier: GPL-2.0
/*
 * What the scheduling class's hooks do, besides stf_pick(). All run under the
 * runqueue lock, perhaps on another CPU than the runqueue's.
 */

static void stf_enqueue(struct rq *rq, struct task_struct *p)
{
	struct stf_rq *s = &rq->stf;
	struct stf_task *t = &p->stf;
	int moved = t->rq != rq;

	stf_update(rq);
	t->rq = rq;
	t->queued = 1;
	s->nr_queued++;
	s->active = 1;
	s->claimed = 0;
	if (unlikely(t->state == STF_DYING)) {
		list_add_tail(&t->link, &s->dying);
		return;
	}
	if (moved || !t->runnable) {
		stf_share_drop(t);
		stf_take_ticket(t);
	}
	/* nice and its like dequeue a task only to put it straight back. */
	if (t->held && !moved && !s->chosen)
		s->chosen = t;
	else
		stf_wait(s, t);
	if (moved || !t->runnable) {
		stf_tell(rq, t->runnable ? STF_EVENT_ARRIVES : STF_EVENT_WAKES,
			 t, NULL);
		t->runnable = 1;
		s->news = 1;
	}
}

static void stf_step_out(struct rq *rq, struct stf_task *t,
			 enum stf_event event)
{
	if (t->held) {
		rq->stf.told = STF_TURN_NONE;
		stf_share_charge(&rq->stf, t);
	}
	stf_share_drop(t);
	t->held = 0;
	t->runnable = 0;
	rq->stf.news = 1;
	stf_tell(rq, event, t, NULL);
}

static void stf_dequeue(struct rq *rq, struct task_struct *p, int sleeps)
{
	struct stf_rq *s = &rq->stf;
	struct stf_task *t = &p->stf;

	/* Only schedule() puts a task to sleep. */
	if (sleeps)
		stf_update_once(rq);
	else
		stf_update(rq);
	t->held = s->chosen == t;
	stf_unqueue(s, t);
	t->queued = 0;
	s->nr_queued--;
	if (sleeps && t->state == STF_LIVE)
		stf_step_out(rq, t, STF_EVENT_SLEEPS);
}

/*
 * An STF task has become runnable while another is on the CPU. If the chosen
 * one still wins, that is settled here and spares a pass through schedule().
 */
static void stf_check_preempt(struct rq *rq)
{
	struct stf_rq *s = &rq->stf;

	if (STF_RANKS_ANEW || s->chosen != &rq->curr->stf ||
	    !list_empty(&s->dying) || stf_quantum_over(s->chosen) ||
	    stf_outranked(s)) {
		stf_port_resched(rq);
	} else if (s->news) {
		stf_keep_chosen(rq);
		s->news = 0;
	}
}

/*
 * An ordinary task has become runnable. With the reserve used up, the timer is
 * already set for the next period.
 */
void stf_ordinary_woke(struct rq *rq)
{
	if (rq->stf.turn == STF_TURN_ORDINARY)
		return;
	stf_update(rq);
	if (stf_reserve_due(rq))
		stf_port_resched(rq);
}

/*
 * The kernel is giving p a class to suit prio, which a priority boost may have
 * raised. Returns whether that class is ours. p is not queued.
 */
int stf_wants_class(struct task_struct *p, int prio)
{
	struct stf_task *t = &p->stf;
	struct rq *rq = task_rq(p);

	if (!rt_prio(prio))
		return p->policy == SCHED_STF;
	if (p->policy == SCHED_STF) {
		stf_update(rq);
		if (t->state == STF_LIVE)
			stf_step_out(rq, t, STF_EVENT_BOOSTED);
	} else if (p == rq->curr && rq->stf.turn == STF_TURN_ORDINARY) {
		/* From here on its time must not count against the reserve. */
		stf_port_resched(rq);
	}
	return 0;
}
