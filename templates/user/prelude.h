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
{{putAside}}
#ifdef STF_INCLUDES_UNISTD
#include <unistd.h>
#endif
#include <sys/syscall.h>
#include <linux/unistd.h>
#undef d_params
{{takeBack}}
#endif

#ifndef STF_HAS_STRUCT
struct d_params {
{{members}}
};
#endif

{{numbers}}

#endif
