// SPDX-License-Identifier: GPL-2.0
#include <linux/kernel.h>
#include <linux/sched.h>
#include <linux/syscalls.h>
#include <linux/uaccess.h>

SYSCALL_DEFINE1(get_task_params, struct d_params __user *, params)
{
	struct d_params mine;

	pr_info("HY345 get_task_params (student 0000)\n");

	if (!params)
		return -EINVAL;

	mine.deadline = current->deadline;
	mine.estimated_runtime = current->estimated_runtime;
	if (copy_to_user(params, &mine, sizeof(mine)))
		return -EINVAL;
	return 0;
}
