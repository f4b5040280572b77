/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _LINUX_SYSCTL_H
#define _LINUX_SYSCTL_H

#include <linux/types.h>

struct ctl_table;
struct ctl_table_header;

typedef int proc_handler(struct ctl_table *table, int write,
			 void __user *buffer, size_t *size, loff_t *position);

struct ctl_table {
	const char *procname;
	void *data;
	int maxlen;
	mode_t mode;
	struct ctl_table *child;
	proc_handler *proc_handler;
	void *extra1, *extra2;
};

proc_handler proc_dointvec_minmax;
#ifdef CONFIG_SYSCTL
struct ctl_table_header *register_sysctl_table(struct ctl_table *root);
#endif

#endif
