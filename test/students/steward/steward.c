// SPDX-License-Identifier: GPL-2.0
/*
 * The steward is a kernel thread that outranks every task. At each round it
 * charges the members, ends those whose time is up, and puts the rest on a
 * ladder of SCHED_FIFO priorities, best at the top. Between rounds the
 * real-time class does the work, also when a member sleeps or wakes.
 *
 * It relies on there being one CPU: while it runs, no member does.
 */
#include <linux/hrtimer.h>
#include <linux/init.h>
#include <linux/kthread.h>
#include <linux/sched/cputime.h>
#include <linux/sched/signal.h>
#include <linux/sched/task.h>
#include <linux/slab.h>
#include <linux/spinlock.h>
#include <uapi/linux/sched/types.h>

#include "steward.h"

#define ROUND		(20 * NSEC_PER_MSEC)
#define PATIENCE	(100 * NSEC_PER_MSEC)	/* an ordinary task's wait before it is lifted */
#define LIFT_SHARE	8			/* lifted tasks get at most one part in this many */

#define PRIO_STEWARD	99
#define PRIO_ENDING	97
#define PRIO_LIFTED	95
#define RUNGS		90

extern int sysctl_sched_rt_runtime;

static DEFINE_SPINLOCK(steward_lock);
static LIST_HEAD(members);
static struct task_struct *steward;

/* The ordinary task that is above the ladder for this round. */
static struct {
	struct task_struct *task;
	int policy, priority;
	u64 cpu_seen;
} lifted;
static s64 allowance;

static void set_policy(struct task_struct *p, int policy, int priority)
{
	struct sched_param param = { .sched_priority = priority };

	sched_setscheduler_nocheck(p, policy, &param);
}

static bool is_at(struct task_struct *p, int priority)
{
	return p->policy == SCHED_FIFO && p->rt_priority == priority;
}

static void put_at(struct task_struct *p, int priority)
{
	if (!is_at(p, priority))
		set_policy(p, SCHED_FIFO | SCHED_RESET_ON_FORK, priority);
}

static void charge_members(s64 passed)
{
	struct member *m, *next;

	list_for_each_entry_safe(m, next, &members, node) {
		u64 cpu = m->task->se.sum_exec_runtime;

		if (FAULT(SLEEPER_CHARGED))
			rules_charge(m, m->scored && list_is_first(&m->node, &members) ? passed : 0);
		else
			rules_charge(m, cpu - m->cpu_seen);
		m->cpu_seen = cpu;
		if (m->task->exit_state) {
			list_del(&m->node);
			put_task_struct(m->task);
			kfree(m);
		}
	}
}

/* A task gets SIGTERM and one round in which to go. Then it gets SIGKILL. */
static void judge_members(u64 now)
{
	struct member *m;

	list_for_each_entry(m, &members, node) {
		const char *why = rules_verdict(m, now);

		if (m->ending) {
			send_sig(SIGKILL, m->task, 1);
		} else if (why && !(m->task->flags & PF_EXITING)) {
			pr_info("steward: terminating process %d (%s): it %s\n",
				m->task->pid, m->task->comm, why);
			m->ending = true;
			send_sig(SIGTERM, m->task, 1);
		}
		if (FAULT(ONLY_WINNER_JUDGED))
			break;
	}
}

/* Returns whether any member wants the CPU. */
static bool build_ladder(void)
{
	int count = 0, step = 0;
	bool busy = false;
	struct member *m;

	list_for_each_entry(m, &members, node)
		count++;
	list_for_each_entry(m, &members, node) {
		struct task_struct *p = m->task;
		int rung = FAULT(UPSIDE_DOWN) ? 1 + step : RUNGS - step;

		if (m->ending || fatal_signal_pending(p) || p->flags & PF_EXITING)
			rung = PRIO_ENDING;
		if (!(FAULT(NEVER_DEMOTED) && p->rt_priority > rung))
			put_at(p, rung);
		busy |= task_is_running(p);
		/* When rungs are short, a sleeper gets none of its own. */
		if (step < RUNGS - 1 && (count <= RUNGS || task_is_running(p)))
			step++;
	}
	return busy;
}

