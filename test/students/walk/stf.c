// SPDX-License-Identifier: GPL-2.0
/*
 * Shortest Task First as a walk over the task list in schedule(). Tasks stay
 * in CFS, and we only overrule its choice. Included by core.c.
 */

#define STF_KILLED	1
/* The end of each second belongs to the ordinary tasks. */
#define STF_REST	(HZ / 20)

/* False once a walk has found no task with parameters. */
static bool stf_active;
static pid_t stf_last_pid;

static bool stf_task(struct task_struct *p)
{
	return p->deadline > 0 && p->estimated_runtime > 0;
}

static s64 stf_remaining(struct task_struct *p)
{
	s64 used = p->se.sum_exec_runtime - p->stf_exec_base;

	return (s64)p->estimated_runtime * NSEC_PER_MSEC - used;
}

static s64 stf_slack(struct task_struct *p)
{
	/* A killed task needs the CPU to die. */
	if (p->stf_state == STF_KILLED)
		return S64_MIN;
	return (s64)p->deadline * NSEC_PER_SEC - stf_remaining(p);
}

static void stf_kill(struct task_struct *p, const char *why)
{
	p->stf_state = STF_KILLED;
	printk_deferred(KERN_INFO "[STF] killing %d: %s\n", p->pid, why);
	send_sig(SIGKILL, p, 1);
}

/* A signal may wake its task, so this runs before the run queue is locked. */
static void stf_reap(void)
{
	struct task_struct *g, *p;
	bool found = false;
	u64 now;

	if (!stf_active)
		return;

	now = ktime_get_ns();
	rcu_read_lock();
	for_each_process_thread(g, p) {
		if (!stf_task(p) || p->exit_state)
			continue;
		found = true;
		if (p->stf_state == STF_KILLED || (p->flags & PF_EXITING))
			continue;
		if (stf_remaining(p) <= 0)
			stf_kill(p, "used up its runtime");
		else if (now > p->stf_due)
			stf_kill(p, "missed its deadline");
	}
	rcu_read_unlock();
	stf_active = found;
}

static struct task_struct *stf_overrule(struct rq *rq, struct task_struct *next)
{
	struct task_struct *g, *p, *best = NULL, *plain = NULL;

	if (!stf_active || next->sched_class != &fair_sched_class)
		return next;

	rcu_read_lock();
	for_each_process_thread(g, p) {
		if (!task_on_rq_queued(p) || p->sched_class != &fair_sched_class)
			continue;
		if (stf_task(p)) {
			if (!best || stf_slack(p) < stf_slack(best))
				best = p;
		} else if (!plain || (s64)(p->se.vruntime - plain->se.vruntime) < 0) {
			plain = p;
		}
	}
	rcu_read_unlock();
	if (!best)
		return next;

	if (plain && jiffies % HZ >= HZ - STF_REST) {
		best = stf_task(next) ? plain : next;
	} else if (best->pid != stf_last_pid) {
		stf_last_pid = best->pid;
		printk_deferred(KERN_INFO "[STF] next is %d, R = %lld ms\n", best->pid,
				div_s64(stf_remaining(best), NSEC_PER_MSEC));
	}

	if (best != next) {
		/* Hand CFS its choice back, and take ours out of its tree. */
		next->sched_class->put_prev_task(rq, next);
		set_next_task(rq, best);
	}
	return best;
}

/* Without this, a task that spins alone would never reach schedule(). */
static void stf_poke(struct rq *rq)
{
	if (stf_active)
		resched_curr(rq);
}

void stf_declare(int deadline, int runtime)
{
	struct task_struct *p = current;
	struct rq_flags rf;
	struct rq *rq = task_rq_lock(p, &rf);

	update_rq_clock(rq);
	p->sched_class->update_curr(rq);
	p->deadline = deadline;
	p->estimated_runtime = runtime;
	p->stf_exec_base = p->se.sum_exec_runtime;
	p->stf_due = ktime_get_ns() + (u64)deadline * NSEC_PER_SEC;
	stf_active = true;
	stf_poke(rq);
	task_rq_unlock(rq, p, &rf);
}
