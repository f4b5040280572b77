// SPDX-License-Identifier: GPL-2.0
/*
 * A CPU's runnable tasks. Each is in one of three places: it is the chosen one,
 * it waits in a red-black tree ordered by S, or it is on the list of the dying.
 * If S changes only while a task has the CPU, the waiting keep their order.
 * Otherwise the tree has only the order of ties, and each choice begins with a
 * pass over it.
 */

/*
 * The least S; then the earlier deadline; then the earlier call. Among equals
 * that take turns, the one that has waited longest.
 */
static inline int stf_before(const struct stf_task *a, const struct stf_task *b)
{
	s64 later;

	if (!STF_RANKS_ANEW && a->score != b->score)
		return a->score < b->score;
	later = a->called_ms + stf_policy_deadline(a->params.arg) -
		(b->called_ms + stf_policy_deadline(b->params.arg));
	if (later && !STF_POLICY_TURNS)
		return later < 0;
	return (int)(a->call - b->call) < 0;
}

static void stf_wait(struct stf_rq *s, struct stf_task *t)
{
	struct rb_node **link = &s->waiting.rb_node, *parent = NULL;
	int first = 1;

	while (*link) {
		parent = *link;
		if (stf_before(t, stf_of_node(parent))) {
			link = &parent->rb_left;
		} else {
			link = &parent->rb_right;
			first = 0;
		}
	}
	if (first)
		s->first = &t->node;
	rb_link_node(&t->node, parent, link);
	rb_insert_color(&t->node, &s->waiting);
}

static __always_inline void stf_stop_waiting(struct stf_rq *s, struct stf_task *t)
{
	if (s->waiting.rb_node == &t->node && !t->node.rb_left && !t->node.rb_right) {
		s->waiting.rb_node = s->first = NULL;
		return;
	}
	if (!STF_RANKS_ANEW && s->first == &t->node)
		s->first = rb_next(&t->node);
	rb_erase(&t->node, &s->waiting);
	if (STF_RANKS_ANEW)
		s->first = rb_first(&s->waiting);
}

static void stf_unqueue(struct stf_rq *s, struct stf_task *t)
{
	if (t->state == STF_DYING) {
		list_del(&t->link);
	} else if (s->chosen == t) {
		stf_share_charge(s, t);
		s->chosen = NULL;
	} else {
		stf_stop_waiting(s, t);
	}
}

/* The live task that would run if STF had the CPU and nothing changed. */
static struct stf_task *stf_head(struct stf_rq *s)
{
	if (s->chosen)
		return s->chosen;
	return s->first ? stf_of_node(s->first) : NULL;
}

/* Points s->first at the best of the waiting, as their scores are now. */
static inline void stf_rank(struct stf_rq *s)
{
	struct stf_task *best = NULL;
	struct rb_node *node;
	s64 now_ms;

	if (!STF_RANKS_ANEW)
		return;
	stf_share_out(s);
	now_ms = stf_now_ms(s);
	stf_for_each_waiting(node, s) {
		struct stf_task *t = stf_of_node(node);

		t->score = stf_score_at(t, now_ms);
		if (!best || (STF_POLICY_SHARES && t->group_ms != best->group_ms ?
			      t->group_ms < best->group_ms : t->score < best->score))
			best = t;
	}
	s->first = best ? &best->node : NULL;
}

/*
 * Where a second look at the same S could choose otherwise, a quantum is over
 * as soon as the log shows it so, which is to the nearest millisecond.
 */
static inline int stf_quantum_over(const struct stf_task *t)
{
	u64 early = STF_RANKS_ANEW || STF_POLICY_TURNS ? STF_HALF_MS : 0;

	return t->used + early >= t->slice_end;
}

/* Does a waiting task beat the chosen one? That wins a tie, until its turn ends. */
static int stf_outranked(struct stf_rq *s)
{
	struct stf_task *t = s->chosen, *best;

	if (!s->first)
		return 0;
	best = stf_of_node(s->first);
	if (STF_POLICY_SHARES && best->group_ms != t->group_ms)
		return best->group_ms < t->group_ms;
	if (STF_POLICY_TURNS && stf_quantum_over(t))
		return best->score <= stf_score(s, t);
	return best->score < stf_score(s, t);
}
