// SPDX-License-Identifier: GPL-2.0
#include <linux/kernel.h>
#include <linux/sched.h>
#include <linux/syscalls.h>

/* In kernel/sched/stf.c. */
void stf_start(int deadline, int runtime);

SYSCALL_DEFINE2(set_task_params, int, deadline, int, estimated_runtime)
{
	printk("Student 0000 - set_task_params\n");

	if (deadline < 0 || estimated_runtime < 0)
		return EINVAL;
	if (estimated_runtime > deadline * 1000LL)
		return EINVAL;

	stf_start(deadline, estimated_runtime);
	return 0;
}
