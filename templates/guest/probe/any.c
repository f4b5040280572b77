// SPDX-License-Identifier: GPL-2.0
/* Probes for any policy. All that they know of it is the host's samples. */
#include "probe.h"

/* A stopped task is watched only if its end comes this soon. */
#define STOPPED_MS	5000
#define READINGS	8

static char **arguments;
static char stack[16384];
static volatile int thread_done;
static int attempt;

/* Prints the name, a number, and what the getter makes of 16 bytes of ones. */
static void say_got(const char *name, int number)
{
	int got[4] = { -1, -1, -1, -1 };
	int result = get_task_params((void *)got);
	char head[64];

	format(head, number == INT_MAX ? "%s" : "%s %d", name, number);
	say("%s %d %d %d %d %d", head, result, got[0], got[1], got[2], got[3]);
}

void say_membership(const char *name)
{
	say_got(name, sys1(sched_getscheduler, 0));
}

static void try_call(void)
{
	char name[32];

	format(name, "attempt-%d", attempt - OTHERS);
	say_got(name, join_with(samples[attempt]));
}

static void call_twice(void)
{
	say_got("get-ordinary", INT_MAX);
	join_with(samples[LASTING]);
	join_with(samples[REFUSED]);
	say_got("get-after-second", INT_MAX);
	say("get-null %d", (int)get_task_params(0));
	say("get-unmapped %d", (int)get_task_params((void *)0x1000));
}

void probe_arguments(void)
{
	say("unprivileged %d", (int)sys1(setuid32, NOBODY));
	for (attempt = OTHERS; attempt < sample_count; attempt++)
		reap(spawn(try_call));
	reap(spawn(call_twice));
}

static void be_child(void)
{
	say_membership("child");
}

static void be_thread(void)
{
	say_membership("thread");
	thread_done = 1;
}

static void start_others(void)
{
	join_with(samples[LASTING]);
	reap(spawn(be_child));
	start_thread(stack + sizeof(stack), be_thread);
	while (!thread_done)
		sleep_for(MS);
	arguments[1] = "after-exec";
	sys3(execve, arguments[0], arguments, 0);
}

static void change_self(void)
{
	int priority = 0;

	set_policy(0, SCHED_FIFO, 10);
	join_with(samples[LASTING]);
	say_membership("from-real-time");
	sys1(nice, 5);
	sys2(sched_setparam, 0, &priority);
	say_membership("after-nice");
	set_policy(0, SCHED_NORMAL, 0);
	say_membership("after-setscheduler");
}

void probe_members(char **argv)
{
	arguments = argv;
	reap(spawn(start_others));
	reap(spawn(change_self));
}

/* Each value comes with the task's own clocks: of the call, since it, and of CPU. */
static void read_results(void)
{
	s64 step = to_int(arguments[5]) * MS / (READINGS + 1), called, cpu;
	char **number, **first = arguments + 6;
	int reading;

	for (number = first; *number; number++)
		say("ordinary-result-%d %d", number - first,
		    (int)sys6(to_int(*number), 0, 0, 0, 0, 0, 0));
	cpu = cpu_time();
	called = wall();
	join_with(samples[BRIEF]);
	for (reading = 0; reading < READINGS; reading++) {
		sleep_until(called + reading * step, 0);
		spin_for(3 * MS);
		for (number = first; *number; number++) {
			int value = sys6(to_int(*number), 0, 0, 0, 0, 0, 0);

			/* The policy may have made it ordinary by now. */
			if (sys1(sched_getscheduler, 0) != SCHED_STF)
				return;
			say("result-%d %d %L %L %L", number - first, value, called,
			    wall() - called, cpu_time() - cpu);
		}
	}
}

static void stop_self(void)
{
	join_with(samples[BRIEF]);
	sys2(kill, sys0(getpid), SIGSTOP);
}

/* A task that is not killed, since it has become ordinary, must not stay stopped. */
static void watch_stopped(void)
{
	s64 from = wall(), limit = from + (to_int(arguments[5]) + 100) * MS;
	int pid = spawn(stop_self), status = 0;

	while (!sys4(wait4, pid, &status, WNOHANG, 0) && wall() < limit)
		sleep_for(MS / 2);
	say("stopped %d %d", status, (int)(wall() - from) / MS);
	if (!status) {
		sys2(kill, pid, SIGKILL);
		reap(pid);
	}
}

void probe_times(char **argv)
{
	arguments = argv;
	if (argv[6])
		reap(spawn(read_results));
	set_policy(0, SCHED_FIFO | RESET_ON_FORK, 30);
	if (to_int(argv[5]) <= STOPPED_MS)
		watch_stopped();
}
