// SPDX-License-Identifier: GPL-2.0
/* A worker of the storm: it does random things to itself until something kills it. */
#include "stress.h"

#define LOCKS	2
#define STACK	16384

struct move {
	const char *name;
	/* Returns 0 if it did what its name says. */
	int (*make)(void);
	int weight;
};

static struct {
	volatile int made[32];
	volatile int locks[LOCKS];
} *shared;
/* Children and threads start no more of their own, which bounds their number. */
static int depth;

static void make_moves(int count);

static int join(void)
{
	return join_as(OTHERS);
}

static int join_int_max(void)
{
	return join_as(EXTREME);
}

static int join_refused(void)
{
	int params[STF_MAX_PARAMS];

	get_task_params(params);
	return !join_as(REFUSED);
}

static int spin(void)
{
	spin_for(below(8 * MS));
	return 0;
}

static int nap(void)
{
	sleep_for(below(below(20) ? 10 * MS : 300 * MS));
	return 0;
}

static void be_child(void)
{
	depth++;
	/* By its pid alone, a worker that execs would repeat itself for ever. */
	reseed(sys0(gettid) + wall());
	make_moves(below(6));
}

static int fork_children(void)
{
	int children = 1 + below(4), status;

	if (depth)
		return 1;
	while (sys4(wait4, -1, &status, WNOHANG, 0) > 0)
		;
	while (children--)
		if (spawn(be_child) < 0)
			return 1;
	return 0;
}

static void be_thread(void)
{
	join();
	make_moves(below(6));
}

/* A thread that is killed takes its whole process with it, at any point. */
static int thread(void)
{
	char *stack = depth ? 0 : shared_memory(STACK);

	if (!stack)
		return 1;
	depth++;
	return start_thread(stack + STACK, be_thread) < 0;
}

static int exec(void)
{
	if (below(4))
		return 1;
	arguments[1] = "exec";
	__sync_fetch_and_add(&shared->made[0], 1);
	return sys3(execve, arguments[0], arguments, 0);
}

static int renice(void)
{
	return sys3(setpriority, 0, 0, (int)below(40) - 20);
}

static int setparam(void)
{
	struct timespec interval;
	int priority = 0;

	sys2(sched_rr_get_interval, 0, &interval);
	return sys2(sched_setparam, 0, &priority);
}

int random_policy(int pid)
{
	static const int policies[] = {
		SCHED_NORMAL, SCHED_NORMAL, SCHED_BATCH, SCHED_IDLE, SCHED_FIFO,
		SCHED_RR
	};
	int policy = policies[below(COUNT(policies))];
	int real_time = policy == SCHED_FIFO || policy == SCHED_RR;

	return set_policy(pid, policy | (below(4) ? 0 : RESET_ON_FORK),
			  real_time ? 1 + below(20) : 0);
}

static int setscheduler(void)
{
	return random_policy(0);
}

/*
 * Only on one CPU. Beside hot-unplug, 6.1's SCHED_DEADLINE has faults of its
 * own: it divides by the count of active CPUs, and keeps CPUs from going.
 */
static int join_from_deadline_class(void)
{
	static const struct {
		unsigned int size, policy;
		s64 flags;
		int nice, priority;
		s64 runtime, deadline, period;
	} attr = { sizeof(attr), SCHED_DEADLINE, 0, 0, 0, 5000000, 50000000, 0 };

	return cpus > 1 || sys3(sched_setattr, 0, &attr, 0) || join();
}

static int yield(void)
{
	return sys0(sched_yield);
}

static int affinity(void)
{
	return set_cpus(0, below(2) ? ~0UL : 1 + below((1 << cpus) - 1));
}

/* Counts only if someone waited. A holder that is killed leaves a dead owner. */
static int hold_lock(void)
{
	volatile int *lock = &shared->locks[below(LOCKS)];
	struct timespec limit;
	int contended;
	long error;

	sys2(clock_gettime, CLOCK_REALTIME, &limit);
	limit.sec++;
	error = sys4(futex, lock, FUTEX_LOCK_PI, 0, &limit);
	if (error == -ESRCH)
		*lock = 0;
	if (error)
		return 1;
	if (below(2))
		join();
	if (below(2))
		nap();
	spin();
	contended = *lock < 0;
	return sys2(futex, lock, FUTEX_UNLOCK_PI) || !contended;
}

/* exec is first: it counts itself, since it does not return. */
static const struct move moves[] = {
	{ "exec", exec, 2 },
	{ "join", join, 10 },
	{ "int-max", join_int_max, 2 },
	{ "refused", join_refused, 1 },
	{ "spin", spin, 6 },
	{ "sleep", nap, 8 },
	{ "fork", fork_children, 2 },
	{ "thread", thread, 1 },
	{ "nice", renice, 2 },
	{ "setparam", setparam, 2 },
	{ "setscheduler", setscheduler, 3 },
	{ "from-deadline-class", join_from_deadline_class, 1 },
	{ "yield", yield, 2 },
	{ "affinity", affinity, 2 },
	{ "contended-pi-futex", hold_lock, 5 },
};

static void make_moves(int count)
{
	unsigned int total = 0, i;
	int drawn;

	for (i = 0; i < COUNT(moves); i++)
		total += moves[i].weight;
	while (count--) {
		drawn = below(total);
		for (i = 0; (drawn -= moves[i].weight) >= 0; i++)
			;
		if (!moves[i].make())
			__sync_fetch_and_add(&shared->made[i], 1);
	}
}

void prepare_workers(void)
{
	shared = shared_memory(sizeof(*shared));
}

void work(void)
{
	reseed(sys0(gettid));
	join();
	make_moves(below(60));
}

void work_after_exec(void)
{
	prepare_workers();
	be_child();
}

void report_workers(void)
{
	unsigned int i;

	for (i = 0; i < COUNT(moves); i++)
		say("%s %d", moves[i].name, shared->made[i]);
}
