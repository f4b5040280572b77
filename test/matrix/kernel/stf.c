// SPDX-License-Identifier: GPL-2.0
/*
 * The policy's tasks, from the call to their death. Included by core.c. There
 * is one CPU, so whoever has interrupts off may touch all of this.
 */
#include <linux/task_work.h>
#include "switches.h"

struct member {
	struct list_head node;
	struct task_struct *task;
	struct callback_head exit_work;
	bool killed;
	/* A call starts all of these afresh. */
	struct_group(since_call,
		long arg[STF_ARGS];
		s64 joined, called;	/* by stf.now, and by stf.wall */
		s64 exec_base, ticked, slept, asleep_since;
		s64 first_score, chosen_at;
		s64 charged, clock, credit;
		bool enqueued, placed;
	);
};

/* For a walk in the order of the task list, and for a class in that of its queue. */
static LIST_HEAD(members);

static struct {
	s64 now, wall;
	struct member *chosen;
	unsigned long choices, period;
	bool undecided, was_cfs_time;
	long last_call[STF_ARGS];
} stf;

#define for_each_member(m)	list_for_each_entry(m, &members, node)
#define for_each_runnable(m)	for_each_member(m) if (!runnable(m)) {} else

/* A field of its own in task_struct would rebuild the whole kernel. */
static struct member *member_of(struct task_struct *p)
{
	return (struct member *)(unsigned long)p->stf_used;
}

static bool walks(void)
{
	return switches.design < DESIGN_BELOW_RT;
}

static const struct sched_class *home_class(void)
{
	if (walks())
		return &fair_sched_class;
	return switches.design == DESIGN_ABOVE_RT ? &stf_high_sched_class : &stf_low_sched_class;
}

static bool entered(struct member *m)
{
	return m->task->sched_class == home_class();
}

static bool runnable(struct member *m)
{
	return entered(m) && task_on_rq_queued(m->task);
}

static void read_clocks(void)
{
	stf.now = ktime_get_ns();
	stf.wall = switches.clock == CLOCK_NANOSECONDS ? stf.now :
		   ktime_get_real_seconds() * NSEC_PER_SEC;
}

#include "rules.c"
#include "groups.c"
#include "choice.c"
#include "walk.c"
#include "class.c"

static void exit_quietly(struct callback_head *work)
{
	do_exit(0);
}

static void kill_member(struct member *m, const char *why)
{
	m->killed = true;
	printk_deferred(KERN_INFO "killing %d: %s\n", m->task->pid, why);
	if (switches.kill == KILL_SIGNAL) {
		send_sig(SIGKILL, m->task, 1);
		return;
	}
	init_task_work(&m->exit_work, exit_quietly);
	task_work_add(m->task, &m->exit_work, TWA_SIGNAL);
}

/* A kill may wake its task, so this runs before the run queue is locked. */
static void stf_reap(void)
{
	struct member *m, *next;

	if (list_empty(&members))
		return;
	read_clocks();
	if (!decision_due())
		return;
	if (decision_period())
		stf.period = jiffies / decision_period();
	stf.undecided = true;

	list_for_each_entry_safe(m, next, &members, node) {
		if (m->killed || !entered(m) || (m->task->flags & PF_EXITING))
			continue;
		if (exhausted(m))
			kill_member(m, "its runtime is used up");
		else if (late(m))
			kill_member(m, "it is too late");
		m->enqueued = false;
	}
}

static void stf_put_prev(struct task_struct *prev)
{
	if (member_of(prev) && !task_on_rq_queued(prev))
		member_of(prev)->asleep_since = stf.now;
}

static void stf_woken(struct rq *rq, struct task_struct *p)
{
	struct member *m = member_of(p);

	if (!m)
		return;
	if (m->asleep_since)
		m->slept += ktime_get_ns() - m->asleep_since;
	m->asleep_since = 0;
	m->enqueued = true;
	if (switches.decides != DECIDES_SCHEDULE)
		resched_curr(rq);
}

static void stf_tick(struct rq *rq)
{
	bool cfs_time = in_cfs_time();

	if (list_empty(&members))
		return;
	if (member_of(rq->curr))
		member_of(rq->curr)->ticked += TICK_NSEC;
	if (cfs_time || stf.was_cfs_time || (switches.decides != DECIDES_SCHEDULE && decision_due()))
		resched_curr(rq);
	stf.was_cfs_time = cfs_time;
}

static void add_member(struct member *new, struct task_struct *p)
{
	struct member *m;

	if (list_empty(&members))
		memset(&shares, 0, sizeof(shares));
	for_each_member(m)
		if (m->task->pid > p->pid)
			break;
	list_add_tail(&new->node, &m->node);
	new->task = p;
	p->stf_used = (unsigned long)new;
}

int stf_declare(const long *arg)
{
	struct task_struct *p = current;
	struct member *m = member_of(p) ?: kzalloc(sizeof(*m), GFP_KERNEL);
	struct rq_flags rf;
	struct rq *rq;

	if (!m)
		return -ENOMEM;
	rq = task_rq_lock(p, &rf);
	update_rq_clock(rq);
	p->sched_class->update_curr(rq);
	read_clocks();
	if (!member_of(p))
		add_member(m, p);

	memset(&m->since_call, 0, sizeof(m->since_call));
	memcpy(m->arg, arg, sizeof(m->arg));
	memcpy(stf.last_call, arg, sizeof(m->arg));
	m->joined = stf.now;
	m->called = stf.wall;
	m->exec_base = p->se.sum_exec_runtime;
	m->first_score = fresh_score(m);

	if (!walks() && !entry_policy())
		enter_class(rq, p);
	if (entered(m))
		resched_curr(rq);
	task_rq_unlock(rq, p, &rf);
	return 0;
}

const long *stf_arguments(void)
{
	static const long none[STF_ARGS];

	if (faulty(GETTER_GIVES_LAST_CALL))
		return stf.last_call;
	return member_of(current) ? member_of(current)->arg : none;
}

/* get_scheduling_score */
long stf_result(void)
{
	long answer;

	if (switches.calls != CALLS_TWO_DEADLINES || faulty(RESULT_MISSING) || faulty(CALLS_MISSING))
		return -ENOSYS;
	if (!member_of(current))
		return STF_REFUSED;
	local_irq_disable();
	read_clocks();
	answer = result(member_of(current));
	local_irq_enable();
	return answer;
}

/* A child that inherits has its parent's arguments and deadline, and counts its own CPU time. */
static void stf_fork(struct task_struct *p)
{
	struct member *parent = member_of(current), *m = NULL;

	p->stf_used = 0;
	if (parent && switches.child == CHILD_INHERITS)
		m = kzalloc(sizeof(*m), GFP_KERNEL);
	if (!m) {
		if (entry_policy() && p->policy == entry_policy())
			p->policy = SCHED_NORMAL;
		return;
	}
	local_irq_disable();
	read_clocks();
	add_member(m, p);
	memcpy(m->arg, parent->arg, sizeof(m->arg));
	m->joined = stf.now;
	m->called = parent->called;
	m->first_score = parent->first_score;
	stf_set_class(p);
	local_irq_enable();
}

static void stf_forget(struct task_struct *p)
{
	struct member *m = member_of(p);
	unsigned long flags;

	if (!m)
		return;
	local_irq_save(flags);
	list_del(&m->node);
	p->stf_used = 0;
	if (stf.chosen == m)
		stf.chosen = NULL;
	local_irq_restore(flags);
	kfree(m);
}

static int __init stf_init(void)
{
	if (faulty(PANICS_AT_BOOT))
		panic("the scheduler could not start");
	return 0;
}
late_initcall(stf_init);
