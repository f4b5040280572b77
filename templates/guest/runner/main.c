// SPDX-License-Identifier: GPL-2.0
#include "runner.h"

static struct plan_header *read_plan(void)
{
	long fd = sys2(open, "/plan", O_RDONLY), size;
	void *plan;

	if (fd < 0)
		fail("cannot open the plan", fd);
	size = sys3(lseek, fd, 0, 2);
	plan = shared_memory(size);
	sys3(lseek, fd, 0, 0);
	if (!plan || sys3(read, fd, plan, size) != size)
		fail("cannot read the plan", 0);
	sys1(close, fd);
	return plan;
}

static void run_job(struct plan_job *job)
{
	void *body = job + 1;
	struct timespec resolution = { 0, 0 };

	sys2(clock_getres, CLOCK_MONOTONIC, &resolution);
	if (resolution.nsec > 1000)
		record("coarse");
	if (job->kind == JOB_KIND_SCENARIO)
		run_scenario(body);
	else if (job->kind == JOB_KIND_INIT_CALL)
		record("out init %d", (int)join_with(((struct plan_call *)body)->args));
	else
		run_program(body, job->kind == JOB_KIND_SHELL);
}

int main(void)
{
	static const unsigned int sigchld[2] = { 1 << (SIGCHLD - 1), 0 };
	struct plan_header *plan;
	struct plan_job *job;
	char names[6][65];
	long error;
	int i;

	error = sys3(ioperm, RECORD_PORT, EXIT_PORT - RECORD_PORT + 1, 1);
	if (error) {
		say("stf runner: ioperm failed with %d", (int)error);
		return 1;
	}
	sys1(uname, names);
	record("boot %s", names[2]);
	plan = read_plan();
	set_call = plan->set_call;
	get_call = plan->get_call;
	entry_policy = plan->entry_policy;
	entry_priority = plan->entry_priority;
	in_real_time = !sys2(access, "/real-time", 0);

	sys1(umask, 0);
	sys4(rt_sigprocmask, 0, sigchld, 0, sizeof(sigchld));
	error = set_policy(0, SCHED_FIFO, RUNNER_PRIORITY);
	if (error)
		fail("cannot become a real-time task", error);
	count_cpus();
	try_clock();
	if (plan->use_disk)
		enter_disk();
	sys4(mount, "proc", "/proc", "proc", 0);
	sys4(mount, "sysfs", "/sys", "sysfs", 0);
	calibrate_spin();
	record_dmesg();

	job = (void *)(plan + 1);
	for (i = 0; i < plan->jobs; i++) {
		record("begin");
		recorded_lines = 0;
		run_job(job);
		record_dmesg();
		record("end %d", recorded_lines);
		job = (void *)((char *)(job + 1) + job->size);
	}
	record("done");
	power_off();
}
