// SPDX-License-Identifier: GPL-2.0
#include "user.h"

void (*on_spin)(u64 from, u64 to);

void leave_kernel(void)
{
	sim_may_sleep("a return to user space");
	sim_take_interrupts();
	if (current->sim.need_resched)
		schedule();
	if (current->sim.killed)
		do_exit(SIGKILL);
}

#define CALL(call) ({ long result = (call); leave_kernel(); result; })

long set_task_params(int deadline, int runtime_ms)
{
	return CALL(sys_set_task_params(deadline, runtime_ms));
}

long join_with(const int *args)
{
	return CALL(sys_join(args[0], args[1], args[2], args[3]));
}

long get_task_params(struct d_params *params)
{
	return CALL(sys_get_task_params(params));
}

int set_policy(struct task_struct *p, int policy, int priority)
{
	struct sched_param param;

	param.sched_priority = priority;
	return CALL(sched_setscheduler_nocheck(p, policy, &param));
}

void spin(u64 cpu_time)
{
	u64 goal = sim_ran(current) + cpu_time;

	for (leave_kernel(); sim_ran(current) < goal; leave_kernel()) {
		u64 from = sim_now;

		sim_wait(from + goal - sim_ran(current));
		if (on_spin)
			on_spin(from, sim_now);
	}
}

void sleep_until(u64 when)
{
	sim_sleep(when, TASK_INTERRUPTIBLE, NULL);
	leave_kernel();
}

void sleep_for(u64 time)
{
	sleep_until(sim_now + time);
}

void spins(long ms)
{
	spin(ms * MS);
}

void sleeps(long ms)
{
	sleep_for(ms * MS);
}

/* The child is an ordinary task. */
struct task_struct *spawn(const char *name, void (*body)(long), long arg)
{
	current->sched_reset_on_fork = 1;
	return sim_fork(name, body, arg);
}

struct member {
	int deadline, runtime_ms;
	void (*then)(long);
	long arg;
};

static void be_member(long data)
{
	struct member me = *(struct member *)data;

	expect(set_task_params(me.deadline, me.runtime_ms) == 0);
	me.then(me.arg);
}

/* The child is real-time until it joins, so it has joined when this returns. */
struct task_struct *spawn_member(const char *name, int deadline, int runtime_ms,
				 void (*then)(long), long arg)
{
	struct member member = { deadline, runtime_ms, then, arg };
	struct task_struct *p;

	current->sched_reset_on_fork = 0;
	p = sim_fork(name, be_member, (long)&member);
	sleep_for(MS);
	expect(p->policy == SCHED_STF);
	return p;
}

/* Sleeps until the limit, unless a task has ended since the last time. */
void await_death(u64 limit)
{
	sim_sleep(limit, TASK_INTERRUPTIBLE, &sim_child_ended);
	sim_child_ended = 0;
}

/* Returns p's wait status, and lets its memory go. */
int reap(struct task_struct *p)
{
	int status;

	while (!p->sim.ended)
		await_death(NEVER);
	status = p->sim.status;
	put_task_struct(p);
	return status;
}

void kill_and_reap(struct task_struct *p)
{
	send_sig(SIGKILL, p, 1);
	reap(p);
}

/* The kernel prints its events a little late. */
void drain_log(void)
{
	sleep_for(200 * MS);
}
