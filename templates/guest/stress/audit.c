// SPDX-License-Identifier: GPL-2.0
/* After a run: every task is gone and freed, and lockdep is still watching. */
#include "stress.h"

static int unlisted_before;

/* The first number after the first match of word; -1 if there is none. */
static int number_after(const char *path, const char *word)
{
	static char text[1 << 16];
	long fd = sys2(open, path, O_RDONLY), size = 0, more;
	const char *at;
	int i;

	while ((more = sys3(read, fd, text + size, sizeof(text) - 1 - size)) > 0)
		size += more;
	text[size] = 0;
	sys1(close, fd);
	for (at = text; *at; at++) {
		for (i = 0; word[i] && at[i] == word[i]; i++)
			;
		if (word[i])
			continue;
		for (at += i; *at == ' '; at++)
			;
		return to_int(at);
	}
	return -1;
}

/* task_structs that belong to no task. RCU frees a dead one a little later. */
static int unlisted(void)
{
	sleep_for(200 * MS);
	return number_after("/proc/slabinfo", "\ntask_struct") -
	       number_after("/proc/loadavg", "/");
}

void begin_audit(void)
{
	unsigned long online = 0;
	int last;

	sys3(sched_getaffinity, 0, sizeof(online), &online);
	say("all-cpus-up %d", online == (1UL << cpus) - 1);
	do {
		last = unlisted_before;
		unlisted_before = unlisted();
	} while (last != unlisted_before);
}

void end_audit(void)
{
	int status, leaked, tries = 25;

	while (sys4(wait4, -1, &status, 0, 0) > 0)
		;
	do
		leaked = unlisted() - unlisted_before;
	while (leaked > 0 && --tries);
	say("leaked-tasks %d %d", leaked > 0 ? leaked : 0,
	    number_after("/proc/slabinfo", "\ntask_struct"));
	say("lockdep-on %d", number_after("/proc/lockdep_stats", "debug_locks:"));
	say("tainted %d", number_after("/proc/sys/kernel/tainted", ""));
}
