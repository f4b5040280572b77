// SPDX-License-Identifier: GPL-2.0
/* A scenario: one process for each task, and a parent that sees each one end. */
#include "runner.h"

enum { REFUSED_STATUS = 3, NO_RESULT = 9999 };
/* The microseconds from a timer's expiry until its task is surely queued. */
enum { SETTLE = 20 };
/* And from one call or sleep of an instant to the next. */
enum { NEXT_CALL = 100 };

/* Written by the task, and after its death by the runner. */
struct fate {
	int pid, result, status, ended, ordinary;
	s64 called, cpu_at_call, end, cpu;
};

static struct plan_scenario *plan;
static struct plan_task *tasks;
static struct fate *fates;
static int gate[2], index, alive;
static s64 over;
/* For each millisecond: how far into it its last start or wake-up comes. */
static volatile unsigned short *busy_until;

/*
 * A task's first write to a shared page locks it. Tasks that first run together
 * would sleep on that lock, and a good one could be left behind a poor one.
 */
static void write_first_pages(volatile void *start, unsigned long size)
{
	enum { PAGE = 4096, MOST = 4 * PAGE };
	unsigned long at;

	for (at = 0; at < size && at < MOST; at += PAGE)
		__asm__ volatile("lock orb $0, %0" : "+m"(((volatile char *)start)[at]));
}

static void wait_for_zero(void)
{
	char byte;

	write_first_pages(sightings, sightings->room * sizeof(struct run));
	write_first_pages(busy_until, (plan->limit_ms + 1) * sizeof(*busy_until));
	/* This writes to the page by which the CPUs take turns. */
	give_way();
	sys1(close, gate[1]);
	sys3(read, gate[0], &byte, 1);
}

static void expect_event(unsigned int ms, unsigned int late)
{
	if (ms <= plan->limit_ms && late < MS / 2 && busy_until[ms] < late + SETTLE)
		busy_until[ms] = late + SETTLE;
}

/* A sleeper and the task that follows it must agree on which instant it is. */
static unsigned int instant(void)
{
	unsigned int now = look(), slept_at = sightings->slept_at;

	return now - slept_at < NEXT_CALL ? slept_at : now;
}

static unsigned int nearest_ms(void)
{
	return (instant() + MS / 2) / MS;
}

/*
 * In the model, all starts and wake-ups of one instant come before the choice.
 * Here they are microseconds apart, so a task that has just got the CPU waits
 * for them before a step that takes no time.
 */
static void let_instant_pass(void)
{
	unsigned int ms;

	while ((ms = nearest_ms()) <= plan->limit_ms && busy_until[ms] &&
	       look() < ms * MS + busy_until[ms]) {
		sled(2);
		give_way();
	}
}

/* It wakes on a whole millisecond too, but after any deadline of that instant. */
static void sleep_step(int ms, s64 call_lag)
{
	unsigned int now = instant(), wake_ms = (now + MS / 2) / MS + ms;

	sightings->slept_at = now;
	expect_event(wake_ms, call_lag + 100);
	note_sleep(now, wake_ms * MS + call_lag + 100);
	sleep_until(sightings->zero + (s64)wake_ms * MS + call_lag + 100, 0);
}

static void follow_steps(struct plan_task *task, s64 call_lag)
{
	struct plan_step *step = (struct plan_step *)(tasks + plan->tasks);
	s64 cpu = cpu_time(), spun_ms = 0;
	s64 deadline_ms = (s64)task->start_ms + task->time_limit_ms;
	int left = task->steps, just_spun = 0;

	sys2(prctl, PR_SET_TIMERSLACK, 1);
	for (step += task->first_step; left--; step++) {
		keep_in_step();
		look();
		if (step->kind != STEP_KIND_EXIT && !step->ms)
			continue;
		if (step->kind != STEP_KIND_SPIN && !just_spun)
			let_instant_pass();
		/* A spin ends a moment early, which must not save it from its deadline. */
		if (just_spun && nearest_ms() == deadline_ms)
			break;
		if (step->kind == STEP_KIND_EXIT)
			return;
		just_spun = step->kind == STEP_KIND_SPIN;
		if (!just_spun) {
			sleep_step(step->ms, call_lag);
			continue;
		}
		/* Spinning for all of T leaves no time for another step. */
		spun_ms += step->ms;
		if (spun_ms >= task->cpu_limit_ms)
			break;
		spin_until(cpu + spun_ms * MS);
	}
	spin_forever();
}

