// SPDX-License-Identifier: GPL-2.0
/* stress storm|crowd|place SET GET CPUS SEED SECONDS SAMPLES [OUTSIDE-LOAD...] */
#include "stress.h"

char **arguments, **outside_load;
int cpus;
static unsigned int state = 1;

void reseed(unsigned int salt)
{
	state = (state ^ salt * 2654435761U) | 1;
}

unsigned int below(unsigned int limit)
{
	state ^= state << 13;
	state ^= state >> 17;
	state ^= state << 5;
	return (state >> 4) % limit;
}

long join_as(int sample)
{
	if (sample == OTHERS)
		sample += below(sample_count - OTHERS);
	return join_with(samples[sample]);
}

long set_cpus(int pid, unsigned long mask)
{
	return sys3(sched_setaffinity, pid, sizeof(mask), &mask);
}

int main(int argc, char **argv)
{
	if (argc < 8 || !read_samples(argv[7]))
		return 2;
	arguments = argv;
	set_call = to_int(argv[2]);
	get_call = to_int(argv[3]);
	cpus = to_int(argv[4]);
	outside_load = argv + 8;
	reseed(to_int(argv[5]));
	if (same(argv[1], "exec")) {
		work_after_exec();
		return 0;
	}
	/* Above every worker, and below the runner. */
	set_policy(0, SCHED_FIFO | RESET_ON_FORK, 30);
	/* Orphans come here, so that the audit can wait for them all. */
	sys2(prctl, 36 /* PR_SET_CHILD_SUBREAPER */, 1);
	begin_audit();
	if (same(argv[1], "storm"))
		storm(to_int(argv[6]));
	else if (same(argv[1], "crowd"))
		crowd(to_int(argv[6]));
	else
		place();
	end_audit();
	return 0;
}
