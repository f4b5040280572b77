// SPDX-License-Identifier: GPL-2.0
/* How the CPU is shared with ordinary and real-time tasks. */
#include "probe.h"

/* It outlasts the wake-ups and the real-time work, which take 525 ms. */
static void hog(void)
{
	join_with(samples[LASTING]);
	spin_for(700 * MS);
}

/* Prints the longest that any of 25 wake-ups waited for the CPU, in us. */
static void wake_as_ordinary(void)
{
	int i, worst = 0;

	sys2(prctl, PR_SET_TIMERSLACK, 1);
	for (i = 0; i < 25; i++) {
		s64 due = wall() + 17 * MS;
		int late;

		sleep_until(due, 0);
		late = wall() - due;
		if (late > worst)
			worst = late;
	}
	say("ordinary-wakeup %d", worst);
}

/* 100 ms of work must take it 100 ms, far more than the reserve would give. */
static void work_as_real_time(void)
{
	s64 from = wall();

	set_policy(0, SCHED_FIFO, 10);
	spin_for(100 * MS);
	say("real-time-work %d", (int)(wall() - from) / MS);
}

void probe_sharing(void)
{
	int member;

	start_two_spinners("ordinary-share");
	while (sys4(wait4, -1, 0, 0, 0) > 0)
		;
	member = spawn(hog);
	reap(spawn(wake_as_ordinary));
	reap(spawn(work_as_real_time));
	reap(member);
}
