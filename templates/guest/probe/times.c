// SPDX-License-Identifier: GPL-2.0
/* What the passing of time does: to the computed values, and to a stopped task. */
#include "probe.h"

#define READINGS	8

static char **first;

/* Each value comes with the task's own clocks: of the call, since it, and of CPU. */
static void read_results(void)
{
	s64 step = (int)span / (READINGS + 1), called, cpu;
	char **number;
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
	s64 from = wall(), limit = from + outsleep;
	int pid = spawn(stop_self), status = 0;

	while (!sys4(wait4, pid, &status, WNOHANG, 0) && wall() < limit)
		sleep_for(MS / 2);
	say("stopped %d %d", status, (int)(wall() - from) / MS);
	if (!status)
		end_child(pid);
}

void probe_times(char **results)
{
	first = results;
	if (*first)
		reap(spawn(read_results));
	set_policy(0, SCHED_FIFO | RESET_ON_FORK, 30);
	if (outsleep)
		watch_stopped();
}
