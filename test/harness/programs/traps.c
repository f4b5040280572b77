// SPDX-License-Identifier: GPL-2.0
/* The paths of Linux 2.6.38.1 that would undo a new class, on one CPU. */
#include "user.h"

#define INT_MAX 0x7fffffff

static int declares(int deadline, int runtime_ms)
{
	struct d_params params;

	return get_task_params(&params) == 0 && params.deadline == deadline &&
	       params.estimated_runtime == runtime_ms;
}

static void make_calls(long unused)
{
	expect(declares(0, 0));
	expect(set_task_params(0, 1) == -EINVAL);
	expect(set_task_params(1, 1001) == -EINVAL);
	expect(get_task_params(NULL) == -EINVAL);
	expect(get_task_params((void *)8) == -EINVAL);
	expect(set_policy(current, SCHED_STF, 0) == -EINVAL);
	current->flags = PF_KTHREAD;
	expect(set_task_params(1, 1) == -EPERM);
	current->flags = 0;

	set_policy(current, SCHED_BATCH | SCHED_RESET_ON_FORK, 0);
	expect(set_task_params(INT_MAX, INT_MAX) == 0);
	expect(current->sched_reset_on_fork);
	expect(set_task_params(-1, 5) == -EINVAL && declares(INT_MAX, INT_MAX));
	expect(sim_rr_interval(current) == STF_QUANTUM_MS);
	spin(30 * MS);
	expect(set_task_params(1, 40) == 0 && declares(1, 40));
	spin(FOR_EVER);
}

PROGRAM(calls)
{
	expect(set_task_params(1, 1) == -EPERM);
	expect(reap(spawn("caller", make_calls, 0)) == SIGKILL);
}

static struct task_struct *child;

static void be_child(long unused)
{
	expect(current->policy == SCHED_NORMAL && declares(0, 0));
	sleep_for(1500 * MS);
	expect(set_task_params(1, 20) == 0);
	spin(FOR_EVER);
}

static void forks(long unused)
{
	child = sim_fork("child", be_child, 0);
	/* A thread that calls exec takes over its leader's pid. */
	sched_exec();
	current->pid += 1000;
	expect(declares(1, 100));
	spin(FOR_EVER);
}

PROGRAM(fork)
{
	reap(spawn_member("parent", 1, 100, forks, 0));
	reap(child);
}

static void fidget(struct task_struct *p, int round)
{
	expect(set_policy(p, -1, 0) == 0);
	set_user_nice(p, round % 2 ? 10 : -10);
	sched_move_task(p);
	expect(sim_in_stf_class(p));
}

static void fidgets(long unused)
{
	int round;

	for (round = 0;; round++) {
		fidget(current, round);
		sim_yield();
		spin(3 * MS);
	}
}

/* sched_setparam, nice, a change of group and a yield, in each state. */
PROGRAM(setparam)
{
	struct task_struct *running = spawn_member("running", 1, 100, fidgets, 0);
	struct task_struct *waiting = spawn_member("waiting", 9, 50, spins, 999);
	struct task_struct *asleep = spawn_member("asleep", 1, 990, sleeps, 9999);

	fidget(running, 0);
	fidget(waiting, 0);
	fidget(asleep, 0);
	reap(running);
	reap(waiting);
	reap(asleep);
}

static void leaves(long ms)
{
	spin(ms * MS);
	set_policy(current, SCHED_NORMAL, 0);
	expect(declares(0, 0));
	spin(1200 * MS);
}

/* Each goes on beyond both its runtime and its deadline. */
PROGRAM(leave)
{
	struct task_struct *asleep = spawn_member("asleep", 1, 10, sleeps, 1500);
	struct task_struct *running = spawn_member("running", 1, 500, leaves, 20);
	struct task_struct *waiting = spawn_member("waiting", 1, 10, spins, 1200);

	set_policy(asleep, SCHED_FIFO, 1);
	set_policy(waiting, SCHED_BATCH, 0);
	expect(reap(running) == 0 && reap(waiting) == 0 && reap(asleep) == 0);
}

