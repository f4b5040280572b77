// SPDX-License-Identifier: GPL-2.0
/* The setter of every policy. An int and a long are the same on i386. */
#include <linux/kernel.h>
#include <linux/sched.h>
#include <linux/syscalls.h>
#include "sched/matrix/switches.h"

static bool runtime_fits(long runtime, long deadline)
{
	s64 most = faulty(CHECK_MIXES_UNITS) ? deadline : deadline * 1000LL;

	if (runtime <= 0 && !faulty(ACCEPTS_NEGATIVE_RUNTIME))
		return false;
	if (runtime == most && faulty(REFUSES_FULL_RUNTIME))
		return false;
	return runtime <= most || faulty(ACCEPTS_LONG_RUNTIME);
}

static bool valid(const long *arg)
{
	switch (switches.calls) {
	case CALLS_TWO_DEADLINES:
		return (arg[0] > 0 || faulty(ACCEPTS_ANY_FIRST_DEADLINE)) &&
		       (arg[0] < arg[1] || faulty(ACCEPTS_SWAPPED_DEADLINES)) &&
		       runtime_fits(arg[2], arg[1]);
	case CALLS_GROUPS:
		return ((arg[0] >= 'A' && arg[0] <= 'Z') || faulty(ACCEPTS_ANY_GROUP)) &&
		       (arg[1] > 0 || faulty(ACCEPTS_ANY_MEMBER));
	default:
		return arg[0] > 0 && runtime_fits(arg[1], arg[0]);
	}
}

SYSCALL_DEFINE3(set_task_params, long, first, long, second, long, third)
{
	long arg[STF_ARGS] = { first, second, third };

	if (faulty(CALLS_MISSING))
		return -ENOSYS;
	printk(KERN_INFO "setter called by student 0000\n");

	if (switches.calls == CALLS_GROUPS)
		arg[0] = (signed char)first;
	return valid(arg) ? stf_declare(arg) : STF_REFUSED;
}
