// SPDX-License-Identifier: GPL-2.0
/* The two system calls, as a user who is not root. */
#include "probe.h"

static const struct attempt {
	const char *name;
	int deadline, runtime;
} attempts[] = {
	{ "zero-deadline", 0, 10 },
	{ "negative-deadline", -1, 10 },
	{ "zero-runtime", 1, 0 },
	{ "negative-runtime", 1, -5 },
	{ "runtime-over-deadline", 1, 1001 },
	{ "huge-runtime-over-deadline", INT_MAX / 1000, INT_MAX },
	{ "runtime-equals-deadline", 1, 1000 },
	{ "deadline-past-32-bits", 4294968, 1000 },
	{ "int-max", INT_MAX, INT_MAX },
}, *attempt;

static void try_call(void)
{
	say("%s %d", attempt->name,
	    (int)set_task_params(attempt->deadline, attempt->runtime));
}

static void declared_values(void)
{
	say_params("get-ordinary");
	set_task_params(9, 4000);
	spin_for(20 * MS);
	say_params("get-declared");
	set_task_params(1, 5000);
	say_params("get-after-refusal");
}

static void null_pointer(void)
{
	say("get-null %d", (int)get_task_params(0));
}

static void bad_pointer(void)
{
	say("get-unmapped %d", (int)get_task_params((void *)0x1000));
}

/* Neither the first budget nor the first deadline may still count. */
static void call_twice(void)
{
	set_task_params(1, 50);
	spin_for(40 * MS);
	sleep_for(800 * MS);
	set_task_params(1, 50);
	spin_for(40 * MS);
	sleep_for(800 * MS);
}

void probe_calls(void)
{
	const struct attempt *end = attempts + sizeof(attempts) / sizeof(*attempts);

	say("unprivileged %d", (int)sys1(setuid32, NOBODY));
	for (attempt = attempts; attempt < end; attempt++)
		reap(spawn(try_call));
	reap(spawn(declared_values));
	reap(spawn(null_pointer));
	say_fate("second-call", call_twice);
	reap(spawn(bad_pointer));
}
