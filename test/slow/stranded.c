// SPDX-License-Identifier: GPL-2.0
/*
 * The victim misses its deadline in the runqueue of CPU 1, which a real-time
 * task never gives up, while a better task has CPU 0.
 */
#define _GNU_SOURCE
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>
#include "task_params.h"

static void bind_to(int pid, unsigned long mask)
{
	sched_setaffinity(pid, sizeof(mask), (cpu_set_t *)&mask);
}

static void become(int policy, int priority)
{
	struct sched_param param;

	param.sched_priority = priority;
	sched_setscheduler(0, policy, &param);
}

/* With no deadline, the child is a real-time task. */
static int start(unsigned long mask, int deadline, int runtime)
{
	int pid = fork();

	if (pid) {
		usleep(100000);
		return pid;
	}
	bind_to(0, mask);
	if (deadline)
		set_task_params(deadline, runtime);
	else
		become(SCHED_FIFO, 10);
	for (;;)
		;
}

int main(void)
{
	FILE *throttle = fopen("/proc/sys/kernel/sched_rt_runtime_us", "w");
	int best, victim, hog, tries = 100;

	if (!throttle || fputs("-1", throttle) < 0 || fclose(throttle))
		return 1;
	bind_to(0, 1);
	become(SCHED_FIFO, 20);
	best = start(1, 50, 50000);
	victim = start(2, 3, 2000);
	hog = start(2, 0, 0);
	bind_to(victim, 3);
	while (--tries && !waitpid(victim, NULL, WNOHANG))
		usleep(100000);
	puts(tries ? "the victim is dead" : "the victim lives on");
	kill(hog, SIGKILL);
	kill(best, SIGKILL);
	while (wait(NULL) > 0)
		;
	return 0;
}
