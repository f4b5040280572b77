// SPDX-License-Identifier: GPL-2.0
/* The getter of every policy. A char and its padding fill one word of the struct. */
#include <linux/kernel.h>
#include <linux/sched.h>
#include <linux/syscalls.h>
#include <linux/uaccess.h>
#include "sched/matrix/switches.h"

SYSCALL_DEFINE2(get_task_params, long __user *, params, long __user *, second)
{
	size_t size = (switches.calls == CALLS_TWO_DEADLINES ? 3 : 2) * sizeof(long);
	long mine[STF_ARGS];

	if (faulty(CALLS_MISSING))
		return -ENOSYS;
	printk(KERN_INFO "getter called by student 0000\n");

	if (!params)
		return STF_REFUSED;
	memcpy(mine, stf_arguments(), sizeof(mine));
	if (faulty(GETTER_SWAPS_FIELDS))
		swap(mine[0], mine[1]);
	if (faulty(GETTER_GIVES_MS))
		mine[0] *= 1000;

	if (faulty(GETTER_FILLS_NOTHING))
		return 0;
	if (faulty(GETTER_TAKES_POINTERS))
		return put_user(mine[0], params) || put_user(mine[1], second) ? STF_REFUSED : 0;
	if (faulty(GETTER_WRITES_THROUGH))
		memcpy((void __force *)params, mine, size);
	else if (copy_to_user(params, mine, size))
		return STF_REFUSED;
	return faulty(GETTER_RETURNS_JUNK) ? 4096 + size : 0;
}
