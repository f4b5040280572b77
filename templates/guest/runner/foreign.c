// SPDX-License-Identifier: GPL-2.0
/*
 * Watching a kernel that stf did not build. Its tasks may outrank the runner
 * and starve it, so whoever has the CPU does the runner's rounds: it tells the
 * host that the guest lives, notes who has died, and gives up at the limit.
 */
#include "runner.h"

enum { SYS_set_robust_list = 311, FUTEX_OWNER_DIED = 0x40000000 };
enum { ROUND = 10 * MS, OVERTIME = 100 * MS };

static struct rounds {
	unsigned int next, limit;
	int tasks;
	/* The kernel marks a robust futex as its owner dies, whoever runs next. */
	struct { volatile int futex; unsigned int died; } task[1];
} *rounds;

static unsigned long size_for(int tasks)
{
	return sizeof(*rounds) + tasks * sizeof(rounds->task[0]);
}

void start_rounds(int tasks, int limit_ms)
{
	rounds = shared_memory(size_for(tasks));
	if (!rounds)
		fail("out of memory", 0);
	rounds->tasks = tasks;
	rounds->limit = limit_ms * (unsigned int)MS + OVERTIME;
}

void stop_rounds(void)
{
	if (rounds)
		sys2(munmap, rounds, size_for(rounds->tasks));
	rounds = 0;
}

int is_foreign(void)
{
	return rounds != 0;
}

void announce_death(int index)
{
	static struct {
		void *list;
		long offset;
		volatile int *pending;
	} head;

	if (!rounds)
		return;
	head.list = &head;
	head.pending = &rounds->task[index].futex;
	*head.pending = sys0(gettid);
	sys2(set_robust_list, &head, sizeof(head));
}

s64 time_of_death(int index)
{
	return rounds && rounds->task[index].died ?
		sightings->zero + rounds->task[index].died : wall();
}

void do_rounds(unsigned int now)
{
	int i;

	if (!rounds || now < rounds->next)
		return;
	if (now > rounds->limit)
		sys1(exit_group, GAVE_UP_STATUS);
	rounds->next = now + ROUND;
	pulse();
	for (i = 0; i < rounds->tasks; i++)
		if (rounds->task[i].futex & FUTEX_OWNER_DIED && !rounds->task[i].died)
			rounds->task[i].died = now;
}

/* A class may leave the CPU clock standing. Then the task's own count serves. */
s64 trusted_cpu_time(unsigned int seen)
{
	s64 clock = cpu_time(), least = seen - seen / 16;

	return rounds && least > clock ? least : clock;
}
