// SPDX-License-Identifier: GPL-2.0
/*
 * pingpong SET GET CLASS QUEUED [ROUNDS]
 *
 * Two processes pass a byte through two pipes: in the class whose number is
 * CLASS, ahead of QUEUED more tasks that wait in the policy's queue. Prints
 * the time and the number of switches. At icount shift 0, 1 us is 1,000
 * instructions.
 */
#include "../lib.h"

#define WARM_UP	(rounds / 20)
#define RUSAGE_THREAD	1

static int there[2], back[2], gate[2], class, number, rounds = 20000;
static volatile struct {
	int switches, queued, ran;
} *shared;

static int switches(void)
{
	struct rusage usage;

	sys2(getrusage, RUSAGE_THREAD, &usage);
	return usage.rest[12] + usage.rest[13];
}

static void join(int deadline)
{
	/* struct sched_attr: 1.8 s in every 2 s, so that it is never throttled. */
	static const unsigned int attr[12] = {
		sizeof(attr), SCHED_DEADLINE, 0, 0, 0, 0, 1800000000, 0, 2000000000, 0
	};
	int args[STF_MAX_PARAMS] = { deadline, 50000 };
	long error;

	if (class == SCHED_STF)
		error = join_with(args);
	else if (class == SCHED_DEADLINE)
		error = sys3(sched_setattr, 0, attr, 0);
	else
		error = set_policy(0, class, class == SCHED_FIFO);
	if (error)
		sys1(exit_group, 1);
}

static void wait_in_queue(void)
{
	char byte;

	sys1(close, gate[1]);
	join(1000 + number);
	shared->queued++;
	sys3(read, gate[0], &byte, 1);
	shared->ran = 1;
}

static void pong(void)
{
	int round, before = 0;
	char byte;

	sys1(close, gate[1]);
	join(100);
	for (round = -WARM_UP; round < rounds; round++) {
		sys3(read, there[0], &byte, 1);
		if (round == 0)
			before = switches();
		if (round == rounds - 1)
			shared->switches = switches() - before;
		sys3(write, back[1], &byte, 1);
	}
}

static void ping(int left)
{
	char byte = 0;

	while (left--) {
		sys3(write, there[1], &byte, 1);
		sys3(read, back[0], &byte, 1);
	}
}

int main(int argc, char **argv)
{
	int queued, before;
	s64 from;

	if (argc < 5)
		return 2;
	set_call = to_int(argv[1]);
	get_call = to_int(argv[2]);
	class = to_int(argv[3]);
	queued = to_int(argv[4]);
	if (argc > 5)
		rounds = to_int(argv[5]);
	shared = shared_memory(sizeof(*shared));
	sys1(pipe, there);
	sys1(pipe, back);
	sys1(pipe, gate);
	for (number = 0; number < queued; number++)
		spawn(wait_in_queue);
	spawn(pong);
	sleep_for(SECOND);
	join(100);
	sys1(close, gate[1]);

	ping(WARM_UP);
	before = switches();
	from = wall();
	ping(rounds);
	from = wall() - from;
	say("pingpong %L %d %d", from, switches() - before + shared->switches,
	    shared->ran ? 0 : shared->queued);
	return 0;
}
