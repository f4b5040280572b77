// SPDX-License-Identifier: GPL-2.0
/*
 * Under virtual time an instruction's length is known, so the guest can try its
 * own clock. It gives up at once if that is wrong, or if the kernel's code takes
 * too long for the rules' margins, and the host boots it in another way.
 */
#include "runner.h"

enum { TRIES = 9, SPAN_NS = 200000, SLED_LENGTH = 500, TOLERANCE_PERCENT = 2 };

static s64 nanoseconds(void)
{
	struct timespec t;

	sys2(clock_gettime, CLOCK_MONOTONIC, &t);
	return (s64)t.sec * SECOND * 1000 + t.nsec;
}

static unsigned int time_sleds(unsigned int sleds)
{
	s64 from = nanoseconds();

	sled(sleds);
	return nanoseconds() - from;
}

/* From a timer's due time until its task has read both clocks: an interrupt, a switch and calls. */
static unsigned int time_waking(unsigned int after)
{
	s64 due = wall() + after;

	sleep_until(due, 0);
	cpu_time();
	return nanoseconds() - due * 1000;
}

static void linger(void)
{
	for (;;)
		sleep_for(SECOND);
}

/* From a kill until the parent has seen the death. */
static unsigned int time_dying(unsigned int after)
{
	int pid = spawn(linger);
	s64 from;

	sleep_for(after);
	from = nanoseconds();
	end_child(pid);
	return nanoseconds() - from;
}

static void hold_to(const char *what, unsigned int took, unsigned int most)
{
	record("%s %d", what, took);
	if (took <= most)
		return;
	record("error %s takes %d ns, over %d", what, took, most);
	power_off();
}

/* The least of several leaves out the ticks. */
static unsigned int least(unsigned int (*measure)(unsigned int), unsigned int what)
{
	unsigned int best = -1, each;
	int i;

	for (i = 0; i < TRIES; i++) {
		each = measure(what);
		if (each < best)
			best = each;
	}
	return best;
}

void try_clock(void)
{
	struct { int shift; unsigned int most_waking, most_dying; int may_be_coarse; } pace;
	struct timespec resolution = { 0, 0 };
	long fd = sys2(open, "/pace", O_RDONLY);
	unsigned int sleds, took;
	int percent;

	if (fd < 0 || sys3(read, fd, &pace, sizeof(pace)) != sizeof(pace))
		return;
	sys1(close, fd);
	/* Timers change to high resolution at a tick. A .config without it is the verdict's matter. */
	sleep_for(20 * MS);
	sys2(clock_getres, CLOCK_MONOTONIC, &resolution);
	if (resolution.nsec > 1000) {
		if (pace.may_be_coarse)
			return;
		record("error its timers are no finer than a tick");
		power_off();
	}

	sleds = SPAN_NS / SLED_LENGTH >> pace.shift;
	took = least(time_sleds, 2 * sleds) - least(time_sleds, sleds);
	percent = (int)took / (int)(sleds * SLED_LENGTH / 100 << pace.shift);
	if (percent < 100 - TOLERANCE_PERCENT || percent > 100 + TOLERANCE_PERCENT) {
		record("error its clock runs at %d percent of the right speed", percent);
		power_off();
	}
	hold_to("waking", least(time_waking, 1300), pace.most_waking);
	if (pace.most_dying)
		hold_to("dying", least(time_dying, 1300), pace.most_dying);
}
