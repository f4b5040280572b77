// SPDX-License-Identifier: GPL-2.0
/*
 * Spinning, and the second witness: a spinning task looks at the clock every
 * 200 us and notes each stretch in which it had the CPU. That owes nothing to
 * the kernel's log or to its accounting.
 */
#include "runner.h"

#define GAP	(3 * STRIDE)
/* Under a foreign kernel, a task this far into a stretch looks less often. */
#define LONG_STRETCH	(20 * MS)
#define LONG_STRIDES	25
/* A step ends this early, so that it is over before its quantum is. */
#define MARGIN	60

struct sightings *sightings;
static unsigned int stride_sleds = 1;
static struct run *mine;
static int me, may_leave;
/* The length of all its stretches. */
static unsigned int seen;
/* How many strides it may take before its next look. */
static unsigned int strides = 1;

void calibrate_spin(void)
{
	unsigned int sleds = 256, took;
	s64 counted;

	do {
		s64 from = wall();

		counted = time_stamp();
		sleds *= 2;
		sled(sleds);
		took = wall() - from;
		counted = time_stamp() - counted;
	} while (took < 20 * MS && sleds < 1 << 23);
	stride_sleds = sleds * STRIDE / (took + 1) + 1;
	try_time_stamps(counted, took);
}

static void spin(unsigned int sleds)
{
	share_sleds(sleds, stride_sleds * (MS / STRIDE));
}

void watch_as(int who)
{
	me = who;
}

void exit_on_leaving(void)
{
	may_leave = 1;
}

static struct run *note(int cpu, unsigned int from, unsigned int to)
{
	struct sightings *s = sightings;
	struct run *run;
	int slot = 1;

	__asm__ volatile("lock xadd %0, %1" : "+r"(slot), "+m"(s->count));
	/* The last slot is a scratch one; the runner reports the overflow. */
	run = &s->run[slot < s->room ? slot : s->room];
	run->from = from;
	run->to = to;
	run->who = me;
	run->cpu = cpu;
	return run;
}

/* A foreign kernel's log does not tell who was runnable. */
void note_sleep(unsigned int from, unsigned int to)
{
	if (is_foreign())
		note(ASLEEP, from, to);
}

/* Returns the time since the scenario's zero. */
unsigned int look(void)
{
	struct sightings *s = sightings;
	s64 since = glance() - s->zero;
	unsigned int now = since < 0 ? 0 : since;
	int cpu = this_cpu();

	if (may_leave && sys1(sched_getscheduler, 0) == SCHED_NORMAL)
		sys1(exit_group, LEFT_STATUS);
	if (!mine || s->last[cpu] != me || mine->cpu != cpu ||
	    now - mine->to > GAP + (strides - 1) * STRIDE) {
		s->last[cpu] = me;
		mine = note(cpu, now, now);
	}
	seen += now - mine->to;
	mine->to = now;
	strides = is_foreign() && now - mine->from > LONG_STRETCH ? LONG_STRIDES : 1;
	do_rounds(now);
	return now;
}

/*
 * In the model every step ends on a whole millisecond, often the very one at
 * which a quantum ends or another task starts. The kernel's own work leaves the
 * task microseconds short of that, and it would be preempted with its step all
 * but done. So within the last half millisecond the step ends with the wall
 * clock's millisecond.
 */
void spin_until(s64 cpu)
{
	for (;;) {
		s64 left = cpu - trusted_cpu_time(seen);
		unsigned int now = look();
		s64 again = now + left - MS;

		if (left <= MARGIN || (left < MS / 2 && now % MS >= MS - MARGIN))
			return;
		spin(stride_sleds / 40 + 1);
		while ((now = look()) < again)
			spin(stride_sleds * (now + strides * STRIDE < again ? strides : 1));
	}
}

void spin_forever(void)
{
	for (;;) {
		look();
		spin(stride_sleds * strides);
	}
}
