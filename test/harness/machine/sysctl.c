// SPDX-License-Identifier: GPL-2.0
/* /proc/sys/kernel, for the one table that the adapter registers. */
#include <linux/string.h>
#include <linux/sysctl.h>
#include <sim.h>

static struct ctl_table *registered;

struct ctl_table_header *register_sysctl_table(struct ctl_table *root)
{
	expect(!strcmp(root->procname, "kernel") && !root[1].procname);
	registered = root->child;
	return (struct ctl_table_header *)root;
}

/* The buffer holds an int, where Linux's holds its digits. */
int proc_dointvec_minmax(struct ctl_table *table, int write,
			 void __user *buffer, size_t *size, loff_t *position)
{
	int value = *(int *)buffer;

	if (value < *(int *)table->extra1 || value > *(int *)table->extra2)
		return -EINVAL;
	*(int *)table->data = value;
	return 0;
}

void sim_set_setting(const char *name, int value)
{
	struct ctl_table *entry = registered;

	while (entry && entry->procname && strcmp(entry->procname, name))
		entry++;
	if (!entry || !entry->procname ||
	    entry->proc_handler(entry, 1, &value, NULL, NULL))
		sim_fail("kernel.%s cannot be set to %d", name, value);
}
