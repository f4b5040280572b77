// SPDX-License-Identifier: GPL-2.0
/*
 * As many STF tasks as CPUs must end up on a CPU each, though all of them join,
 * or go to sleep, on the first; after one more has ended; and beside a CPU that
 * a real-time task has taken.
 */
#include "stress.h"

#define ROUNDS	8

static volatile struct {
	int ready;
	int cpu[9];	/* where each task last found itself, plus 1 */
} *seen;
static int gate[2], pids[9], number, sleeps;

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
	if (join_as(LASTING))
		return;
	__sync_fetch_and_add(&seen->ready, 1);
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

static void start_tasks(int count)
{
	int i;

	seen->ready = 0;
	sys1(pipe, gate);
	for (number = 0; number < count; number++) {
		seen->cpu[number] = 0;
		pids[number] = spawn(be_task);
		await(&seen->ready, number + 1);
	}
	sleep_for(50 * MS);
	for (i = 0; i < count; i++)
		set_cpus(pids[i], ~0UL);
	sys1(close, gate[0]);
	sys1(close, gate[1]);
}

/* How many of the tasks do not run, or share a CPU with an earlier one or with those in taken. */
static int count_shared(int count, int taken)
{
	int shared = 0, i;

	for (i = 0; i < count; i++)
		seen->cpu[i] = 0;
	for (i = 0; i < count; i++) {
		if (!pids[i])
			continue;
		await(&seen->cpu[i], 1);
		shared += !seen->cpu[i] || taken >> (seen->cpu[i] - 1) & 1;
		taken |= 1 << seen->cpu[i] >> 1;
	}
	return shared;
}

/* Tasks change places whenever this one wakes on their CPU, so one look that finds them apart is enough. */
static int end_round(int count, int taken)
{
	s64 limit = wall() + 3 * SECOND;
	int shared, i;

	do
		shared = count_shared(count, taken);
	while (shared && wall() < limit);
	for (i = 0; i < count; i++)
		if (pids[i])
			end_child(pids[i]);
	return shared;
}

static int after_starting(void)
{
	start_tasks(cpus);
	return end_round(cpus, 0);
}

/* Whoever has the last CPU ends. All have been enqueued on the first. */
static int after_an_end(void)
{
	int i, last = 0;

	start_tasks(cpus + 1);
	for (i = 0; i <= cpus; i++)
		if (seen->cpu[i] == cpus)
			last = i;
	end_child(pids[last]);
	pids[last] = 0;
	return end_round(cpus + 1, 0);
}

static void hog(void)
{
	set_policy(0, SCHED_FIFO, 20);
	set_cpus(0, 1 << number);
	seen->ready = 1;
	for (;;)
		sled(100);
}

static int beside_real_time(void)
{
	int pid, shared;

	start_tasks(cpus - 1);
	await(&seen->cpu[0], 1);
	number = seen->cpu[0] ? seen->cpu[0] - 1 : 0;
	seen->ready = 0;
	pid = spawn(hog);
	await(&seen->ready, 1);
	shared = end_round(cpus - 1, 1 << number);
	end_child(pid);
	return shared;
}

static void report(const char *name, int (*one_round)(void))
{
	int round, shared = 0;

	for (round = 0; round < ROUNDS && !shared; round++)
		shared += one_round();
	say("%s %d", name, shared);
}

void place(void)
{
	seen = shared_memory(sizeof(*seen));
	report("shared-after-joining", after_starting);
	report("shared-after-an-end", after_an_end);
	report("shared-with-real-time", beside_real_time);
	sleeps = 1;
	report("shared-after-waking", after_starting);
}
