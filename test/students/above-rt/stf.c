// SPDX-License-Identifier: GPL-2.0
/*
 * Shortest Task First as a scheduling class above the real-time class, with
 * one high-resolution timer for each task. One CPU. Included by core.c.
 */

enum { STF_NONE, STF_LIVE, STF_DYING };

/* When others have waited for STF_BURST ticks, they get STF_PAUSE ticks. */
#define STF_BURST	(HZ * 18 / 100)
#define STF_PAUSE	(HZ * 2 / 100)

static struct {
	struct list_head queue;
	unsigned int nr_running;
	unsigned int waited;
	unsigned int pause;
	pid_t last;
} stf_rq = { .queue = LIST_HEAD_INIT(stf_rq.queue) };

static s64 stf_remaining(struct task_struct *p)
{
	s64 consumed = p->se.sum_exec_runtime - p->stf_exec_base;

	return (s64)p->estimated_runtime * NSEC_PER_MSEC - consumed;
}

static s64 stf_slack(struct task_struct *p)
{
	return (s64)p->deadline * NSEC_PER_SEC - stf_remaining(p);
}

static bool stf_before(struct task_struct *a, struct task_struct *b)
{
	if (a->stf_state != b->stf_state)
		return a->stf_state == STF_DYING;
	return stf_slack(a) < stf_slack(b);
}

static struct task_struct *stf_best(void)
{
	struct task_struct *p, *best = NULL;

	list_for_each_entry(p, &stf_rq.queue, stf_node)
		if (!best || stf_before(p, best))
			best = p;
	return best;
}

/* The timer fires at the deadline, or earlier if the task can run out. */
static void stf_arm(struct task_struct *p, bool running)
{
	u64 when = p->stf_due;

	if (p->stf_state != STF_LIVE)
		return;
	if (running)
		when = min(when, ktime_get_ns() + max_t(s64, stf_remaining(p), 50000));
	hrtimer_start(&p->stf_timer, ns_to_ktime(when), HRTIMER_MODE_ABS_HARD);
}

static enum hrtimer_restart stf_timer_fn(struct hrtimer *timer)
{
	struct task_struct *p = container_of(timer, struct task_struct, stf_timer);
	const char *why = NULL;
	struct rq_flags rf;
	struct rq *rq = task_rq_lock(p, &rf);

	update_rq_clock(rq);
	if (task_current(rq, p))
		p->sched_class->update_curr(rq);

	if (p->stf_state == STF_LIVE && !(p->flags & PF_EXITING)) {
		if (stf_remaining(p) <= 0)
			why = "runtime exhausted";
		else if (ktime_get_ns() >= p->stf_due)
			why = "deadline expired";
		else
			stf_arm(p, task_current(rq, p));
	}
	if (why) {
		p->stf_state = STF_DYING;
		resched_curr(rq);
	}
	task_rq_unlock(rq, p, &rf);

	if (why) {
		printk("stf: pid=%d (%s) terminated, %s\n", p->pid, p->comm, why);
		send_sig(SIGKILL, p, 1);
	}
	return HRTIMER_NORESTART;
}

static void update_curr_stf(struct rq *rq)
{
	u64 now = rq_clock_task(rq);
	s64 delta = now - rq->curr->se.exec_start;

	if (rq->curr->sched_class == &stf_sched_class && delta > 0)
		update_current_exec_runtime(rq->curr, now, delta);
}

static void enqueue_task_stf(struct rq *rq, struct task_struct *p, int flags)
{
	list_add_tail(&p->stf_node, &stf_rq.queue);
	stf_rq.nr_running++;
	add_nr_running(rq, 1);
}

static void dequeue_task_stf(struct rq *rq, struct task_struct *p, int flags)
{
	update_curr_stf(rq);
	list_del_init(&p->stf_node);
	stf_rq.nr_running--;
	sub_nr_running(rq, 1);
}

static void yield_task_stf(struct rq *rq)
{
	list_move_tail(&rq->curr->stf_node, &stf_rq.queue);
}

