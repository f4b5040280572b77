// SPDX-License-Identifier: GPL-2.0
/*
 * Which task moves, and where. The best waiting task takes a free CPU, or else
 * that of the weakest chosen task, and so on until none can.
 */

/* How a chosen task fares in a tie. */
enum stf_hold {
	STF_HOLD_SPENT,		/* equals take turns, and its own is over */
	STF_HOLD_NEW,		/* it has not yet run, and counts as waiting */
	STF_HOLD_RUNNING
};

static enum stf_hold stf_hold_of(struct stf_task *t)
{
	if (STF_POLICY_TURNS && stf_quantum_over(t))
		return STF_HOLD_SPENT;
	return t->used_ms == stf_global_of(t)->since_ms ? STF_HOLD_NEW :
							  STF_HOLD_RUNNING;
}

/* Negative if a has the better claim, and 0 for a tie. */
static int stf_compare(const struct stf_task *a, const struct stf_task *b)
{
	if (STF_POLICY_SHARES && a->group_ms != b->group_ms)
		return a->group_ms < b->group_ms ? -1 : 1;
	return a->score < b->score ? -1 : a->score > b->score;
}

/* Of two chosen tasks, is a the first to give up its CPU? */
static int stf_weaker(struct stf_task *a, struct stf_task *b)
{
	int lead = stf_compare(a, b);

	if (lead)
		return lead > 0;
	if (stf_hold_of(a) != stf_hold_of(b))
		return stf_hold_of(a) < stf_hold_of(b);
	return stf_hold_of(a) == STF_HOLD_SPENT ? stf_before(a, b) : stf_before(b, a);
}

/* A task that has just lost its CPU wins no tie, or equals would only change places. */
static int stf_displaces(struct stf_task *t, struct stf_task *chosen)
{
	int lead = stf_compare(t, chosen);

	if (lead)
		return lead < 0;
	if (stf_hold_of(chosen) == STF_HOLD_SPENT)
		return stf_global_of(t)->displaced_in != stf_all.choices;
	return stf_hold_of(chosen) == STF_HOLD_NEW && stf_before(t, chosen);
}

/* The free CPU on which t would run soonest; among equals, the one that has it. */
static struct rq *stf_free_cpu(struct stf_task *t)
{
	u64 set = stf_global_of(t)->allowed & stf_all.usable & ~stf_all.seated;
	struct rq *best = set & stf_bit(cpu_of(t->rq)) ? t->rq : NULL;
	int cpu;

	if (!set || (best && !stf_delay(best)))
		return best;
	stf_for_each_cpu(cpu, set)
		if (!best || stf_delay(cpu_rq(cpu)) < stf_delay(best))
			best = cpu_rq(cpu);
	return best;
}

static struct rq *stf_cpu_for(struct stf_task *t)
{
	struct rq *rq = stf_free_cpu(t);
	int cpu;

	if (rq)
		return rq;
	stf_for_each_cpu(cpu, stf_global_of(t)->allowed & stf_all.seated)
		if (!rq || stf_weaker(stf_chosen_on(cpu), rq->stf.chosen))
			rq = cpu_rq(cpu);
	return rq && stf_displaces(t, rq->stf.chosen) ? rq : NULL;
}

/*
 * The best waiting task that can have a CPU. Where the tree is in the order of
 * S, only those that are bound to some of the CPUs are ever passed over.
 */
static struct stf_task *stf_next_to_seat(struct rq **where)
{
	struct stf_rq *order = &stf_all.order;
	struct rb_node *node = STF_RANKS_ANEW ? rb_first(&order->waiting) : order->first;
	struct stf_task *best = NULL;

	for (; node; node = rb_next(node)) {
		struct stf_task *t = stf_of_node(node);
		struct rq *rq;

		if (best && stf_compare(t, best) >= 0)
			continue;
		rq = stf_cpu_for(t);
		if (rq) {
			best = t;
			*where = rq;
		}
		if (!STF_RANKS_ANEW &&
		    (rq || !(stf_all.usable & ~stf_global_of(t)->allowed)))
			break;
	}
	return best;
}

static void stf_give_cpu(struct rq *rq, struct stf_task *t)
{
	struct stf_task *old = rq->stf.chosen;

	stf_stop_waiting(&stf_all.order, t);
	if (old) {
		if (old->used_ms != stf_global_of(old)->since_ms)
			stf_take_ticket(old);
		stf_global_of(old)->displaced_in = stf_all.choices;
		stf_unseat(old);
		stf_wait_all(old);
	}
	stf_seat(rq, t);
	stf_begin_turn(t);
	stf_tell(rq, old ? STF_EVENT_PREEMPTS : STF_EVENT_CHOSEN, t, old);
}

/* With these lines, a reader of the log knows every S that a choice rests on. */
static int stf_tell_weighed(void)
{
	int cpu;

	stf_for_each_cpu(cpu, stf_all.seated)
		stf_tell_global(cpu_rq(cpu), STF_GLOBAL_WEIGHED, stf_chosen_on(cpu));
	return 1;
}

static void stf_seat_waiting(void)
{
	struct stf_rq *order = &stf_all.order;
	struct stf_task *t;
	struct rq *rq;
	int cpu, told;

	stf_bring_all_to(order->now);
	if (!order->first)
		return;
	stf_all.choices++;
	told = STF_POLICY_SHARES && stf_tell_weighed();
	stf_share_all();
	stf_rank(order);
	stf_for_each_cpu(cpu, stf_all.seated)
		stf_chosen_on(cpu)->score = stf_score(order, stf_chosen_on(cpu));
	while (order->first && (t = stf_next_to_seat(&rq))) {
		if (rq->stf.chosen && !told)
			told = stf_tell_weighed();
		stf_give_cpu(rq, t);
	}
	/* A line for each quantum would flood the log, and tell nothing new. */
	if (order->first && !told && (order->news || STF_POLICY_TURNS))
		stf_tell_weighed();
}

/* A task has become runnable or stopped being so, or a quantum is over. */
static void stf_choose_all(void)
{
	int cpu;

	if (stf_all.order.first)
		stf_seat_waiting();
	stf_for_each_cpu(cpu, stf_all.seated)
		stf_renew_quantum(stf_chosen_on(cpu));
	stf_all.order.news = 0;
}

static int stf_is_paused(struct rq *rq)
{
	return rq->stf.chosen && rq->stf.on_cpu != rq->stf.chosen && stf_delay(rq);
}

/* A chosen task does not wait on one CPU while another could run it at once. */
static void stf_move_paused(void)
{
	int cpu;

	if (!(stf_all.usable & ~stf_all.seated))
		return;
	stf_for_each_cpu(cpu, stf_all.seated) {
		struct stf_task *t = stf_chosen_on(cpu);
		struct rq *to;

		if (!stf_is_paused(cpu_rq(cpu)))
			continue;
		stf_bring_all_to(stf_all.order.now);
		if (stf_all.order.news)
			stf_choose_all();
		to = t == stf_chosen_on(cpu) ? stf_free_cpu(t) : NULL;
		if (!to || stf_delay(to))
			continue;
		stf_unseat(t);
		stf_seat(to, t);
		stf_tell(to, STF_EVENT_ARRIVES, t, NULL);
	}
}
