// SPDX-License-Identifier: GPL-2.0
/* A pass through schedule(): the CPU pulls its chosen task over, and runs it. */

/* After this much urgent work without a break, a CPU's task looks for another. */
#define STF_TAKEN		(500 * STF_US)
#define STF_RESCUE_AGAIN	(4 * STF_MS)

/* Each CPU speaks for itself, and does so whenever it schedules. */
static void stf_note_usable(struct rq *rq)
{
	struct stf_rq *s = &rq->stf;
	u64 since = stf_cpu_of(rq)->urgent_since, bit = stf_bit(cpu_of(rq));
	int was = (stf_all.usable & bit) != 0;
	int taken = since && s->now - since >= STF_TAKEN && (s->chosen || !was);

	if (was == (cpu_active(cpu_of(rq)) && !taken))
		return;
	stf_all.usable ^= bit;
	stf_tell_cpus(rq, STF_GLOBAL_USABLE, NULL, stf_all.usable);
	stf_all.order.news = 1;
	if (s->chosen)
		stf_evict(rq, s->chosen);
}

/* The first task that is to die on from, and may do so on to. */
static struct stf_task *stf_stranded(struct rq *from, struct rq *to)
{
	struct stf_task *t;

	list_for_each_entry(t, &from->stf.dying, link)
		if (stf_port_allowed(stf_task_of(t)) & stf_bit(cpu_of(to)))
			return t;
	return NULL;
}

/* Real-time work has had rq for long. A task that is to die there goes elsewhere. */
static void stf_ask_rescue(struct rq *rq)
{
	struct rq *to = NULL;
	int cpu;

	stf_for_each_cpu(cpu, stf_every_cpu()) {
		struct rq *other = cpu_rq(cpu);

		if (cpu_active(cpu) && !stf_cpu_of(other)->urgent_since &&
		    (!to || to->stf.chosen) && stf_stranded(rq, other))
			to = other;
	}
	if (!to)
		return;
	stf_cpu_of(to)->rescue = rq;
	to->stf.active = 1;
	stf_port_resched(to);
}

/* If a chosen task cannot come yet, whoever has it disturbs this CPU once it can. */
static void stf_pull(struct rq *rq, struct rq *from, int dying,
		     struct rq_flags *flags)
{
	struct stf_task *t;

	stf_port_lock_pair(rq, from, flags);
	stf_lock_all(rq);
	t = dying ? stf_stranded(from, rq) : rq->stf.chosen;
	if (t && (t->rq != from || !stf_global_of(t)->on_rq))
		t = NULL;
	stf_unlock_all();
	if (t)
		stf_port_pull(rq, from, stf_task_of(t));
	stf_port_unlock_pair(rq, from, flags);
}

/* Before the pick, from whichever class. */
void stf_global_balance(struct rq *rq, struct rq_flags *flags)
{
	struct stf_cpu *c = stf_cpu_of(rq);
	struct rq *from, *rescue;
	struct stf_task *t;

	if (!stf_is_global())
		return;
	stf_lock_all(rq);
	stf_bring_to(rq, stf_clock());
	stf_note_usable(rq);
	t = rq->stf.chosen;
	if (stf_all.order.news || (t && t->used >= t->slice_end))
		stf_choose_all();
	t = rq->stf.chosen;
	from = t ? t->rq : rq;
	rescue = c->rescue;
	c->rescue = NULL;
	c->stale = 0;
	stf_unlock_all();
	if (from != rq)
		stf_pull(rq, from, 0, flags);
	if (rescue)
		stf_pull(rq, rescue, 1, flags);
	/* Or the next task would seem to have run during the choice and the pull. */
	if (t || rq->stf.on_cpu)
		stf_port_update_clock(rq);
}

/* The kernel takes a task off a CPU that is being unplugged only once it is picked. */
static struct stf_task *stf_head_here(struct rq *rq)
{
	struct list_head *live = &stf_cpu_of(rq)->live;
	struct stf_task *t = rq->stf.chosen;

	if (!list_empty(&rq->stf.dying))
		return list_first_entry(&rq->stf.dying, struct stf_task, link);
	if (!cpu_active(cpu_of(rq)) && !list_empty(live))
		return list_first_entry(live, struct stf_task, link);
	return t && t->rq == rq && stf_global_of(t)->on_rq ? t : NULL;
}

static struct task_struct *stf_global_pick(struct rq *rq)
{
	struct stf_task *t;

