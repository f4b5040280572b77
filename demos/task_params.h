/* SPDX-License-Identifier: GPL-2.0 */
/* The two system calls. Each returns 0, or -1 with errno set. */
#ifndef TASK_PARAMS_H
#define TASK_PARAMS_H

#include <sys/syscall.h>
#include <unistd.h>

/* stf sets these to the numbers of the kernel that it built. */
#ifndef __NR_set_task_params
#define __NR_set_task_params 341
#endif
#ifndef __NR_get_task_params
#define __NR_get_task_params 342
#endif

struct d_params {
	int deadline;		/* D, in seconds from the call */
	int estimated_runtime;	/* T, in milliseconds of CPU time */
};

#define set_task_params(deadline, estimated_runtime) \
	syscall(__NR_set_task_params, (int)(deadline), (int)(estimated_runtime))
#define get_task_params(params) \
	syscall(__NR_get_task_params, (struct d_params *)(params))

#endif