static void check_preempt_curr_stf(struct rq *rq, struct task_struct *p, int flags)
{
	update_curr_stf(rq);
	if (stf_before(p, rq->curr))
		resched_curr(rq);
}

static void set_next_task_stf(struct rq *rq, struct task_struct *p, bool first)
{
	p->se.exec_start = rq_clock_task(rq);
	stf_arm(p, true);
}

static bool stf_others_wait(struct rq *rq)
{
	return rq->nr_running > stf_rq.nr_running;
}

static struct task_struct *pick_next_task_stf(struct rq *rq)
{
	struct task_struct *p = stf_best();

	if (!p || (stf_rq.pause && stf_others_wait(rq)))
		return NULL;

	if (p->pid != stf_rq.last) {
		stf_rq.last = p->pid;
		printk_deferred(KERN_INFO "stf: pick pid=%d slack=%lldns\n", p->pid, stf_slack(p));
	}
	set_next_task_stf(rq, p, true);
	return p;
}

static void put_prev_task_stf(struct rq *rq, struct task_struct *p)
{
	update_curr_stf(rq);
	stf_arm(p, false);
}

static void task_tick_stf(struct rq *rq, struct task_struct *p, int queued)
{
	update_curr_stf(rq);
	if (stf_best() != p)
		resched_curr(rq);
}

/* The starvation guard. It sees every tick, whichever class runs. */
static void stf_guard_tick(struct rq *rq)
{
	if (stf_rq.pause) {
		if (!--stf_rq.pause)
			resched_curr(rq);
	} else if (!stf_rq.nr_running || !stf_others_wait(rq)) {
		stf_rq.waited = 0;
	} else if (++stf_rq.waited >= STF_BURST) {
		stf_rq.waited = 0;
		stf_rq.pause = STF_PAUSE;
		resched_curr(rq);
	}
}

static void switched_to_stf(struct rq *rq, struct task_struct *p)
{
	resched_curr(rq);
}

static void prio_changed_stf(struct rq *rq, struct task_struct *p, int oldprio)
{
}

DEFINE_SCHED_CLASS(stf) = {
	.enqueue_task		= enqueue_task_stf,
	.dequeue_task		= dequeue_task_stf,
	.yield_task		= yield_task_stf,
	.check_preempt_curr	= check_preempt_curr_stf,
	.pick_next_task		= pick_next_task_stf,
	.put_prev_task		= put_prev_task_stf,
	.set_next_task		= set_next_task_stf,
	.task_tick		= task_tick_stf,
	.switched_to		= switched_to_stf,
	.prio_changed		= prio_changed_stf,
	.update_curr		= update_curr_stf,
};

static void stf_fork(struct task_struct *p)
{
	p->deadline = 0;
	p->estimated_runtime = 0;
	p->stf_state = STF_NONE;
	INIT_LIST_HEAD(&p->stf_node);
	hrtimer_init(&p->stf_timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_HARD);
	p->stf_timer.function = stf_timer_fn;
}

void sched_set_stf(int deadline, int runtime)
{
	struct task_struct *p = current;
	const struct sched_class *old;
	struct rq_flags rf;
	struct rq *rq = task_rq_lock(p, &rf);

	update_rq_clock(rq);
	old = p->sched_class;
	dequeue_task(rq, p, DEQUEUE_SAVE | DEQUEUE_MOVE | DEQUEUE_NOCLOCK);
	put_prev_task(rq, p);

	p->deadline = deadline;
	p->estimated_runtime = runtime;
	p->stf_state = deadline ? STF_LIVE : STF_NONE;
	p->stf_exec_base = p->se.sum_exec_runtime;
	p->stf_due = ktime_get_ns() + (u64)deadline * NSEC_PER_SEC;
	__setscheduler_prio(p, p->prio);

	enqueue_task(rq, p, ENQUEUE_RESTORE | ENQUEUE_MOVE | ENQUEUE_NOCLOCK);
	set_next_task(rq, p);
	check_class_changed(rq, p, old, p->prio);
	stf_arm(p, true);
	resched_curr(rq);
	task_rq_unlock(rq, p, &rf);
}