/*
 * It waits as a real-time task, so that it starts on time under any load, and
 * on the first CPU, so that tasks which start together call in their order.
 */
static void be_task(void)
{
	struct plan_task *task = &tasks[index];
	struct fate *fate = &fates[index];
	s64 start;

	watch_as(index);
	announce_death(index);
	sys2(prctl, PR_SET_NAME, task->name);
	set_policy(0, SCHED_FIFO, WAITING_PRIORITY);
	fate->result = NO_RESULT;
	wait_for_zero();
	if (plan->duration_ms && task->start_ms >= plan->duration_ms)
		return;
	if (task->spent_ms) {
		set_policy(0, SCHED_NORMAL, 0);
		spin_for((s64)task->spent_ms * MS);
		set_policy(0, SCHED_FIFO, WAITING_PRIORITY);
	}
	start = sightings->zero + (s64)task->start_ms * MS;
	/* The nanoseconds keep tasks that start together in their order. */
	sleep_until(start, index);
	keep_in_step();
	bind_to(ANY_CPU);
	if (plan->call_as_ordinary)
		set_policy(0, SCHED_NORMAL, 0);
	fate->cpu_at_call = cpu_time();
	fate->called = wall();
	/* Another CPU may run it while the next of this instant is still to call. */
	if (cpus > 1)
		expect_event(task->start_ms, fate->called - start + NEXT_CALL);
	fate->result = join_with(task->args);
	if (fate->result)
		sys1(exit_group, REFUSED_STATUS);
	if (plan->may_leave)
		exit_on_leaving();
	follow_steps(task, fate->called - start);
}

static void be_background(void)
{
	watch_as(-1 - index);
	sys2(prctl, PR_SET_NAME, "background");
	wait_for_zero();
	set_policy(0, SCHED_NORMAL, 0);
	bind_to(index % cpus);
	sleep_until(sightings->zero + (plan->background_from_ms - 1LL) * MS, 0);
	spin_forever();
}

static int must_spawn(void (*body)(void))
{
	int pid = spawn(body);

	if (pid < 0)
		fail("cannot fork a task", pid);
	return pid;
}

/* Zero falls on a whole second, which is also the start of a reserve period. */
static void start_all(void)
{
	s64 ready;

	bind_to(0);
	sys1(pipe, gate);
	for (index = 0; index < plan->tasks; index++) {
		expect_event(tasks[index].start_ms, 0);
		fates[index].pid = must_spawn(be_task);
	}
	for (index = 0; index < plan->background; index++)
		must_spawn(be_background);
	ready = wall() + 50 * MS + (s64)(plan->tasks + plan->background) * 2 * MS;
	sightings->zero = (to_timespec(ready).sec + 1LL) * SECOND;
	sys1(close, gate[0]);
	sys1(close, gate[1]);
}

/*
 * A student's kernel may look at deadlines only in schedule(). On a real machine
 * something calls that all the time, so here the runner wakes about every 50 ms.
 * In step with the tick, it would bias a kernel that counts CPU time in ticks.
 */
static int await_death(s64 limit, int *status, struct rusage *usage)
{
	enum { PERIOD = 46180 };
	int pid = plan->call_as_ordinary ? next_death(0, status, usage) : 0;

	while (plan->call_as_ordinary && !pid && wall() + PERIOD < limit) {
		pulse();
		if (await_child(PERIOD))
			pid = next_death(0, status, usage);
	}
	return pid ? pid : next_death(limit, status, usage);
}

