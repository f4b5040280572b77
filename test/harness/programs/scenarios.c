// SPDX-License-Identifier: GPL-2.0
/*
 * Runs the scenarios of a plan on standard input, and writes the record that
 * the guest's runner would: the verifier's second witness.
 */
#include "../machine/host.h"
#include "plan.h"
#include "user.h"

#define WAITING_PRIORITY	50
/* A step ends this early, so that it is over before its quantum is. */
#define MARGIN			(60 * US)
/* A pause shorter than this does not end a stretch of CPU time. */
#define GAP			(100 * US)

#define record(format, ...) \
	(recorded++, sim_print("guest: " format "\n", ##__VA_ARGS__))
#define since_zero(time) (((s64)(time) - (s64)zero) / (s64)US)

struct fate {
	struct task_struct *task;
	u64 cpu_at_call;
};

static struct plan_scenario *plan;
static struct plan_task *tasks;
static struct fate *fates;
static u64 zero;
static int recorded;

static struct {
	long who;
	u64 from, to;
} stretch;

static void end_stretch(void)
{
	if (stretch.to > zero)
		record("ran %ld %lld %lld", stretch.who,
		       since_zero(max_t(u64, stretch.from, zero)),
		       since_zero(stretch.to));
	stretch.to = 0;
}

/* A task's argument is its index, which is negative in the background. */
static void note_spin(u64 from, u64 to)
{
	if (stretch.who != current->sim.arg || from > stretch.to + GAP) {
		end_stretch();
		stretch.who = current->sim.arg;
		stretch.from = from;
	}
	stretch.to = to;
}

static void exit_if_ordinary(void)
{
	if (current->sim.arg >= 0 && current->policy == SCHED_NORMAL)
		do_exit(LEFT_STATUS << 8);
}

/* The runner's tasks look at their policy every 200 us. */
static void work(u64 cpu_time)
{
	u64 goal = sim_ran(current) + cpu_time;

	while (plan->may_leave && sim_ran(current) < goal) {
		exit_if_ordinary();
		spin(min_t(u64, goal - sim_ran(current), 200 * US));
	}
	if (!plan->may_leave)
		spin(cpu_time);
}

static void follow_steps(struct plan_task *task)
{
	struct plan_step *step = (struct plan_step *)(tasks + plan->tasks);
	u64 goal = sim_ran(current) - MARGIN, spun_ms = 0;
	int left = task->steps;

	for (step += task->first_step; left--; step++) {
		if (plan->may_leave)
			exit_if_ordinary();
		if (step->kind == STEP_KIND_EXIT)
			return;
		if (step->kind == STEP_KIND_SLEEP) {
			/* On a whole millisecond, after any deadline of that instant. */
			if (step->ms)
				sleep_until(((sim_now + MS / 2) / MS + step->ms) * MS +
					    2 * MARGIN);
			continue;
		}
		spun_ms += step->ms;
		goal += step->ms * MS;
		if (spun_ms >= task->cpu_limit_ms)
			break;
		if ((s64)(goal - sim_ran(current)) > 0)
			work(goal - sim_ran(current));
	}
	work(FOR_EVER);
}

static void be_task(long index)
{
	struct plan_task *task = &tasks[index];
	long result;

	set_policy(current, SCHED_FIFO, WAITING_PRIORITY);
	if (plan->duration_ms && task->start_ms >= plan->duration_ms)
		return;
	sleep_until(zero + task->start_ms * MS + index);
	fates[index].cpu_at_call = current->se.sum_exec_runtime;
	record("call %ld at %lld", index, since_zero(sim_now));
	result = join_with(task->args);
	record("returned %ld %ld", index, result);
	if (!result)
		follow_steps(task);
}

static void be_background(long index)
{
	sleep_until(zero - MS);
	spin(FOR_EVER);
}

/* The CPU time is from the kernel's own clock, which the adapter must keep. */
static int record_deaths(void)
{
	int i, deaths = 0;

	for (i = 0; i < plan->tasks; i++) {
		struct task_struct *p = fates[i].task;

		if (!p || !p->sim.ended)
			continue;
		record("death %d at %lld status %d cpu %llu", i,
		       since_zero(sim_now), p->sim.status,
		       (p->se.sum_exec_runtime - fates[i].cpu_at_call) / US);
		reap(p);
		fates[i].task = NULL;
		deaths++;
	}
	return deaths;
}

static void end_scenario(int left)
{
	int i;

	record("over %lld", since_zero(sim_now));
	for (i = 0; i < plan->tasks; i++) {
		if (!fates[i].task)
			continue;
		if (plan->may_leave && fates[i].task->policy == SCHED_NORMAL)
			record("ordinary %d", i);
		send_sig(SIGKILL, fates[i].task, 1);
	}
	while (left -= record_deaths())
		await_death(NEVER);
}

static void run_scenario(void)
{
	int i, left = plan->tasks, all = plan->tasks + plan->background;
	u64 limit;

	tasks = (struct plan_task *)(plan + 1);
	fates = host_allocate(all * sizeof(*fates) + 1);
	sim_set_setting("sched_stf_quantum_ms", plan->quantum_ms);
	sim_set_setting("sched_stf_reserve_ms", plan->reserve_ms);
	zero = (sim_now / SECOND + 2) * SECOND;
	limit = zero + plan->limit_ms * MS + (plan->duration_ms ? MS / 2 : 0);
	record("zero %llu", zero / US);

	for (i = 0; i < plan->tasks; i++) {
		fates[i].task = spawn((char *)tasks[i].name, be_task, i);
		record("task %d pid %d", i, fates[i].task->pid);
	}
	for (; i < all; i++)
		fates[i].task = spawn("background", be_background, -i - 1);
	while (left && sim_now < limit) {
		await_death(limit);
		left -= record_deaths();
	}
	if (left && (plan->duration_ms || plan->may_leave))
		end_scenario(left);
	for (i = 0; i < all; i++)
		if (fates[i].task)
			kill_and_reap(fates[i].task);
	end_stretch();
}

PROGRAM(scenarios)
{
	struct plan_header *header = host_read_input();
	struct plan_job *job = (struct plan_job *)(header + 1);
	int left = header->jobs;

	on_spin = note_spin;
	for (; left--; job = (void *)((char *)(job + 1) + job->size)) {
		expect(job->kind == JOB_KIND_SCENARIO);
		plan = (struct plan_scenario *)(job + 1);
		sim_print("guest: begin\n");
		recorded = 0;
		run_scenario();
		drain_log();
		sim_print("guest: end %d\n", recorded);
	}
}
