// SPDX-License-Identifier: GPL-2.0
/*
 * Shortest Task First, driven by the tick: a class between the real-time
 * class and CFS. Each tick is charged to the task that it interrupts, and all
 * times are milliseconds. Nothing here guards against starvation: choose
 * runtimes that leave the others some time. Included by core.c.
 */

static LIST_HEAD(stf_ready);
static pid_t stf_shown;

/* Keeps the tick going in idle, so that a sleeper's deadline is noticed. */
bool stf_needs_tick;

static s64 remaining_ms(struct task_struct *p)
{
	return p->estimated_runtime - (s64)p->stf_used;
}

static s64 slack_ms(struct task_struct *p)
{
	if (p->stf_state)	/* killed: let it exit now */
		return -1;
	return p->deadline * 1000LL - remaining_ms(p);
}

static struct task_struct *shortest_task(void)
{
	struct task_struct *p, *min = NULL;

	list_for_each_entry(p, &stf_ready, stf_node) {
		if (!min || slack_ms(p) < slack_ms(min))
			min = p;
	}
	return min;
}

static void terminate(struct task_struct *p)
{
	p->stf_state = 1;
	send_sig(SIGKILL, p, 1);
	set_tsk_need_resched(current);
	set_preempt_need_resched();
}

/* Called by scheduler_tick() before it locks the run queue. */
static void stf_tick(void)
{
	struct task_struct *g, *p;

	if (!stf_needs_tick)
		return;
	stf_needs_tick = false;

	rcu_read_lock();
	for_each_process_thread(g, p) {
		if (!p->deadline || p->stf_state || (p->flags & PF_EXITING))
			continue;
		stf_needs_tick = true;
		if (p == current)
			p->stf_used += jiffies_to_msecs(1);

		if (remaining_ms(p) <= 0) {
			printk("Process %d has no remaining time. Killed.\n", p->pid);
			terminate(p);
		} else if (get_jiffies_64() > p->stf_due) {
			printk("Process %d is past its deadline. Killed.\n", p->pid);
			terminate(p);
		}
	}
	rcu_read_unlock();
}

/* The policy does not use this time, but the CPU clocks of user space do. */
static void stf_update_curr(struct rq *rq)
{
	struct task_struct *p = rq->curr;
	u64 now = rq_clock_task(rq);

	if (p->sched_class == &stf_sched_class && now > p->se.exec_start)
		update_current_exec_runtime(p, now, now - p->se.exec_start);
}

static void stf_enqueue(struct rq *rq, struct task_struct *p, int flags)
{
	list_add_tail(&p->stf_node, &stf_ready);
	add_nr_running(rq, 1);
}

static void stf_dequeue(struct rq *rq, struct task_struct *p, int flags)
{
	list_del(&p->stf_node);
	sub_nr_running(rq, 1);
}

static void stf_yield(struct rq *rq)
{
}

/* Serves both the tick and a wake-up. */
static void stf_check(struct rq *rq, struct task_struct *p, int unused)
{
	stf_update_curr(rq);
	if (shortest_task() != rq->curr)
		resched_curr(rq);
}

static void stf_set_next(struct rq *rq, struct task_struct *p, bool first)
{
	p->se.exec_start = rq_clock_task(rq);
}

static struct task_struct *stf_pick(struct rq *rq)
{
	struct task_struct *next = shortest_task();

	if (!next)
		return NULL;
	if (next->pid != stf_shown && !next->stf_state)
		printk_deferred(KERN_INFO "Process %d selected: D=%d T=%d R=%lld S=%lld\n",
				next->pid, next->deadline, next->estimated_runtime,
				remaining_ms(next), slack_ms(next));
	stf_shown = next->pid;
	stf_set_next(rq, next, true);
	return next;
}

static void stf_put_prev(struct rq *rq, struct task_struct *p)
{
	stf_update_curr(rq);
}

static void stf_switched_to(struct rq *rq, struct task_struct *p)
{
	resched_curr(rq);
}

static void stf_prio_changed(struct rq *rq, struct task_struct *p, int oldprio)
{
}

DEFINE_SCHED_CLASS(stf) = {
	.enqueue_task		= stf_enqueue,
	.dequeue_task		= stf_dequeue,
	.yield_task		= stf_yield,
	.check_preempt_curr	= stf_check,
	.pick_next_task		= stf_pick,
	.put_prev_task		= stf_put_prev,
	.set_next_task		= stf_set_next,
	.task_tick		= stf_check,
	.switched_to		= stf_switched_to,
	.prio_changed		= stf_prio_changed,
	.update_curr		= stf_update_curr,
};

void stf_start(int deadline, int runtime)
{
	struct task_struct *p = current;
	const struct sched_class *before;
	struct rq_flags rf;
	struct rq *rq = task_rq_lock(p, &rf);

	update_rq_clock(rq);
	before = p->sched_class;
	dequeue_task(rq, p, DEQUEUE_SAVE | DEQUEUE_MOVE | DEQUEUE_NOCLOCK);
	put_prev_task(rq, p);

	p->deadline = deadline;
	p->estimated_runtime = runtime;
	p->stf_used = 0;
	p->stf_due = get_jiffies_64() + (u64)deadline * HZ;
	stf_needs_tick = true;
	__setscheduler_prio(p, p->prio);

	enqueue_task(rq, p, ENQUEUE_RESTORE | ENQUEUE_MOVE | ENQUEUE_NOCLOCK);
	set_next_task(rq, p);
	check_class_changed(rq, p, before, p->prio);
	resched_curr(rq);
	task_rq_unlock(rq, p, &rf);
}
