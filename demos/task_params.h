/* SPDX-License-Identifier: GPL-2.0 */
/* The two system calls. Each returns 0, or -1 with errno set. */
#ifndef TASK_PARAMS_H
#define TASK_PARAMS_H

/*
 * No demo includes unistd.h or sys/syscall.h. Assignment 3 has you edit them,
 * so they may hold another struct d_params, other wrappers and older numbers.
 */
long syscall(long number, ...);

/* stf sets these to the numbers of the kernel that it built. */
#undef __NR_set_task_params
#undef __NR_get_task_params
#define __NR_set_task_params 341
#define __NR_get_task_params 342

struct d_params {
	int deadline;		/* D, in seconds from the call */
	int estimated_runtime;	/* T, in milliseconds of CPU time */
};

#define set_task_params(deadline, estimated_runtime) \
	syscall(__NR_set_task_params, (int)(deadline), (int)(estimated_runtime))
#define get_task_params(params) \
	syscall(__NR_get_task_params, (struct d_params *)(params))

#endif