static void watch_deaths(s64 limit)
{
	struct rusage usage;
	int status, pid;

	/* The survivors are not waited for, but may have died while the runner was starved. */
	while (alive && (pid = await_death(alive > plan->survivors ? limit : 0,
					   &status, &usage)) > 0) {
		struct fate *fate = fates;

		keep_in_step();
		while (fate < fates + plan->tasks && fate->pid != pid)
			fate++;
		if (fate == fates + plan->tasks || status == GAVE_UP_STATUS << 8)
			continue;
		fate->end = time_of_death(fate - fates);
		fate->status = status;
		fate->cpu = (s64)(usage.user_sec + usage.system_sec) * SECOND +
			    usage.user_usec + usage.system_usec - fate->cpu_at_call;
		fate->ended = 1;
		alive--;
	}
}

/* The tasks that are left are killed one by one, so that their CPU time is known. */
static void end_scenario(void)
{
	struct fate *fate;

	over = wall();
	for (fate = fates; fate < fates + plan->tasks; fate++) {
		if (fate->ended)
			continue;
		fate->ordinary = plan->may_leave &&
				 sys1(sched_getscheduler, fate->pid) == SCHED_NORMAL;
		sys2(kill, fate->pid, SIGKILL);
		keep_in_step();
	}
	watch_deaths(over + 30 * SECOND);
}

static void record_scenario(void)
{
	struct sightings *s = sightings;
	int i;

	record("zero %L", s->zero);
	if (over)
		record("over %L", over - s->zero);
	for (i = 0; i < plan->tasks; i++) {
		struct fate *f = &fates[i];

		record("task %d pid %d", i, f->pid);
		if (f->called)
			record("call %d at %L", i, f->called - s->zero);
		if (f->result != NO_RESULT)
			record("returned %d %d", i, f->result);
		if (f->ordinary)
			record("ordinary %d", i);
		if (f->ended)
			record("death %d at %L status %d cpu %L", i,
			       f->end - s->zero, f->status, f->cpu);
	}
	for (i = 0; i < s->count && i < s->room; i++)
		record(s->run[i].cpu == ASLEEP ? "slept %d %L %L" :
		       cpus > 1 ? "ran %d %L %L on %d" : "ran %d %L %L", s->run[i].who,
		       (s64)s->run[i].from, (s64)s->run[i].to, s->run[i].cpu);
	if (s->count > s->room)
		record("overflow");
}

/* A hand-written kernel's lines have printk's clock. This one ties it to the tasks'. */
static void mark_clock(void)
{
	char line[48];

	sys3(mknod, "/stf/.kmsg", 020600, 1 << 8 | 11);
	format(line, "<7>stf-clock %L\n", wall());
	write_file("/stf/.kmsg", line);
}

void run_scenario(struct plan_scenario *scenario)
{
	unsigned long fates_size = scenario->tasks * sizeof(*fates) + 1;
	unsigned long seen_size = sizeof(*sightings) +
				  scenario->max_runs * sizeof(struct run);
	unsigned long busy_size = (scenario->limit_ms + 1) * sizeof(*busy_until);

	plan = scenario;
	tasks = (void *)(plan + 1);
	fates = shared_memory(fates_size);
	sightings = shared_memory(seen_size);
	busy_until = shared_memory(busy_size);
	if (!fates || !sightings || !busy_until)
		fail("out of memory", 0);
	sightings->room = plan->max_runs;
	set_setting("quantum_ms", plan->quantum_ms);
	set_setting("reserve_ms", plan->reserve_ms);
	set_setting("log", 1);

	if (plan->call_as_ordinary)
		start_rounds(plan->tasks, plan->limit_ms);
	start_all();
	alive = plan->tasks;
	over = 0;
	/* What happens at the very instant of the scenario's end still counts. */
	watch_deaths(sightings->zero + (s64)plan->limit_ms * MS +
		     (plan->duration_ms ? MS / 2 : 0));
	if (alive && (plan->duration_ms || plan->may_leave))
		end_scenario();
	kill_all();
	bind_to(ANY_CPU);
	if (plan->call_as_ordinary)
		mark_clock();
	record_scenario();
	stop_rounds();
	sys2(munmap, fates, fates_size);
	sys2(munmap, sightings, seen_size);
	sys2(munmap, busy_until, busy_size);
}
