// SPDX-License-Identifier: GPL-2.0
/*
 * Several CPUs in virtual time. QEMU runs them in turn on one clock, and goes
 * on to the next when one halts or executes "pause", or a timer expires. So
 * every loop here pauses, and a CPU that has work is left behind for no longer
 * than LAG, whatever the host does.
 *
 * Those pauses are most of what a scenario costs the host. While all CPUs only
 * spin or idle, the spinners therefore take longer turns, and watch for the
 * first sign of other work: time that none of them spent, or a turn cut short.
 */
#include "runner.h"

enum { LAG = 20 };
/* Nanoseconds: more than a spinner's own loop takes, and how long turns then stay short. */
enum { OWN_WORK = 600, UNREST = 3 * LAG * 1000 };
/* And how long a CPU goes from one system call to the next before it gives way. */
enum { LONGEST_ERRAND = 100 * 1000 };

static volatile struct {
	s64 stamp, calm_at;
	s64 resumed[MAX_CPUS];	/* when each CPU last came back from a pause */
	unsigned int taken;
	int is_open;		/* a spinner's turn has begun, and not ended */
} *turns;

int cpus = 1;
static unsigned long all_cpus;

void count_cpus(void)
{
	unsigned long masks[32] = { 1 };

	sys3(sched_getaffinity, 0, sizeof(masks), masks);
	all_cpus = masks[0];
	for (cpus = 1; cpus < MAX_CPUS && all_cpus >> cpus; )
		cpus++;
	if (cpus > 1 && !(turns = shared_memory(sizeof(*turns))))
		fail("out of memory", 0);
}

void bind_to(int cpu)
{
	unsigned long mask = cpu == ANY_CPU ? all_cpus : 1UL << cpu;

	if (cpus > 1)
		sys3(sched_setaffinity, 0, sizeof(mask), &mask);
}

/* The number of its local APIC. A system call would cost the host far more. */
int this_cpu(void)
{
	unsigned int leaf = 1, about = 0;

	if (cpus > 1)
		__asm__ volatile("cpuid" : "+a"(leaf), "=b"(about) : : "ecx", "edx");
	return (about >> 24) % MAX_CPUS;
}

/* A spinner has just spent this many nanoseconds. Has nothing else run of late? */
static int is_calm(unsigned int spent)
{
	s64 now = time_stamp();

	if (now - turns->stamp > spent + OWN_WORK)
		turns->calm_at = now + UNREST;
	turns->stamp = now;
	return now >= turns->calm_at;
}

static void stir(void)
{
	turns->calm_at = time_stamp() + UNREST;
}

void give_way(void)
{
	if (cpus == 1)
		return;
	stir();
	__asm__ volatile("pause");
	turns->resumed[this_cpu()] = time_stamp();
}

/* Tasks that start, sleep or end together follow each other with no spin between. */
void keep_in_step(void)
{
	if (cpus > 1 && time_stamp() - turns->resumed[this_cpu()] > LONGEST_ERRAND)
		give_way();
}

/* Ends a spinner's turn. Returns how many spinners had one until its next. */
static unsigned int pass_turn(void)
{
	unsigned int before = __sync_fetch_and_add(&turns->taken, 1), spinners;
	int was_open = 1;

	__asm__ volatile("movl $0, %1; pause; xchg %0, %1"
			 : "+r"(was_open), "+m"(turns->is_open));
	if (was_open)
		stir();
	is_calm(0);
	turns->resumed[this_cpu()] = turns->stamp;
	spinners = turns->taken - before;
	return spinners < cpus ? spinners : cpus;
}

/* Each spinner gets through its part of the sleds in their time. */
void share_sleds(unsigned int count, unsigned int in_a_ms)
{
	static unsigned int spinners = MAX_CPUS;
	unsigned int lag = in_a_ms * LAG / MS + 1, piece, turn, done, part;
	int left = count;

	if (cpus == 1) {
		sled(count);
		return;
	}
	/* A step is about to end, and must not be late. */
	if (count < lag)
		stir();
	piece = lag / (cpus - 1) + 1;
	while (left > 0) {
		/* One that spins alone has nobody to see its turn cut short. */
		turn = spinners == 1 ? lag : in_a_ms * STRIDE / MS / spinners + 1;
		if (turn > left / spinners)
			turn = left / spinners + 1;
		done = 0;
		do {
			part = turn - done < piece ? turn - done : piece;
			sled(part);
			done += part;
		} while (is_calm(part * (MS * 1000 / in_a_ms)) && done < turn);
		spinners = pass_turn();
		left -= done * spinners;
	}
}
