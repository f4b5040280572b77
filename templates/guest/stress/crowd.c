// SPDX-License-Identifier: GPL-2.0
/* 2,000 tasks are in the policy at once, wake together, and must all be killed. */
#include "stress.h"

#define CROWD	2000

static volatile int *joined;
static int gate[2], number, policy_kills;

static void be_one(void)
{
	char byte;

	sys1(close, gate[1]);
	if (join_as(LASTING))
		return;
	__sync_fetch_and_add(joined, 1);
	sys3(read, gate[0], &byte, 1);
	reseed(number);
	join_as(OTHERS);
	if (!policy_kills) {
		spin_for(number % 3 * MS);
		sys2(kill, sys0(getpid), SIGKILL);
	}
	if (number % 5 == 0)
		sys0(pause);
	for (;;)
		sled(100);
}

void crowd(int seconds)
{
	s64 limit;
	int killed = 0, status;

	policy_kills = seconds;
	joined = shared_memory(sizeof(*joined));
	sys1(pipe, gate);
	for (number = 0; number < CROWD; number++)
		spawn(be_one);
	for (limit = wall() + 60 * SECOND; *joined < CROWD && wall() < limit;)
		sleep_for(20 * MS);
	say("joined %d", *joined);
	sys1(close, gate[1]);
	while (sys4(wait4, -1, &status, 0, 0) > 0)
		killed += status == SIGKILL;
	say("killed %d", killed);
}