static void put_back_lifted(void)
{
	struct task_struct *p = lifted.task;

	if (!p)
		return;
	allowance -= p->se.sum_exec_runtime - lifted.cpu_seen;
	if (is_at(p, PRIO_LIFTED) && !FAULT(LIFT_KEPT))
		set_policy(p, lifted.policy, lifted.priority);
	put_task_struct(p);
	lifted.task = NULL;
}

/*
 * The guard against starvation. Of an ordinary task, stf_used is its CPU clock
 * at the last round, and stf_due is when its patience runs out.
 */
static void lift_longest_waiter(u64 now, bool busy)
{
	struct task_struct *process, *p, *longest = NULL;

	rcu_read_lock();
	for_each_process_thread(process, p) {
		if (p->stf_state || p->policy == SCHED_DEADLINE || p->rt_priority > RUNGS)
			continue;
		if (!busy || !task_is_running(p) || !p->stf_due ||
		    p->stf_used != p->se.sum_exec_runtime) {
			p->stf_used = p->se.sum_exec_runtime;
			p->stf_due = now + PATIENCE;
		} else if (p->stf_due <= now && (!longest || p->stf_due < longest->stf_due)) {
			longest = p;
		}
	}
	if (longest && allowance > 0) {
		lifted.task = get_task_struct(longest);
		lifted.policy = longest->policy;
		if (longest->sched_reset_on_fork)
			lifted.policy |= SCHED_RESET_ON_FORK;
		lifted.priority = longest->rt_priority;
		lifted.cpu_seen = longest->se.sum_exec_runtime;
		put_at(longest, PRIO_LIFTED);
	}
	rcu_read_unlock();
}

/* Returns whether another round is needed. */
static bool hold_round(u64 now, s64 passed)
{
	bool more;

	spin_lock(&steward_lock);
	put_back_lifted();
	allowance = min_t(s64, allowance + div_s64(passed, LIFT_SHARE), ROUND);
	charge_members(passed);
	judge_members(now);
	rules_rank(&members, now);
	lift_longest_waiter(now, build_ladder());
	more = !list_empty(&members);
	spin_unlock(&steward_lock);
	return more;
}

static int steward_main(void *unused)
{
	for (;;) {
		int throttle;
		u64 last, now;

		set_current_state(TASK_IDLE);
		if (list_empty(&members))
			schedule();
		__set_current_state(TASK_RUNNING);

		/* Real-time throttling would stop the ladder, and the steward too. */
		throttle = sysctl_sched_rt_runtime;
		sysctl_sched_rt_runtime = -1;
		last = now = ktime_get_ns();
		while (hold_round(now, now - last)) {
			/* A timer of jiffies could wait for ksoftirqd, which members keep out. */
			ktime_t pause = ROUND;

			set_current_state(TASK_IDLE);
			schedule_hrtimeout(&pause, HRTIMER_MODE_REL);
			last = now;
			now = ktime_get_ns();
		}
		sysctl_sched_rt_runtime = throttle;
	}
	return 0;
}

static struct member *find_current(void)
{
	struct member *m;

	list_for_each_entry(m, &members, node)
		if (m->task == current)
			return m;
	return NULL;
}

/* A second call starts the task afresh. */
int steward_join(const long *args)
{
	struct member *m, *spare = kzalloc(sizeof(*spare), GFP_KERNEL);

	if (!spare)
		return -ENOMEM;
	spin_lock(&steward_lock);
	m = find_current();
	if (!m) {
		m = spare;
		spare = NULL;
		m->task = get_task_struct(current);
		current->stf_state = 1;
		list_add_tail(&m->node, &members);
	}
	memcpy(m->args, args, sizeof(m->args));
	m->called = FAULT(CLOCK_FROM_FORK) ? current->start_time : ktime_get_ns();
	m->cpu_seen = task_sched_runtime(current);
	rules_join(m);
	wake_up_process(steward);
	spin_unlock(&steward_lock);
	kfree(spare);
	return 0;
}

/* Copies the caller's record, if it has one. */
bool steward_lookup(struct member *copy)
{
	struct member *m;

	spin_lock(&steward_lock);
	m = find_current();
	if (m)
		*copy = *m;
	spin_unlock(&steward_lock);
	return m;
}

static int __init steward_init(void)
{
	steward = kthread_run(steward_main, NULL, "steward");
	if (IS_ERR(steward))
		panic("steward: cannot start its thread");
	put_at(steward, PRIO_STEWARD);
	return 0;
}
late_initcall(steward_init);
