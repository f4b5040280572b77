// SPDX-License-Identifier: GPL-2.0
/*
 * Charging time to a task or to the reserve, and ending tasks. Everything here
 * runs under the runqueue lock.
 */

#define STF_PERIOD	(STF_PERIOD_MS * STF_MS)
/* How long a dying task may go ahead of the reserve. */
#define STF_GRACE	(10 * STF_MS)
/* The least lead for a timer: an old kernel fires a past one a tick late. */
#define STF_SOON	(10 * STF_US)

static inline u64 stf_reserve(void)
{
	return stf_ms_to_ns(stf_reserve_ms);
}

static int stf_reserve_due(struct rq *rq)
{
	return stf_port_ordinary_runnable(rq) &&
	       rq->stf.reserve_used < stf_reserve();
}

/* Returns how much of the time that has just passed lies in the new period. */
static noinline u64 stf_renew_reserve(struct stf_rq *s, u64 passed)
{
	u64 periods = s->now;
	unsigned int into = do_div(periods, STF_PERIOD);

	s->period_end = s->now - into + STF_PERIOD;
	s->reserve_used = 0;
	return min_t(u64, passed, into);
}

/* Returns whether the R of the task on the CPU has changed. */
static __always_inline int stf_charge(struct stf_rq *s, u64 now)
{
	struct stf_task *t = s->on_cpu;
	u64 passed = now - s->now;

	s->now = now;
	if (t)
		t->used += passed;
	if (unlikely(now >= s->period_end))
		passed = stf_renew_reserve(s, passed);
	if (s->turn == STF_TURN_ORDINARY)
		s->reserve_used += passed;
	if (!t || t->used < t->next_ms)
		return 0;
	stf_round_used(t);
	return 1;
}

/*
 * A task that is killed or exits stays in the class and goes first, or it would
 * wait for the reserve to finish dying.
 */
static void stf_end(struct rq *rq, struct stf_task *t, int event)
{
	struct stf_rq *s = &rq->stf;

	if (s->chosen == t)
		s->told = STF_TURN_NONE;
	if (t->queued) {
		stf_unqueue(s, t);
		list_add_tail(&t->link, &s->dying);
	} else if (t->held) {
		stf_share_charge(s, t);
	}
	t->state = STF_DYING;
	t->slice_end = t->used + STF_GRACE;
	stf_count(rq, event, t, -1);
	s->news = 1;
	stf_port_resched(rq);
}

/*
 * Returns whether the policy has now ended t. No signal can be sent from here,
 * and no class changed: the task's timer sees to that.
 */
static int stf_judge(struct rq *rq, struct stf_task *t)
{
	enum stf_verdict verdict;

	if (t->state != STF_LIVE)
		return 0;
	verdict = stf_verdict(t, rq->stf.now);
	if (verdict == STF_VERDICT_ALIVE)
		return 0;
	stf_end(rq, t, STF_EVENT_ENDS + verdict - 1);
#if STF_POLICY_LEAVES
	t->leaving = verdict == STF_VERDICT_LEFT;
	if (t->leaving)
		return 1;
#endif
	t->killed = 1;
	return 1;
}

/* If t runs meanwhile, the timer may fire too early, and is then set again. */
static inline void stf_await_end(struct stf_rq *s, struct stf_task *t)
{
	if (STF_POLICY_TIME_LIMIT && t->state == STF_LIVE)
		stf_port_arm(&t->timer, max_t(u64, stf_time_limit(t, s->now),
					      s->now + STF_SOON));
}

/*
 * The R of the task on the CPU has changed. Between a join or a wake-up and the
 * next schedule(), that task may be one of the waiting.
 */
static noinline void stf_review(struct rq *rq, struct stf_task *t)
{
	struct stf_rq *s = &rq->stf;

	if (stf_judge(rq, t)) {
		stf_port_arm(&t->timer, stf_clock() + STF_SOON);
		return;
	}
	if (STF_POLICY_WATCHED)
		stf_await_end(s, t);
	if (t->state != STF_LIVE || !t->runnable || t == s->chosen ||
	    (!t->queued && t->held))
		return;
	if (t->queued) {
		stf_stop_waiting(s, t);
		stf_wait(s, t);
	}
	stf_tell(rq, STF_EVENT_RERANKED, t, NULL);
}

static void stf_update(struct rq *rq)
{
	if (stf_charge(&rq->stf, stf_clock()))
		stf_review(rq, rq->stf.on_cpu);
}

/* One reading of the clock serves a whole pass through schedule(). */
static inline void stf_update_once(struct rq *rq)
{
	if (!rq->stf.fresh)
		stf_update(rq);
	rq->stf.fresh = 1;
}
