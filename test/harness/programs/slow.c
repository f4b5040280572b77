// SPDX-License-Identifier: GPL-2.0
/* A coarse clock and a slow kernel. Neither keeps the rules' times, only their order. */
#include "user.h"

PROGRAM(coarse_clock)
{
	struct task_struct *first, *earlier, *later;

	sim_clock_grain = 10 * MS;
	sim_lateness = 20 * MS;
	first = spawn_member("first", 1, 900, spins, 5);
	earlier = spawn_member("earlier", 1, 100, spins, 1);
	later = spawn_member("later", 1, 100, spins, 1);
	expect(earlier->stf.called == later->stf.called);
	/* Queued again, so that the order of arrival is the wrong one. */
	set_user_nice(earlier, 1);
	reap(first);
	reap(earlier);
	reap(later);
}

/* It has the least S when it joins, but no longer when it reaches schedule(). */
static void joins_slowly(long ms)
{
	u64 until = sim_now + ms * MS;

	preempt_disable();
	expect(sys_set_task_params(1, 100) == 0);
	while (sim_now < until) {
		sim_wait(until);
		sim_take_interrupts();
	}
	preempt_enable();
	spin(FOR_EVER);
}

PROGRAM(slow_join)
{
	struct task_struct *rival = spawn_member("rival", 1, 100, spins, 999);

	reap(sim_fork("slow", joins_slowly, 3));
	reap(rival);
}

static void joins_again(long times)
{
	while (times--) {
		set_task_params(1000, 1000000);
		spin(MS);
	}
}

/* Every CPU fills the log's ring, and a line takes most of a burst to print. */
PROGRAM(flood)
{
	struct task_struct *tasks[4];
	int i;

	sim_jitter = 40 * US;
	sim_lateness = 100 * MS;
	for (i = 0; i < 4; i++)
		tasks[i] = spawn("flood", joins_again, 2000);
	for (i = 0; i < 4; i++)
		reap(tasks[i]);
	/* A full ring takes this long to print. */
	sleep_for(2 * SECOND);
}