	if (!stf_is_global())
		return stf_pick(rq);
	if (!rq->stf.nr_queued)
		return NULL;
	stf_lock_all(rq);
	t = stf_head_here(rq);
	if (t && (t->state == STF_LIVE || t->used >= t->slice_end) &&
	    stf_reserve_due(rq))
		t = NULL;
	stf_unlock_all();
	return t ? stf_task_of(t) : NULL;
}

static enum stf_turn stf_turn_of(struct rq *rq, struct task_struct *next)
{
	if (next->stf_global.ordered)
		return STF_TURN_CHOSEN;
	if (next == rq->idle)
		return STF_TURN_NONE;
	if (next->sched_class != &fair_sched_class)
		return STF_TURN_URGENT;
	return rq->stf.chosen || stf_head_here(rq) ? STF_TURN_ORDINARY : STF_TURN_NONE;
}

static void stf_tell_running(struct rq *rq)
{
	struct stf_rq *s = &rq->stf;
	struct stf_cpu *c = stf_cpu_of(rq);
	struct stf_task *t = NULL;

	if (s->turn == STF_TURN_CHOSEN)
		t = s->on_cpu;
	else if (s->turn == STF_TURN_URGENT ||
		 (s->turn == STF_TURN_ORDINARY && stf_reserve_due(rq)))
		t = s->chosen;
	if (t == c->told && s->turn == c->told_turn)
		return;
	if (!t && c->told)
		stf_tell_global(rq, STF_GLOBAL_STOPS, c->told);
	else if (t && s->turn == STF_TURN_CHOSEN)
		stf_tell_global(rq, STF_GLOBAL_RUNS, t);
	else if (t)
		stf_tell(rq, s->turn == STF_TURN_URGENT ? STF_EVENT_WAITS_FOR_URGENT :
			 STF_EVENT_WAITS_FOR_ORDINARY, t, NULL);
	c->told = t;
	c->told_turn = s->turn;
}

/* Time has passed since the pick, and may have ended a quantum, a reserve or a period. */
static int stf_pick_is_outdated(struct rq *rq)
{
	struct stf_rq *s = &rq->stf;
	struct stf_task *t = stf_head_here(rq);

	if (s->turn == STF_TURN_ORDINARY)
		return t && !stf_reserve_due(rq);
	return t && t == s->chosen && t == s->on_cpu &&
	       (t->used >= t->slice_end || stf_reserve_due(rq));
}

/* A rescue is asked for again and again, since it may fail or be one of many. */
static void stf_await_taken(struct rq *rq, struct task_struct *next)
{
	struct stf_rq *s = &rq->stf;
	u64 when = stf_cpu_of(rq)->urgent_since + STF_TAKEN;
	int stranded = !list_empty(&s->dying) && next->sched_class != &stf_sched_class;

	if (stranded && s->now >= when) {
		stf_ask_rescue(rq);
		when = s->now + STF_RESCUE_AGAIN;
	}
	if (s->chosen || stranded)
		stf_set_timer(s, when);
}

/* schedule() has picked next, and is about to forget any request to pick again. */
void stf_global_switch(struct rq *rq, struct task_struct *next)
{
	struct stf_rq *s = &rq->stf;
	struct stf_cpu *c = stf_cpu_of(rq);
	struct rq *awaits_prev;

	if (!stf_is_global()) {
		stf_switch(rq, next);
		return;
	}
	stf_lock_all(NULL);
	stf_bring_to(rq, stf_clock());
	s->on_cpu = next->stf.state == STF_OUTSIDE ? NULL : &next->stf;
	if (stf_turn_of(rq, next) != STF_TURN_URGENT)
		c->urgent_since = 0;
	else if (!c->urgent_since)
		c->urgent_since = s->now;
	stf_note_usable(rq);
	if (stf_all.order.news)
		stf_choose_all();
	stf_move_paused();

	s->turn = stf_turn_of(rq, next);
	stf_tell_running(rq);
	awaits_prev = rq->curr->stf_global.seat;
	if (awaits_prev && awaits_prev != rq)
		stf_port_resched(awaits_prev);
	if (c->stale)
		stf_port_resched(rq);
	s->active = stf_census.members || s->nr_queued || s->on_cpu;
	if (!s->active)
		c->urgent_since = 0;
	if (stf_pick_is_outdated(rq))
		stf_set_timer(s, s->now);
	else if (s->chosen || s->nr_queued || s->on_cpu)
		stf_set_timer(s, stf_next_event(s));
	if (c->urgent_since)
		stf_await_taken(rq, next);
	stf_unlock_all();
}
