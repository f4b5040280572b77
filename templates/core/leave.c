// SPDX-License-Identifier: GPL-2.0
/*
 * Making a task ordinary. Only sched_setscheduler() may change a task's class,
 * and not from an interrupt, so a thread of the highest real-time priority
 * calls it. Until then the task waits among the dying.
 *
 * Before the thread has the task's lock, the task may join again, exit or take
 * another policy. So the thread names no policy, as sched_setparam() does, and
 * stf_policy_set() decides under the lock. For a task that has become real-time
 * the kernel refuses the call, whose priority is 0.
 *
 * Lock order: runqueue, stf_leavers_lock.
 */
#if STF_POLICY_LEAVES

#include <linux/err.h>
#include <linux/kthread.h>

#define STF_SAME_POLICY	(-1)

static DEFINE_RAW_SPINLOCK(stf_leavers_lock);
static struct list_head stf_leavers = { &stf_leavers, &stf_leavers };
static struct task_struct *stf_usher;

/* Under t's runqueue lock. Returns whether the thread must be woken. */
static int stf_list_leaver(struct stf_task *t)
{
	if (!t->leaving)
		return 0;
	raw_spin_lock(&stf_leavers_lock);
	if (!t->exit_queue.next) {
		get_task_struct(stf_task_of(t));
		list_add_tail(&t->exit_queue, &stf_leavers);
	}
	raw_spin_unlock(&stf_leavers_lock);
	return 1;
}

static void stf_wake_usher(void)
{
	if (stf_usher)
		wake_up_process(stf_usher);
}

static struct task_struct *stf_next_leaver(void)
{
	struct stf_task *t = NULL;
	unsigned long flags;

	raw_spin_lock_irqsave(&stf_leavers_lock, flags);
	if (!list_empty(&stf_leavers)) {
		t = list_first_entry(&stf_leavers, struct stf_task, exit_queue);
		list_del(&t->exit_queue);
		t->exit_queue.next = NULL;
	}
	raw_spin_unlock_irqrestore(&stf_leavers_lock, flags);
	return t ? stf_task_of(t) : NULL;
}

static int stf_see_out(void *unused)
{
	struct sched_param param = { 0 };

	for (;;) {
		struct task_struct *p;

		set_current_state(TASK_INTERRUPTIBLE);
		p = stf_next_leaver();
		if (!p) {
			schedule();
			continue;
		}
		__set_current_state(TASK_RUNNING);
		if (p->stf.leaving)
			sched_setscheduler_nocheck(p, STF_SAME_POLICY, &param);
		put_task_struct(p);
	}
	return 0;
}

static int __init stf_start_usher(void)
{
	struct sched_param param = { MAX_RT_PRIO - 1 };
	struct task_struct *p = kthread_create(stf_see_out, NULL, "stf_leave");

	if (IS_ERR(p))
		return -ENOMEM;
	sched_setscheduler_nocheck(p, SCHED_FIFO, &param);
	stf_usher = p;
	wake_up_process(p);
	return 0;
}
late_initcall(stf_start_usher);

#else

static inline int stf_list_leaver(struct stf_task *t) { return 0; }
static inline void stf_wake_usher(void) { }

#endif
