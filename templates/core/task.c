// SPDX-License-Identifier: GPL-2.0
/*
 * A task's times, and what the policy makes of them.
 *
 * CPU time is summed in nanoseconds, but the policy sees it to the nearest
 * millisecond, the unit of T. Were S finer, microseconds of interrupt latency
 * would settle every tie in place of the tie rules.
 */

#define STF_US		1000U
#define STF_MS		1000000U
#define STF_HALF_MS	(STF_MS / 2)

/* Otherwise S changes only with used_ms, and .score is always up to date. */
#define STF_RANKS_ANEW	(STF_POLICY_MOVES || STF_POLICY_SHARES)

static inline u64 stf_clock(void)
{
	return ktime_to_ns(ktime_get());
}

static inline u64 stf_ms_to_ns(u64 ms)
{
	return ms * STF_MS;
}

/* i386 has no 64-bit "/": the kernel does not link libgcc. */
static inline u64 stf_ns_to_ms(u64 ns)
{
	do_div(ns, STF_MS);
	return ns;
}

static inline struct task_struct *stf_task_of(struct stf_task *t)
{
	return container_of(t, struct task_struct, stf);
}

static inline struct stf_task *stf_of_node(struct rb_node *node)
{
	return rb_entry(node, struct stf_task, node);
}

/* Inlined, so that only the fields which the policy reads are worked out. */
static __always_inline void stf_describe(const struct stf_task *t, s64 elapsed_ms,
					 struct stf_policy_task *view)
{
	stf_policy_declare(view, t->params.arg, t->called_ms);
	stf_policy_use(view, t->used_ms);
	view->elapsed = elapsed_ms;
}

/* The clock that scores read. It ticks for all tasks at once. */
static inline s64 stf_now_ms(const struct stf_rq *s)
{
	return stf_ns_to_ms(s->now + STF_HALF_MS);
}

/* S, with the sign that makes the best the least. */
static s64 stf_score_at(const struct stf_task *t, s64 now_ms)
{
	struct stf_policy_task view;

	if (STF_POLICY_SHARES && !STF_POLICY_SCORED)
		return t->own_ms;
	stf_describe(t, now_ms - t->called_ms, &view);
	return STF_POLICY_SIGN * stf_policy_score(&view);
}

static inline s64 stf_score(const struct stf_rq *s, const struct stf_task *t)
{
	if (!STF_RANKS_ANEW)
		return t->score;
	return stf_score_at(t, STF_POLICY_MOVES ? stf_now_ms(s) : 0);
}

/* An end counts whole milliseconds from the call itself, so it is never early. */
static enum stf_verdict stf_verdict(const struct stf_task *t, u64 now)
{
	struct stf_policy_task view;

	stf_describe(t, stf_ns_to_ms(now - t->called), &view);
	return stf_policy_verdict(&view);
}

/* When the task ends if it runs no more. */
static inline u64 stf_time_limit(const struct stf_task *t, u64 now)
{
	struct stf_policy_task view;

	stf_describe(t, stf_ns_to_ms(now - t->called), &view);
	return t->called + stf_ms_to_ns(stf_policy_time_limit(&view));
}

/* For a task that has just joined. */
static inline u64 stf_cpu_limit(const struct stf_task *t)
{
	struct stf_policy_task view;

	stf_describe(t, 0, &view);
	return stf_ms_to_ns(stf_policy_cpu_limit(&view));
}

/* Brings used_ms up to date. Under a budget it stops at T. */
static void stf_round_used(struct stf_task *t)
{
	u64 ms = stf_ns_to_ms(t->used + STF_HALF_MS);

	t->next_ms = stf_ms_to_ns(ms) + STF_HALF_MS;
	t->used_ms = min_t(u64, ms, stf_policy_most_used(t->params.arg));
	if (!STF_RANKS_ANEW)
		t->score = stf_score_at(t, 0);
}
