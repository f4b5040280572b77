// SPDX-License-Identifier: GPL-2.0
/* Placement, affinity and hot-unplug. */
#include "user.h"

#ifdef CONFIG_SMP

static struct task_struct *members[NR_CPUS];

static void expect_one_on_each_cpu_and_reap(void)
{
	unsigned long taken = 0;
	int i;

	for (i = 0; i < sim_nr_cpus; i++)
		taken |= 1UL << task_cpu(members[i]);
	if (taken != sim_online.sim_bits)
		sim_fail("tasks share a CPU while another is free");
	for (i = 0; i < sim_nr_cpus; i++)
		reap(members[i]);
}

/* All are born on init's CPU. */
PROGRAM(join_placement)
{
	int i;

	for (i = 0; i < sim_nr_cpus; i++)
		members[i] = spawn_member("joiner", 1 + i, 100, spins, 999);
	expect_one_on_each_cpu_and_reap();
}

static void wakes_at(long ms)
{
	sleep_until(ms * MS);
	spin(FOR_EVER);
}

/* All fall asleep on init's CPU, and wake at the same instant. */
PROGRAM(wake_placement)
{
	int i;

	for (i = 0; i < sim_nr_cpus; i++)
		members[i] = spawn_member("waker", 1, 100, wakes_at, 50);
	sleep_until(52 * MS);
	expect_one_on_each_cpu_and_reap();
}

PROGRAM(affinity)
{
	struct task_struct *host = spawn_member("host", 1, 100, spins, 999);
	struct task_struct *mover = spawn_member("mover", 2, 100, spins, 999);

	sim_set_affinity(mover, 1UL << task_cpu(host));
	expect(task_cpu(mover) == task_cpu(host));
	sleep_for(20 * MS);
	sim_set_affinity(host, 2);
	expect(task_cpu(host) == 1);
	reap(host);
	reap(mover);
}

/* The CPU has a task in each state, the timers of all, and reserve to give. */
PROGRAM(unplug)
{
	struct task_struct *asleep, *running, *waiting, *ordinary;

	sim_set_affinity(current, 2);
	asleep = spawn_member("asleep", 1, 10, sleeps, 9999);
	running = spawn_member("running", 1, 300, spins, 999);
	waiting = spawn_member("waiting", 9, 100, spins, 999);
	ordinary = spawn("ordinary", spins, 9999);
	sim_set_affinity(current, 1);
	expect(task_cpu(running) == 1 && task_cpu(waiting) == 1);

	sim_cpu_down(1);
	expect(task_cpu(running) == 0 && task_cpu(waiting) == 0);
	sleep_for(150 * MS);
	sim_cpu_up(1);
	sim_set_affinity(waiting, 2);
	reap(running);
	reap(waiting);
	reap(asleep);
	kill_and_reap(ordinary);
}

#endif
