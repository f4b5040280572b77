// SPDX-License-Identifier: GPL-2.0
/* Tasks: their memory, their sleep, and SIGKILL. */
#include <linux/completion.h>
#include <linux/kthread.h>
#include <linux/string.h>
#include <sim.h>

#include "host.h"

struct list_head sim_tasks = { &sim_tasks, &sim_tasks };
struct task_struct *sim_init;
int sim_child_ended;

static void start_task(void)
{
	schedule_tail();
	current->sim.body(current->sim.arg);
	do_exit(0);
}

/* As in Linux, the child starts as a byte copy. The caller gets a reference. */
struct task_struct *sim_copy_task(struct task_struct *parent, const char *name,
				  void (*body)(long), long arg)
{
	static pid_t last_pid;
	struct task_struct *p = host_allocate(sizeof(*p));

	*p = *parent;
	p->pid = ++last_pid;
	p->flags = 0;
	p->signal = &p->sim.signal;
	strncpy(p->comm, name, sizeof(p->comm) - 1);
	memset(&p->sim, 0, sizeof(p->sim));
	p->sim.context = host_new_context(start_task);
	p->sim.body = body;
	p->sim.arg = arg;
	p->sim.cpu = task_cpu(parent);
	p->sim.boost = NO_BOOST;
	p->sim.references = 2;
	sched_fork(p);
	list_add_tail(&p->sim.link, &sim_tasks);
	return p;
}

struct task_struct *sim_fork(const char *name, void (*body)(long), long arg)
{
	struct task_struct *p = sim_copy_task(current, name, body, arg);

	wake_up_new_task(p);
	return p;
}

struct birth {
	int (*body)(void *data);
	void *data;
	struct completion asleep;
};

static void be_kthread(long arg)
{
	struct birth *birth = (struct birth *)arg, own = *birth;

	preempt_disable();
	current->state = TASK_UNINTERRUPTIBLE;
	complete(&birth->asleep);
	preempt_enable();
	schedule();
	own.body(own.data);
}

struct task_struct *kthread_create(int (*body)(void *data), void *data,
				   const char name[], ...)
{
	struct birth birth = { body, data };
	struct task_struct *p = sim_copy_task(current, name, be_kthread, (long)&birth);

	p->flags = PF_KTHREAD;
	wake_up_new_task(p);
	wait_for_completion(&birth.asleep);
	return p;
}

void get_task_struct(struct task_struct *p)
{
	p->sim.references++;
}

void put_task_struct(struct task_struct *p)
{
	if (--p->sim.references)
		return;
	if (sim_timer_within(p, sizeof(*p)))
		sim_fail("%s is freed with a timer queued", p->comm);
	list_del(&p->sim.link);
	host_free_context(p->sim.context);
	host_forbid(p, sizeof(*p));
}

int sim_signal_ends(struct task_struct *p, long state)
{
	return p->sim.killed && (state & (TASK_INTERRUPTIBLE | TASK_WAKEKILL));
}

int send_sig(int signal, struct task_struct *p, int from_kernel)
{
	sim_may_wake("a signal");
	expect(signal == SIGKILL && from_kernel);
	if (p->flags & (PF_EXITING | PF_KTHREAD) ||
	    p->signal->flags & SIGNAL_UNKILLABLE)
		return 0;
	p->sim.killed = 1;
	if (!wake_up_state(p, TASK_INTERRUPTIBLE | TASK_WAKEKILL))
		sim_kick(task_cpu(p));
	return 0;
}

struct alarm {
	struct hrtimer timer;
	struct task_struct *task;
	long state;
};

static enum hrtimer_restart ring(struct hrtimer *timer)
{
	struct alarm *alarm = container_of(timer, struct alarm, timer);

	wake_up_state(alarm->task, alarm->state);
	return HRTIMER_NORESTART;
}

/* Ends early on a SIGKILL that the state admits, or once *unless is set. */
void sim_sleep(u64 until, long state, const int *unless)
{
	struct alarm alarm;

	sim_may_sleep("a sleep");
	hrtimer_init(&alarm.timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	alarm.timer.function = ring;
	alarm.task = current;
	alarm.state = state;
	if (until != NEVER)
		hrtimer_start(&alarm.timer, ns_to_ktime(until), HRTIMER_MODE_ABS);
	for (;;) {
		current->state = state;
		if (sim_now >= until || (unless && *unless) ||
		    sim_signal_ends(current, state))
			break;
		/* Here it can be woken or preempted before it has slept. */
		sim_step();
		local_irq_enable();
		schedule();
	}
	current->state = TASK_RUNNING;
	hrtimer_cancel(&alarm.timer);
}

void init_completion(struct completion *completion)
{
	completion->done = 0;
	completion->sim_waiter = NULL;
}

void complete(struct completion *completion)
{
	struct task_struct *waiter = completion->sim_waiter;

	completion->done = 1;
	if (!waiter)
		return;
	get_task_struct(waiter);
	wake_up_process(waiter);
	put_task_struct(waiter);
}

void wait_for_completion(struct completion *completion)
{
	completion->sim_waiter = current;
	sim_sleep(NEVER, TASK_UNINTERRUPTIBLE, &completion->done);
}
