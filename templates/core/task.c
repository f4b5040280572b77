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

static inline s64 stf_deadline_ms(const struct stf_task *t)
{
	return (s64)t->params.arg[0] * 1000;
}

static inline u64 stf_deadline(const struct stf_task *t)
{
	return t->called + stf_ms_to_ns(stf_deadline_ms(t));
}

static inline int stf_remaining_ms(const struct stf_task *t)
{
	return t->params.arg[1] - t->used_ms;
}

/* Inlined, so that only the fields which the policy reads are worked out. */
static __always_inline void stf_describe(const struct stf_task *t, s64 elapsed_ms,
					 struct stf_policy_task *view)
{
	view->deadline = stf_deadline_ms(t);
	view->runtime = t->params.arg[1];
	view->remaining = stf_remaining_ms(t);
	view->used = t->used_ms;
	view->called_at = t->called_ms;
	view->absolute_deadline = t->called_ms + view->deadline;
	view->elapsed = elapsed_ms;
}

static s64 stf_score(const struct stf_task *t)
{
	struct stf_policy_task view;

	stf_describe(t, 0, &view);
	return stf_policy_score(&view);
}

static enum stf_verdict stf_verdict(const struct stf_task *t, u64 now)
{
	struct stf_policy_task view;

	stf_describe(t, stf_ns_to_ms(now - t->called), &view);
	return stf_policy_verdict(&view);
}

/* Brings used_ms up to date. It stops at T, so that R is never negative. */
static void stf_round_used(struct stf_task *t)
{
	u64 ms = stf_ns_to_ms(t->used + STF_HALF_MS);

	t->next_ms = stf_ms_to_ns(ms) + STF_HALF_MS;
	t->used_ms = min_t(u64, ms, t->params.arg[1]);
}
