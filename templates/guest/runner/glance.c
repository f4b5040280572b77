// SPDX-License-Identifier: GPL-2.0
/*
 * The wall clock without a system call, which costs the host a hundred times
 * more. Under virtual time the CPU's time stamp counter counts nanoseconds, so
 * it can carry one reading of the kernel's clock forward for a short while.
 */
#include "runner.h"

/* A clock that is TOLERANCE_PPM off strays by 10 us before it is read again. */
enum { TOLERANCE_PPM = 500, CARRY_NS = 20 * MS * 1000 };
/* A reading that takes longer was interrupted, and its moment is not known. */
enum { READING_NS = 5000 };

static int counts_ns;
static s64 read_at, reading, latest;

s64 time_stamp(void)
{
	s64 count;

	__asm__ volatile("rdtsc" : "=A"(count));
	return count;
}

void try_time_stamps(s64 counted, unsigned int took)
{
	s64 off = counted - took * 1000LL;

	counts_ns = (off < 0 ? -off : off) * 1000 < (s64)took * TOLERANCE_PPM;
}

s64 glance(void)
{
	s64 before, now;

	if (!counts_ns)
		return wall();
	before = time_stamp();
	if (read_at && before >= read_at && before - read_at < CARRY_NS) {
		now = reading + (unsigned int)(before - read_at) / 1000;
	} else {
		now = reading = wall();
		read_at = time_stamp();
		if (read_at - before > READING_NS)
			read_at = 0;
	}
	if (now > latest)
		latest = now;
	return latest;
}