PROGRAM(boost)
{
	struct task_struct *first = spawn_member("first", 1, 300, spins, 999);
	struct task_struct *owner = spawn_member("owner", 9, 50, spins, 999);

	/* A waiter that is merely less nice changes the priority, not the class. */
	sim_boost(owner, 105);
	expect(sim_in_stf_class(owner));
	sim_boost(owner, 40);
	sleep_for(20 * MS);
	expect(sim_ran(owner) > 19 * MS);
	sim_boost(owner, NO_BOOST);
	expect(sim_in_stf_class(owner));
	sleep_for(20 * MS);
	expect(sim_ran(owner) < 22 * MS);

	/* It uses up the rest of its runtime as a real-time task. */
	sim_boost(owner, 40);
	reap(owner);
	expect(!first->sim.ended);
	reap(first);
}

static void naps_then_spins(long ms)
{
	sleep_for(ms * MS);
	spin(FOR_EVER);
}

/* The class changes with no hook at all, and the task wakes in the other one. */
PROGRAM(boost_asleep)
{
	struct task_struct *p = spawn_member("asleep", 9, 30, naps_then_spins, 99);

	sim_boost(p, 40);
	reap(p);
}

static void presses_sysrq_n(long unused)
{
	spin(10 * MS);
	/* The key's interrupt finds this task running. */
	current->se.exec_start = 0;
	spin(FOR_EVER);
}

PROGRAM(sysrq)
{
	struct task_struct *p = spawn_member("member", 1, 100, presses_sysrq_n, 0);

	sleep_for(50 * MS);
	normalize_rt_tasks();
	expect(sim_in_stf_class(p) && p->se.sum_exec_runtime < 52 * MS);
	reap(p);
}

static void blocks(long state)
{
	sim_sleep(sim_now + 2 * SECOND, state, NULL);
	leave_kernel();
}

/* SIGKILL ends a stop at once, and an uninterruptible sleep not at all. */
PROGRAM(blocked)
{
	u64 start = sim_now;
	struct task_struct *stopped =
		spawn_member("stopped", 1, 10, blocks, TASK_STOPPED);
	struct task_struct *in_io =
		spawn_member("in-io", 1, 10, blocks, TASK_UNINTERRUPTIBLE);

	expect(reap(stopped) == SIGKILL && sim_now < start + 1001 * MS);
	expect(reap(in_io) == SIGKILL && sim_now > start + 2 * SECOND);
}

static void exits_slowly(long ms)
{
	current->sim.exit_sleep = ms * MS;
	spin(5 * MS);
}

/* One deadline passes inside do_exit(), and one after the task is freed. */
PROGRAM(exit)
{
	struct task_struct *slow = spawn_member("slow", 1, 50, exits_slowly, 1500);

	expect(reap(spawn_member("quick", 1, 50, spins, 5)) == 0);
	expect(reap(slow) == 0);
}

/* Taking out a task that has already ended gives no cause to choose again. */
PROGRAM(leave_dying)
{
	struct task_struct *dying = spawn_member("dying", 1, 999, exits_slowly, 99);
	struct task_struct *a, *b;

	sleep_for(10 * MS);
	a = spawn_member("a", 1, 30, spins, 999);
	b = spawn_member("b", 1, 30, spins, 999);
	sleep_for(5 * MS);
	set_policy(dying, SCHED_NORMAL, 0);
	reap(a);
	reap(b);
	reap(dying);
}

/* A real-time task holds the CPU across a deadline, and takes none of the reserve. */
PROGRAM(realtime)
{
	struct task_struct *ordinary = spawn("ordinary", spins, 9999);
	struct task_struct *starved = spawn_member("starved", 1, 500, spins, 999);
	struct task_struct *patient = spawn_member("patient", 9, 200, spins, 999);

	spin(1200 * MS);
	reap(starved);
	reap(patient);
	kill_and_reap(ordinary);
}

static void turns_real_time(long ms)
{
	set_policy(current, SCHED_FIFO, 1);
	spin(ms * MS);
}

/* An ordinary task that turns real-time on the CPU leaves the reserve to others. */
PROGRAM(promotion)
{
	struct task_struct *member = spawn_member("member", 1, 50, spins, 999);
	struct task_struct *promoted = spawn("promoted", turns_real_time, 20);
	struct task_struct *ordinary = spawn("ordinary", spins, 9999);

	reap(promoted);
	reap(member);
	kill_and_reap(ordinary);
}
