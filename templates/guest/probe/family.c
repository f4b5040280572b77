// SPDX-License-Identifier: GPL-2.0
/* What takes a task into the policy or out of it, and what does not. */
#include "probe.h"

static char **arguments;
static char stack[16384];
static volatile int thread_done;
static volatile int *lock;

/* Under its parent's parameters it would be killed after 30 ms. */
static void be_child(void)
{
	say_params("child-params");
	say("child-policy %d", (int)sys1(sched_getscheduler, 0));
	spin_for(60 * MS);
}

static void fork_child(void)
{
	set_task_params(5, 30);
	say("child-status %d", reap(spawn(be_child)));
}

static void be_thread(void)
{
	say_params("thread-params");
	thread_done = 1;
}

static void start_a_thread(void)
{
	set_task_params(5, 300);
	start_thread(stack + sizeof(stack), be_thread);
	while (!thread_done)
		sleep_for(MS);
}

static void exec_self(void)
{
	set_task_params(6, 700);
	arguments[1] = "exec-params";
	sys3(execve, arguments[0], arguments, 0);
}

static void leave(void)
{
	set_task_params(1, 30);
	set_policy(0, SCHED_NORMAL, 0);
	say_params("left-params");
	spin_for(60 * MS);
	sleep_for(1100 * MS);
}

static void nice_and_setparam(void)
{
	int priority = 0;

	set_task_params(5, 50);
	sys1(nice, 5);
	sys2(sched_setparam, 0, &priority);
	spin_for(500 * MS);
}

static void join_from_real_time(void)
{
	set_policy(0, SCHED_FIFO, 10);
	set_task_params(5, 50);
	spin_for(500 * MS);
}

static void stop_self(void)
{
	set_task_params(1, 50);
	sys2(kill, sys0(getpid), SIGSTOP);
}

static void want_lock(void)
{
	set_policy(0, SCHED_FIFO, 10);
	sleep_for(10 * MS);
	sys4(futex, lock, FUTEX_LOCK_PI, 0, 0);
}

/* Boosted for 20 of its 50 ms, which count like the others. */
static void be_boosted(void)
{
	lock = shared_memory(sizeof(*lock));
	*lock = sys0(gettid);
	spawn(want_lock);
	sleep_for(MS);
	set_task_params(5, 50);
	spin_for(30 * MS);
	say("boost-contended %d", *lock < 0);
	sys2(futex, lock, FUTEX_UNLOCK_PI);
	spin_for(500 * MS);
}

void probe_family(char **argv)
{
	arguments = argv;
	reap(spawn(fork_child));
	reap(spawn(start_a_thread));
	reap(spawn(exec_self));
}

void probe_changes(void)
{
	say_fate("setscheduler", leave);
	say_fate("nice-setparam", nice_and_setparam);
	say_fate("real-time-joins", join_from_real_time);
	say_fate("boosted", be_boosted);
	say_fate("stopped", stop_self);
}
