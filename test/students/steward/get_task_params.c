// SPDX-License-Identifier: GPL-2.0
#include <linux/kernel.h>
#include <linux/syscalls.h>
#include <linux/timekeeping.h>
#include <linux/uaccess.h>

#include "steward.h"

/* On i386 every policy's struct is a row of 32-bit words: a char is padded to one. */
SYSCALL_DEFINE1(get_task_params, struct d_params __user *, params)
{
	size_t size = (POLICY == TWO_DEADLINES ? 3 : 2) * sizeof(long);
	struct member mine = {};

	pr_info("%s: student 0000\n",
		POLICY == LTF ? "get_proc_info" :
		POLICY == TWO_DEADLINES ? "get_scheduling_params" : "get_task_params");

	steward_lookup(&mine);
	if (!params || copy_to_user(params, mine.args, size))
		return -EINVAL;
	return 0;
}

long get_scheduling_score(void)
{
	struct member mine;

	if (POLICY != TWO_DEADLINES)
		return -ENOSYS;

	pr_info("get_scheduling_score: student 0000\n");

	if (!steward_lookup(&mine))
		return -EINVAL;
	return rules_value(&mine, ktime_get_ns() - mine.called);
}
