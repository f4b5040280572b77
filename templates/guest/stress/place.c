// SPDX-License-Identifier: GPL-2.0
/*
 * As many STF tasks as CPUs must end up on a CPU each, though all of them join,
 * or go to sleep, on the first.
 */
#include "stress.h"

#define ROUNDS	8

static volatile struct {
	int ready;
	int cpu[8];	/* where each task last found itself, plus 1 */
} *seen;
static int gate[2], number, sleeps;

static void be_task(void)
{
	unsigned int cpu;
	char byte;

	sys1(close, gate[1]);
	/* Real-time until it joins, so that CFS does not move it first. */
	set_policy(0, SCHED_FIFO, 10);
	set_cpus(0, 1);
	if (!sleeps)
		set_cpus(0, ~0UL);
	if (join_as(LASTING, 100, 50000))
		return;
	add(&seen->ready, 1);
	if (sleeps)
		sys3(read, gate[0], &byte, 1);
	for (;;) {
		sys3(getcpu, &cpu, 0, 0);
		seen->cpu[number] = cpu + 1;
		sled(100);
	}
}

static void await(volatile int *value, int least)
{
	s64 limit = wall() + 10 * SECOND;

	while (*value < least && wall() < limit)
		sleep_for(5 * MS);
}

/* Returns how many tasks share a CPU with an earlier one. */
static int one_round(void)
{
	int pids[8], taken = 0, shared = 0, i;

	seen->ready = 0;
	sys1(pipe, gate);
	for (number = 0; number < cpus; number++) {
		seen->cpu[number] = 0;
		pids[number] = spawn(be_task);
		await(&seen->ready, number + 1);
	}
	sleep_for(50 * MS);
	for (i = 0; i < cpus; i++)
		set_cpus(pids[i], ~0UL);
	sys1(close, gate[0]);
	sys1(close, gate[1]);
	for (i = 0; i < cpus; i++) {
		await(&seen->cpu[i], 1);
		shared += !seen->cpu[i] || taken >> seen->cpu[i] & 1;
		taken |= 1 << seen->cpu[i];
	}
	for (i = 0; i < cpus; i++) {
		sys2(kill, pids[i], SIGKILL);
		reap(pids[i]);
	}
	return shared;
}

void place(void)
{
	int round, shared;

	seen = shared_memory(sizeof(*seen));
	for (sleeps = 0; sleeps < 2; sleeps++) {
		for (round = shared = 0; round < ROUNDS; round++)
			shared += one_round();
		say("%s %d", sleeps ? "shared-after-waking" : "shared-after-joining",
		    shared);
	}
}
