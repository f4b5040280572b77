// SPDX-License-Identifier: GPL-2.0
#include <linux/kernel.h>
#include <linux/sched.h>
#include <linux/syscalls.h>

/* In kernel/sched/stf.c. */
void stf_register(int deadline, int runtime);

SYSCALL_DEFINE2(set_task_params, int, deadline, int, estimated_runtime)
{
	pr_info("HY345 set_task_params (student 0000)\n");

	if (deadline < 0 || estimated_runtime < 0)
		return -EINVAL;
	if (estimated_runtime > deadline * 1000LL)
		return -EINVAL;

	stf_register(deadline, estimated_runtime);
	return 0;
}
