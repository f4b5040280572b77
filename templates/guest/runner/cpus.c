// SPDX-License-Identifier: GPL-2.0
/*
 * Several CPUs in virtual time. QEMU runs them in turn on one clock, and goes
 * on to the next when one halts or executes "pause". So every loop here pauses,
 * and no CPU is ever left behind for longer than LAG, whatever the host does.
 */
#include "runner.h"

enum { LAG = 20 };

int cpus = 1;
static unsigned long all_cpus;

void count_cpus(void)
{
	unsigned long masks[32] = { 1 };

	sys3(sched_getaffinity, 0, sizeof(masks), masks);
	all_cpus = masks[0];
	for (cpus = 1; cpus < MAX_CPUS && all_cpus >> cpus; )
		cpus++;
}

void bind_to(int cpu)
{
	unsigned long mask = cpu == ANY_CPU ? all_cpus : 1UL << cpu;

	if (cpus > 1)
		sys3(sched_setaffinity, 0, sizeof(mask), &mask);
}

int this_cpu(void)
{
	unsigned int cpu = 0;

	if (cpus > 1)
		sys3(getcpu, &cpu, 0, 0);
	return cpu % MAX_CPUS;
}

void give_way(void)
{
	if (cpus > 1)
		__asm__ volatile("pause");
}

/* With every CPU busy, each gets through its part of the sleds in their time. */
void share_sleds(unsigned int count, unsigned int in_a_ms)
{
	unsigned int part, turn;

	if (cpus == 1) {
		sled(count);
		return;
	}
	turn = in_a_ms * LAG / MS / (cpus - 1) + 1;
	for (count = count / cpus + 1; count; count -= part) {
		part = count < turn ? count : turn;
		sled(part);
		give_way();
	}
}
