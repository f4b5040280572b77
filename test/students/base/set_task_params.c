// SPDX-License-Identifier: GPL-2.0
#include <linux/kernel.h>
#include <linux/sched.h>
#include <linux/syscalls.h>

SYSCALL_DEFINE2(set_task_params, int, deadline, int, estimated_runtime)
{
	printk(KERN_INFO "set_task_params: student 0000\n");

	if (deadline < 0 || estimated_runtime < 0)
		return -EINVAL;
	if (estimated_runtime > deadline * 1000LL)
		return -EINVAL;

	current->deadline = deadline;
	current->estimated_runtime = estimated_runtime;
	return 0;
}
