// SPDX-License-Identifier: GPL-2.0
/* How a task enters the order, takes and leaves a seat, and leaves the order. */

static void stf_wait_all(struct stf_task *t)
{
	stf_global_of(t)->since_ms = t->used_ms;
	stf_wait(&stf_all.order, t);
}

static void stf_seat(struct rq *rq, struct stf_task *t)
{
	rq->stf.chosen = t;
	stf_global_of(t)->seat = rq;
	stf_all.seated |= stf_bit(cpu_of(rq));
	stf_port_resched(rq);
}

static void stf_unseat(struct stf_task *t)
{
	struct rq *rq = stf_global_of(t)->seat;
	struct stf_cpu *c = stf_cpu_of(rq);

	rq->stf.chosen = NULL;
	stf_global_of(t)->seat = NULL;
	stf_all.seated &= ~stf_bit(cpu_of(rq));
	if (c->told_turn != STF_TURN_CHOSEN)
		c->told = NULL;
	stf_port_resched(rq);
}

/* t may no longer use the CPU that it is chosen for. rq is up to date. */
static void stf_evict(struct rq *rq, struct stf_task *t)
{
	stf_charge_group(t);
	stf_unseat(t);
	stf_wait_all(t);
	stf_tell_global(rq, STF_GLOBAL_UNSEATED, t);
	stf_all.order.news = 1;
}

/* The kernel changes an affinity only while the task is dequeued. */
static void stf_note_affinity(struct rq *rq, struct stf_task *t)
{
	struct stf_global_task *g = stf_global_of(t);
	u64 allowed = stf_port_allowed(stf_task_of(t)) & stf_every_cpu();

	if (allowed == g->allowed)
		return;
	g->allowed = allowed;
	stf_tell_cpus(rq, STF_GLOBAL_ALLOWED, t, allowed);
	stf_all.order.news = 1;
	if (g->seat && !(allowed & stf_bit(cpu_of(g->seat))))
		stf_evict(rq, t);
}

static void stf_enter(struct stf_task *t)
{
	stf_global_of(t)->ordered = 1;
	stf_wait_all(t);
	stf_all.order.news = 1;
}

/* The line that tells why also ends the task's turn on its CPU. */
static void stf_withdraw(struct stf_task *t)
{
	struct stf_global_task *g = stf_global_of(t);

	t->held = g->seat != NULL;
	if (g->seat) {
		stf_charge_group(t);
		stf_unseat(t);
	} else {
		stf_stop_waiting(&stf_all.order, t);
	}
	stf_share_drop(t);
	t->held = 0;
	g->ordered = 0;
	if (stf_cpu_of(t->rq)->told == t)
		stf_cpu_of(t->rq)->told = NULL;
	stf_all.order.news = 1;
}

/*
 * The code for one CPU may have charged t, or ended it. A task that is no longer
 * chosen runs on until its CPU gets to schedule().
 */
static void stf_follow(struct rq *rq, struct stf_task *t)
{
	struct stf_global_task *g = stf_global_of(t);

	stf_all.order.news |= rq->stf.news;
	rq->stf.news = 0;
	if (!g->ordered)
		return;
	if (t->state != STF_LIVE) {
		stf_withdraw(t);
		if (g->on_rq)
			list_move_tail(&t->link, &t->rq->stf.dying);
	} else if (!g->seat && g->since_ms != t->used_ms) {
		stf_stop_waiting(&stf_all.order, t);
		stf_wait_all(t);
		stf_tell(rq, STF_EVENT_RERANKED, t, NULL);
	}
}

/* The clock was read under the global lock, so no CPU's time is later. */
static void stf_bring_to(struct rq *rq, u64 now)
{
	struct stf_task *t = rq->stf.on_cpu;

	stf_all.order.now = now;
	if (!stf_charge(&rq->stf, now))
		return;
	stf_review(rq, t);
	stf_follow(rq, t);
}

static void stf_bring_all_to(u64 now)
{
	int cpu;

	for (cpu = 0; cpu < nr_cpu_ids; cpu++)
		if (cpu_rq(cpu)->stf.now != now)
			stf_bring_to(cpu_rq(cpu), now);
}
