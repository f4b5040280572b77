// SPDX-License-Identifier: GPL-2.0
/*
 * Equal shares for groups, and within each for its tasks.
 *
 * A group's clock runs while one of its tasks is chosen and has the CPU, and so
 * does that task's own. The least clocks run. A group is nothing but its
 * runnable tasks, and each holds a copy of its clock, so nothing is allocated.
 * Clocks move in whole milliseconds, by amounts that the log shows.
 */

#define stf_for_each_waiting(node, s) \
	for (node = rb_first(&(s)->waiting); node; node = rb_next(node))

#if STF_POLICY_SHARES

static inline int stf_same_group(const struct stf_task *a,
				 const struct stf_task *b)
{
	return a->params.arg[STF_POLICY_GROUP] == b->params.arg[STF_POLICY_GROUP];
}

/* used_ms would stop after 24 days, and the task would then keep the CPU. */
static s64 stf_share_used(const struct stf_task *t)
{
	return STF_POLICY_BUDGETED ? t->used_ms : stf_ns_to_ms(t->next_ms);
}

static void stf_share_begin(struct stf_task *t)
{
	t->shared_ms = stf_share_used(t);
}

/* t is the chosen task, or was when it was dequeued. */
static void stf_share_charge(struct stf_rq *s, struct stf_task *t)
{
	s64 ms = stf_share_used(t) - t->shared_ms;
	struct rb_node *node;

	if (!ms)
		return;
	t->shared_ms += ms;
	t->own_ms += ms;
	t->group_ms += ms;
	stf_for_each_waiting(node, s) {
		struct stf_task *other = stf_of_node(node);

		if (other->placed && stf_same_group(other, t))
			other->group_ms += ms;
	}
}

/* t is no longer runnable here. Only a task that was chosen can be in debt. */
static void stf_share_drop(struct stf_task *t)
{
	if (t->placed && !t->held)
		t->group_ms = t->own_ms = 0;
	t->placed = 0;
}

/* A sleeper gets no credit, and keeps at most a quantum of its debt. */
static s64 stf_share_level(s64 clock, s64 least)
{
	return min_t(s64, max_t(s64, clock, least), least + stf_quantum_ms);
}

/* Of the placed tasks: those with the least group's clock, and own clock. */
struct stf_least {
	struct stf_task *any, *mate;
};

static void stf_share_meet(struct stf_least *least, struct stf_task *t,
			   struct stf_task *other)
{
	if (!other->placed)
		return;
	if (!least->any || other->group_ms < least->any->group_ms)
		least->any = other;
	if (stf_same_group(other, t) &&
	    (!least->mate || other->own_ms < least->mate->own_ms))
		least->mate = other;
}

/* Places t, and every other newcomer to its group. */
static void stf_share_place(struct stf_rq *s, struct stf_task *t)
{
	struct stf_least least = { NULL, NULL };
	struct rb_node *node;

	if (s->chosen)
		stf_share_meet(&least, t, s->chosen);
	stf_for_each_waiting(node, s)
		stf_share_meet(&least, t, stf_of_node(node));
	if (!least.mate && least.any)
		t->group_ms = stf_share_level(t->group_ms, least.any->group_ms);
	if (!least.mate)
		least.mate = t;
	stf_for_each_waiting(node, s) {
		struct stf_task *new = stf_of_node(node);

		if (new->placed || !stf_same_group(new, t))
			continue;
		new->group_ms = least.mate->group_ms;
		new->own_ms = stf_share_level(new->own_ms, least.mate->own_ms);
		new->placed = 1;
	}
}

/* Before a choice: brings the clocks up to date, and the newcomers' into step. */
static void stf_share_out(struct stf_rq *s)
{
	struct rb_node *node;

	if (s->chosen)
		stf_share_charge(s, s->chosen);
	stf_for_each_waiting(node, s)
		if (!stf_of_node(node)->placed)
			stf_share_place(s, stf_of_node(node));
}

#else

static inline void stf_share_begin(struct stf_task *t) { }
static inline void stf_share_charge(struct stf_rq *s, struct stf_task *t) { }
static inline void stf_share_drop(struct stf_task *t) { }
static inline void stf_share_out(struct stf_rq *s) { }

#endif
