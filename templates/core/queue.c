// SPDX-License-Identifier: GPL-2.0
/*
 * A CPU's runnable tasks. Each is in one of three places: it is the chosen one,
 * it waits in a red-black tree ordered by S, or it is on the list of the dying.
 * S changes only while a task has the CPU, so the waiting keep their order.
 */

static inline struct stf_task *stf_of_node(struct rb_node *node)
{
	return rb_entry(node, struct stf_task, node);
}

/* The least S; then the earlier deadline; then the earlier call. */
static inline int stf_before(const struct stf_task *a, const struct stf_task *b)
{
	s64 later;

	if (a->score != b->score)
		return a->score < b->score;
	later = a->called_ms + stf_deadline_ms(a) -
		(b->called_ms + stf_deadline_ms(b));
	return later ? later < 0 : (int)(a->call - b->call) < 0;
}

static void stf_wait(struct stf_rq *s, struct stf_task *t)
{
	struct rb_node **link = &s->waiting.rb_node, *parent = NULL;
	int first = 1;

	t->score = stf_score(t);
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

static void stf_stop_waiting(struct stf_rq *s, struct stf_task *t)
{
	if (s->first == &t->node)
		s->first = rb_next(&t->node);
	rb_erase(&t->node, &s->waiting);
}

static void stf_unqueue(struct stf_rq *s, struct stf_task *t)
{
	if (t->state == STF_DYING)
		list_del(&t->dying);
	else if (s->chosen == t)
		s->chosen = NULL;
	else
		stf_stop_waiting(s, t);
}

/* The live task that would run if STF had the CPU and nothing changed. */
static struct stf_task *stf_head(struct stf_rq *s)
{
	if (s->chosen)
		return s->chosen;
	return s->first ? stf_of_node(s->first) : NULL;
}

/* Does a waiting task beat the chosen one? The chosen one wins a tie. */
static int stf_outranked(struct stf_rq *s)
{
	return s->first && stf_of_node(s->first)->score < stf_score(s->chosen);
}
