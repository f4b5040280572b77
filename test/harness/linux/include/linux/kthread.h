/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _LINUX_KTHREAD_H
#define _LINUX_KTHREAD_H

struct task_struct;

/* The thread sleeps until it is woken. */
struct task_struct *kthread_create(int (*body)(void *data), void *data,
				   const char name[], ...);

#endif
