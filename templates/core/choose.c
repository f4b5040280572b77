// SPDX-License-Identifier: GPL-2.0
/*
 * Who runs next, and when to ask again. Everything here but the timer's
 * callback runs inside schedule(), under the runqueue lock.
 */

/*
 * Quanta end on whole milliseconds of the task's CPU time, so a late timer
 * shortens the next quantum and the lateness does not add up.
 */
static inline void stf_renew_quantum(struct stf_task *t)
{
	while (stf_quantum_over(t))
		t->slice_end += stf_ms_to_ns(stf_quantum_ms);
}

static inline void stf_begin_turn(struct stf_task *t)
{
	stf_share_begin(t);
	/* Without a budget, a task may run on after used_ms has stopped. */
	if (STF_POLICY_BUDGETED)
		t->slice_end = stf_ms_to_ns((u64)t->used_ms + stf_quantum_ms);
	else
		t->slice_end = t->next_ms - STF_HALF_MS + stf_ms_to_ns(stf_quantum_ms);
}

static void stf_keep_chosen(struct rq *rq)
{
	struct stf_rq *s = &rq->stf;
	struct stf_task *t = s->chosen;

	stf_renew_quantum(t);
	/* A line for each quantum would flood the log, and tell nothing new. */
	if (s->news) {
		stf_tell(rq, STF_EVENT_KEEPS, t, NULL);
		s->told = STF_TURN_CHOSEN;
	}
}

static void stf_choose_first(struct rq *rq)
{
	struct stf_rq *s = &rq->stf;
	struct stf_task *old = s->chosen, *t = stf_of_node(s->first);

	stf_stop_waiting(s, t);
	if (old) {
		stf_take_ticket(old);
		stf_wait(s, old);
	}
	s->chosen = t;
	stf_begin_turn(t);
	stf_tell(rq, old ? STF_EVENT_PREEMPTS : STF_EVENT_CHOSEN, t, old);
	s->told = STF_TURN_CHOSEN;
}

static struct stf_task *stf_choose(struct rq *rq)
{
	struct stf_rq *s = &rq->stf;
	struct stf_task *t = s->chosen;

	if (t && !s->news && t->used < t->slice_end)
		return t;
	stf_rank(s);
	if (t && !stf_outranked(s))
		stf_keep_chosen(rq);
	else
		stf_choose_first(rq);
	s->news = 0;
	return s->chosen;
}

/* NULL only if nothing is queued or an ordinary task is there to run instead. */
static struct task_struct *stf_pick(struct rq *rq)
{
	struct stf_rq *s = &rq->stf;
	struct stf_task *t;

	if (!s->nr_queued)
		return NULL;
	stf_update_once(rq);
	if (unlikely(!list_empty(&s->dying))) {
		t = list_first_entry(&s->dying, struct stf_task, link);
		if (t->used >= t->slice_end && stf_reserve_due(rq))
			return NULL;
		return stf_task_of(t);
	}
	return stf_reserve_due(rq) ? NULL : stf_task_of(stf_choose(rq));
}

static void stf_tell_turn(struct rq *rq)
{
	struct stf_rq *s = &rq->stf;
	struct stf_task *t = stf_head(s);

	s->told = t ? s->turn : STF_TURN_NONE;
	if (s->told == STF_TURN_CHOSEN)
		stf_tell(rq, STF_EVENT_RESUMES, t, NULL);
	else if (s->told == STF_TURN_ORDINARY)
		stf_tell(rq, STF_EVENT_WAITS_FOR_ORDINARY, t, NULL);
	else if (s->told == STF_TURN_URGENT)
		stf_tell(rq, STF_EVENT_WAITS_FOR_URGENT, t, NULL);
}

/* When the passing of time alone can next change who should run; 0 for never. */
static u64 stf_next_event(struct stf_rq *s)
{
	struct stf_task *t = s->on_cpu;
	u64 reserve = stf_reserve(), limit = 0, when = 0;

	if (s->reserve_used >= reserve)
		when = s->period_end;
	else if (s->turn == STF_TURN_ORDINARY)
		when = s->now + (reserve - s->reserve_used);
	if (!t)
		return when;

	if (t->state == STF_DYING) {
		limit = t->slice_end;
	} else {
		if (STF_POLICY_WATCHED)
			limit = t->next_ms + STF_HALF_MS;
		else if (STF_POLICY_CPU_LIMIT)
			limit = t->limit;
		else
			limit = stf_ms_to_ns(STF_POLICY_NEVER);
		if (t == s->chosen && t->slice_end < limit)
			limit = t->slice_end;
	}
	if (limit <= t->used)
		return when;
	limit = s->now + (limit - t->used);
	return when && when < limit ? when : limit;
}

/*
 * Programming a timer costs more than a switch. A timer that is already set to
 * fire sooner is left alone: firing early only makes schedule() look again.
 */
static inline void stf_set_timer(struct stf_rq *s, u64 when)
{
	if (!when || (s->armed && s->armed <= when))
		return;
	s->armed = max_t(u64, when, s->now + STF_SOON);
	stf_port_arm(&s->timer, s->armed);
}

/*
 * schedule() has picked next, from whichever class. Charging follows the CPU
 * and not the class, so a task pays for its time under a priority boost too,
 * and real-time tasks do not use up the reserve.
 */
void stf_switch(struct rq *rq, struct task_struct *next)
{
	struct stf_rq *s = &rq->stf;
	struct stf_task *t = &next->stf;

	stf_update_once(rq);
	s->fresh = 0;
	s->on_cpu = t->state == STF_OUTSIDE ? NULL : t;
	s->active = s->nr_queued || s->on_cpu;
	if (t == s->chosen)
		s->turn = STF_TURN_CHOSEN;
	else if (!s->nr_queued)
		s->turn = STF_TURN_NONE;
	else if (next->sched_class == &fair_sched_class)
		s->turn = STF_TURN_ORDINARY;
	else
		s->turn = STF_TURN_URGENT;
	if (s->turn != s->told)
		stf_tell_turn(rq);
	if (s->active)
		stf_set_timer(s, stf_next_event(s));
}

static enum hrtimer_restart stf_rq_timer(struct hrtimer *timer)
{
	struct rq *rq = container_of(timer, struct rq, stf.timer);
	struct stf_port_flags flags;

	stf_port_lock_rq(rq, &flags);
	rq->stf.armed = 0;
	if (rq->stf.active) {
		stf_update(rq);
		stf_port_resched(rq);
	}
	stf_port_unlock_rq(rq, &flags);
	/* stf_switch() sets it again, perhaps before this returns. */
	return HRTIMER_NORESTART;
}

static void stf_init_timer(struct hrtimer *timer,
			   enum hrtimer_restart (*callback)(struct hrtimer *))
{
	hrtimer_init(timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	timer->function = callback;
}

/* The runqueue is zeroed static memory. */
void stf_init_rq(struct rq *rq)
{
	INIT_LIST_HEAD(&rq->stf.dying);
	stf_init_timer(&rq->stf.timer, stf_rq_timer);
	if (!stf_log.timer.function)
		stf_init_timer(&stf_log.timer, stf_log_timer);
}
