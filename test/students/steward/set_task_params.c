// SPDX-License-Identifier: GPL-2.0
#include <linux/kernel.h>
#include <linux/syscalls.h>

#include "steward.h"

SYSCALL_DEFINE3(set_task_params, long, first, long, second, long, third)
{
	long args[MAX_ARGS] = {
		POLICY == GROUPS ? (char)first : first,
		second,
		POLICY == TWO_DEADLINES ? third : 0,
	};

	pr_info("%s: student 0000\n",
		POLICY == LTF ? "set_proc_info" :
		POLICY == TWO_DEADLINES ? "set_scheduling_params" : "set_task_params");

	return rules_valid(args) ? steward_join(args) : -EINVAL;
}
