// SPDX-License-Identifier: GPL-2.0
/* A task's life in the policy: fork, join, leave, kill and exit. */

/*
 * Fires when time may end the task, or at once when that was decided under the
 * lock.
 * The task cannot be freed meanwhile, because stf_exit() waits for this.
 */
static enum hrtimer_restart stf_task_timer(struct hrtimer *timer)
{
	struct stf_task *t = container_of(timer, struct stf_task, timer);
	struct task_struct *p = stf_task_of(t);
	struct stf_port_flags flags;
	struct rq *rq;
	int kill, leave;

	rq = stf_port_lock_task(p, &flags);
	stf_update(rq);
	stf_judge(rq, t);
	if (STF_POLICY_TIME_LIMIT_MOVES)
		stf_await_end(&rq->stf, t);
	leave = stf_list_leaver(t);
	kill = t->killed;
	t->killed = 0;
	stf_port_unlock_task(rq, p, &flags);

	/* Signalling takes the target's runqueue lock. */
	if (kill)
		send_sig(SIGKILL, p, 1);
	if (leave)
		stf_wake_usher();
	return HRTIMER_NORESTART;
}

/* The child has a byte copy of its parent's state, timer and tree node too. */
void stf_fork(struct task_struct *p)
{
	memset(&p->stf, 0, sizeof(p->stf));
	if (p->policy == SCHED_STF)
		p->policy = SCHED_NORMAL;
}

/* t is the task on the CPU. */
static void stf_join(struct rq *rq, struct stf_task *t)
{
	struct stf_rq *s = &rq->stf;
	int newcomer = t->state != STF_LIVE;

	if (t->held)
		s->told = STF_TURN_NONE;
	if (newcomer)
		t->pid = stf_task_of(t)->pid;
	t->state = STF_LIVE;
	t->params = t->request;
	t->called = s->now;
	t->called_ms = stf_now_ms(s);
	t->used = 0;
	stf_round_used(t);
	if (STF_POLICY_CPU_LIMIT)
		t->limit = stf_cpu_limit(t);
	if (STF_POLICY_SHARES)
		t->group_ms = t->own_ms = t->placed = 0;
	if (STF_POLICY_LEAVES)
		t->leaving = 0;
	t->rq = rq;
	t->runnable = 1;
	t->held = 0;
	s->on_cpu = t;
	s->turn = STF_TURN_URGENT;
	s->active = 1;
	s->news = 1;
	stf_count(rq, STF_EVENT_JOINS, t, newcomer);

	if (!t->has_timer)
		stf_init_timer(&t->timer, stf_task_timer);
	t->has_timer = 1;
	stf_await_end(s, t);
	stf_port_resched(rq);
}

static void stf_leave(struct rq *rq, struct stf_task *t)
{
	struct stf_rq *s = &rq->stf;

	if (t->state == STF_LIVE) {
		if (t->held)
			stf_share_charge(s, t);
		stf_count(rq, STF_EVENT_LEAVES, t, -1);
		/* If the callback is already running, it finds nothing to do. */
		hrtimer_try_to_cancel(&t->timer);
		s->news = 1;
	}
	if (t->held)
		s->told = STF_TURN_NONE;
	if (s->on_cpu == t)
		s->on_cpu = NULL;
	t->state = STF_OUTSIDE;
	if (STF_POLICY_LEAVES)
		t->leaving = 0;
	t->held = 0;
	stf_port_resched(rq);
}

/*
 * sched_setscheduler() has written p->policy, and p is not queued. With a
 * request, this is the call that joins: no other way leads to SCHED_STF. Without
 * one, a policy that stays SCHED_STF is sched_setparam(). That changes nothing,
 * unless the task is waiting to be made ordinary.
 */
void stf_policy_set(struct task_struct *p)
{
	struct stf_task *t = &p->stf;
	struct rq *rq = task_rq(p);
	int asked = t->asking && p == current;

	if (t->state == STF_OUTSIDE && (!asked || t->killed))
		return;
	stf_update(rq);
	if (asked) {
		p->policy = SCHED_STF;
		/* The log must show what the task's old group is charged. */
		if (STF_POLICY_SHARES && t->state == STF_LIVE)
			stf_leave(rq, t);
		if (t->state != STF_DYING || (STF_POLICY_LEAVES && t->leaving))
			stf_join(rq, t);
	} else if (p->policy != SCHED_STF) {
		stf_leave(rq, t);
	} else if (STF_POLICY_LEAVES && t->leaving) {
		p->policy = SCHED_NORMAL;
		stf_leave(rq, t);
	}
}

/* From do_exit(), with no lock held. Nothing arms the task's timer after this. */
void stf_exit(struct task_struct *p)
{
	struct stf_task *t = &p->stf;
	struct stf_port_flags flags;
	struct rq *rq;

	if (!t->has_timer)
		return;
	rq = stf_port_lock_task(p, &flags);
	if (t->state == STF_LIVE) {
		stf_charge(&rq->stf, stf_clock());
		stf_end(rq, t, STF_EVENT_EXITS);
	}
	if (STF_POLICY_LEAVES)
		t->leaving = 0;
	stf_port_unlock_task(rq, p, &flags);
	hrtimer_cancel(&t->timer);
}
