// SPDX-License-Identifier: GPL-2.0
/*
 * Two victims miss their deadlines in the runqueue of CPU 1, which a real-time
 * task never gives up. Only then are they allowed on CPU 0.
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
	int first, second, hog, dead = 0, tries;

	if (!throttle || fputs("-1", throttle) < 0 || fclose(throttle))
		return 1;
	bind_to(0, 1);
	become(SCHED_FIFO, 20);
	first = start(2, 2, 2000);
	second = start(2, 2, 2000);
	hog = start(2, 0, 0);
	sleep(2);
	bind_to(first, 3);
	bind_to(second, 3);
	for (tries = 0; tries < 100 && dead < 2; tries++) {
		usleep(100000);
		dead += waitpid(-1, NULL, WNOHANG) > 0;
	}
	printf("%d of 2 victims are dead\n", dead);
	kill(hog, SIGKILL);
	while (wait(NULL) > 0)
		;
	return 0;
}
