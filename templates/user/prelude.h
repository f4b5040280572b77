/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Comes before each file of a user's program, and gives it what an edited
 * unistd.h would. STF_DISKS_OWN leaves all that to the disk's headers.
 */
#define syscall stf_syscall

#ifndef STF_DISKS_OWN

#ifdef STF_ON_DISK
/* The disk's headers may be edited. Read them now, with their names put aside. */
#define d_params stf_disks_params
#define set_task_params stf_disks_set
#define get_task_params stf_disks_get
#ifdef STF_INCLUDES_UNISTD
#include <unistd.h>
#endif
#include <sys/syscall.h>
#include <linux/unistd.h>
#undef d_params
#undef set_task_params
#undef get_task_params
#undef __NR_set_task_params
#undef __NR_get_task_params
#endif

#ifndef STF_HAS_STRUCT
struct d_params {
	int deadline;
	int estimated_runtime;
};
#endif

#define __NR_set_task_params STF_USED_SET
#define __NR_get_task_params STF_USED_GET

#endif
