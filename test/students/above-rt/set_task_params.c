// SPDX-License-Identifier: GPL-2.0
#include <linux/kernel.h>
#include <linux/sched.h>
#include <linux/syscalls.h>

/* In kernel/sched/stf.c. */
void sched_set_stf(int deadline, int runtime);

SYSCALL_DEFINE2(set_task_params, int, deadline, int, estimated_runtime)
{
	printk("set_task_params: student 0000, pid=%d\n", current->pid);

	if (deadline < 0 || estimated_runtime < 0)
		return -EINVAL;
	if (estimated_runtime > deadline * 1000LL)
		return -EINVAL;

	sched_set_stf(deadline, estimated_runtime);
	return 0;
}
