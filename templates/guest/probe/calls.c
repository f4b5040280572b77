// SPDX-License-Identifier: GPL-2.0
/* The setter and the getter, as a user who is not root. */
#include "probe.h"

static int attempt;

static void try_call(void)
{
	char head[32];

	format(head, "attempt-%d %d", attempt - OTHERS,
	       (int)join_with(samples[attempt]));
	say_got(head);
}

void probe_arguments(void)
{
	say("unprivileged %d", (int)sys1(setuid32, NOBODY));
	for (attempt = OTHERS; attempt < sample_count; attempt++)
		reap(spawn(try_call));
}

static void read_back(void)
{
	say_got("get-ordinary");
	join_with(samples[LASTING]);
	spin_for(20 * MS);
	join_with(samples[REFUSED]);
	say_got("get-after-second");
	say("get-null %d", (int)get_task_params(0));
	say("get-unmapped %d", (int)get_task_params((void *)0x1000));
}

/* Neither the CPU time nor the time since the first call may still count. */
static void call_twice(void)
{
	int round;

	for (round = 0; round < 2; round++) {
		join_with(samples[BRIEF]);
		spin_for(40 * MS);
		sleep_for(rest);
	}
}

void probe_calls(void)
{
	say("unprivileged %d", (int)sys1(setuid32, NOBODY));
	say_fate("second-call", call_twice);
	reap(spawn(read_back));
}
