// SPDX-License-Identifier: GPL-2.0
/* For two CPUs, and a policy that makes a task ordinary after its first argument's ms. */
#include <linux/string.h>

#include "user.h"

#define ROUNDS 150

static int was_ordinary;

static void turns_real_time_on_leaving(long after)
{
	static const int args[4] = { 1 };

	sim_set_affinity(current, 1);
	expect(join_with(args) == 0);
	while (!current->stf.leaving)
		spin(US / 10);
	spin(after);
	was_ordinary += current->policy == SCHED_NORMAL;
	expect(set_policy(current, SCHED_FIFO, 7) == 0);
	spin(MS);
	if (current->policy != SCHED_FIFO || current->rt_priority != 7)
		sim_fail("a task that has made itself real-time is demoted");
}

/* Each round asks a little later, from before the kernel's thread wakes until it is done. */
PROGRAM(real_time_on_leaving)
{
	struct task_struct *p;
	long round;

	list_for_each_entry(p, &sim_tasks, sim.link)
		if (!strcmp(p->comm, "stf_leave"))
			sim_set_affinity(p, 2);
	for (round = 0; round < ROUNDS; round++)
		expect(reap(spawn("leaver", turns_real_time_on_leaving, round * US / 7)) == 0);
	expect(was_ordinary > 0 && was_ordinary < ROUNDS);
}
