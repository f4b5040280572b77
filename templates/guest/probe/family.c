// SPDX-License-Identifier: GPL-2.0
/* What takes a task into the policy or out of it, and what does not. */
#include "probe.h"

static char stack[16384];
static volatile int thread_done;
static volatile int *lock;

static void be_child(void)
{
	say_membership("child");
	spin_for(outspin);
}

/* The parent leaves, so as not to be ended while it waits. */
static void fork_child(void)
{
	int pid;

	join_with(samples[BRIEF]);
	pid = spawn(be_child);
	set_policy(0, SCHED_NORMAL, 0);
	say("child-status %d", reap(pid));
}

static void be_thread(void)
{
	say_membership("thread");
	thread_done = 1;
}

static void thread_and_exec(void)
{
	join_with(samples[LASTING]);
	start_thread(stack + sizeof(stack), be_thread);
	while (!thread_done)
		sleep_for(MS);
	arguments[1] = "after-exec";
	sys3(execve, arguments[0], arguments, 0);
}

void probe_family(void)
{
	reap(spawn(fork_child));
	reap(spawn(thread_and_exec));
}

static void nice_and_setparam(void)
{
	int priority = 0;

	join_with(samples[BRIEF]);
	sys1(nice, 5);
	sys2(sched_setparam, 0, &priority);
	say_membership("after-nice");
	spin_for(outspin);
}

static void join_from_real_time(void)
{
	set_policy(0, SCHED_FIFO, 10);
	join_with(samples[BRIEF]);
	say_membership("from-real-time");
	spin_for(outspin);
}

void probe_members(void)
{
	say_fate("nice-setparam", nice_and_setparam);
	say_fate("real-time-joins", join_from_real_time);
}

static void leave(void)
{
	join_with(samples[BRIEF]);
	set_policy(0, SCHED_NORMAL, 0);
	say_membership("after-setscheduler");
	spin_for(outspin);
	sleep_for(outsleep);
}

static void want_lock(void)
{
	set_policy(0, SCHED_FIFO, 10);
	sleep_for(10 * MS);
	sys4(futex, lock, FUTEX_LOCK_PI, 0, 0);
}

/* Boosted for 20 ms, which count like the others. */
static void be_boosted(void)
{
	lock = shared_memory(sizeof(*lock));
	*lock = sys0(gettid);
	spawn(want_lock);
	sleep_for(MS);
	join_with(samples[BRIEF]);
	spin_for(30 * MS);
	say("boost-contended %d", *lock < 0);
	sys2(futex, lock, FUTEX_UNLOCK_PI);
	say_membership("after-boost");
	spin_for(outspin - 30 * MS);
}

void probe_changes(void)
{
	say_fate("setscheduler", leave);
	say_fate("boosted", be_boosted);
}
