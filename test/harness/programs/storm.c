// SPDX-License-Identifier: GPL-2.0
/*
 * Tasks join, sleep, fork and exit at random, while init changes their policies,
 * boosts, moves and kills them and unplugs CPUs. The audit and the verifier judge.
 */
#include "../machine/host.h"
#include "user.h"

#define SLOTS	12
#define LATE	4
#define LENGTH	(2 * SECOND)

static struct task_struct *slots[SLOTS];
static int calm;
/* From standard input: arguments for a policy other than Shortest Task First. */
static struct {
	int count, args[];
} *samples;

static void join(int deadline, int runtime_ms)
{
	if (samples->count)
		join_with(samples->args + 4 * sim_random(samples->count));
	else
		set_task_params(deadline, runtime_ms);
}

/* As often microseconds as milliseconds. */
static u64 some_time(void)
{
	return sim_random(20 * US << sim_random(10));
}

static void be_restless(long unused);

static void fork_into_free_slot(void)
{
	struct task_struct **slot = &slots[sim_random(SLOTS)];

	if (*slot || calm)
		return;
	*slot = sim_copy_task(current, "restless", be_restless, 0);
	wake_up_new_task(*slot);
}

static void act(void)
{
	static const long states[] = {
		TASK_INTERRUPTIBLE, TASK_UNINTERRUPTIBLE, TASK_STOPPED
	};
	unsigned int roll = sim_random(100);

	if (roll < (current->policy == SCHED_STF ? 2 : 40))
		join(1 + sim_random(2), sim_random(2 << sim_random(8)));
	else if (roll < 60)
		spin(some_time());
	else if (roll < 88)
		sim_sleep(sim_now + some_time(), states[sim_random(3)], NULL);
	else if (roll < 90)
		sleep_for(sim_random(8) ? 0 : 1100 * MS);
	else if (roll < 93)
		fork_into_free_slot();
	else if (roll < 96)
		sim_yield();
	else if (roll < 98)
		sched_exec();
	else
		set_policy(current, -1, 0);
	leave_kernel();
}

static void be_restless(long unused)
{
	current->sim.exit_sleep = sim_random(2) ? some_time() : 0;
	while (sim_random(60))
		act();
}

static void toggle_cpu(int cpu)
{
#ifdef CONFIG_SMP
	if (cpu && cpu_online(cpu))
		sim_cpu_down(cpu);
	else if (cpu)
		sim_cpu_up(cpu);
#endif
}

static void meddle(struct task_struct *p)
{
	unsigned int roll = sim_random(100);

	if (roll < 5)
		sim_boost(p, 40 + sim_random(80));
	else if (roll < 40)
		sim_boost(p, NO_BOOST);
	else if (roll < 50)
		set_user_nice(p, (long)sim_random(40) - 20);
	else if (roll < 60)
		set_policy(p, -1, 0);
	else if (roll < 63)
		set_policy(p, SCHED_NORMAL, 0);
	else if (roll < 64)
		set_policy(p, SCHED_FIFO, 10);
	else if (roll < 70)
		sched_move_task(p);
	else if (roll < 82)
		sim_set_affinity(p, sim_random(256) | sim_random(256));
	else if (roll < 94)
		wake_up_process(p);
	else if (roll < 96)
		send_sig(SIGKILL, p, 1);
	else if (roll < 99)
		toggle_cpu(sim_random(sim_nr_cpus));
	else
		normalize_rt_tasks();
}

/* Few restless tasks live to see a deadline. These do, within the storm. */
static void be_late(long unused)
{
	current->sim.exit_sleep = some_time();
	join(1, 1000);
	for (;;)
		sleep_for(10 * some_time());
}

PROGRAM(storm)
{
	struct task_struct *late[LATE];
	int i;

	samples = host_read_input();
	/* Steps so slow that a timer can be past when it is armed, and a tick late. */
	sim_jitter = 500 << sim_random(5);
	sim_lateness = 3 * MS;
	sim_set_setting("sched_stf_quantum_ms", 1 + sim_random(12));
	sim_set_setting("sched_stf_reserve_ms", sim_random(4) * 7);
	for (i = 0; i < LATE; i++)
		late[i] = spawn("late", be_late, 0);

	while (sim_now < LENGTH) {
		i = sim_random(SLOTS);
		if (slots[i] && slots[i]->sim.ended) {
			reap(slots[i]);
			slots[i] = NULL;
		} else if (slots[i]) {
			meddle(slots[i]);
		}
		fork_into_free_slot();
		sleep_for(some_time() / 2);
	}
	calm = 1;
	for (i = 0; i < LATE; i++)
		kill_and_reap(late[i]);
	for (i = 0; i < SLOTS; i++)
		if (slots[i])
			kill_and_reap(slots[i]);
}
