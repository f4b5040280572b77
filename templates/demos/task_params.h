/* SPDX-License-Identifier: GPL-2.0 */
/* The policy's system calls. Each returns -1 with errno set if it fails. */
#ifndef TASK_PARAMS_H
#define TASK_PARAMS_H

/*
 * No demo includes unistd.h or sys/syscall.h. Assignment 3 has you edit them,
 * so they may hold another struct d_params, other wrappers and older numbers.
 */
long syscall(long number, ...);

struct d_params {
{{members}}
};

/* stf sets these to the numbers of the kernel that it built. */
{{calls}}
#endif
