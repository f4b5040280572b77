/* SPDX-License-Identifier: GPL-2.0 */
#include <errno.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <time.h>

#include "demo.h"

static struct timeval began;
static struct {
	const char *name;
	pid_t pid;
} children[16];
static int started;

void begin(const char *title)
{
	gettimeofday(&began, NULL);
	say("%s", title);
}

/* gettimeofday() and getrusage() need no -lrt, unlike clock_gettime(). */
long now(void)
{
	struct timeval t;

	gettimeofday(&t, NULL);
	return (t.tv_sec - began.tv_sec) * 1000 + (t.tv_usec - began.tv_usec) / 1000;
}

static long cpu_of(const struct rusage *usage)
{
	return (usage->ru_utime.tv_sec + usage->ru_stime.tv_sec) * 1000 +
	       (usage->ru_utime.tv_usec + usage->ru_stime.tv_usec) / 1000;
}

long cpu_used(void)
{
	struct rusage usage;

	getrusage(RUSAGE_SELF, &usage);
	return cpu_of(&usage);
}

void say(const char *format, ...)
{
	va_list args;

	printf("[%6ld ms] ", now());
	va_start(args, format);
	vprintf(format, args);
	va_end(args);
	printf("\n");
	fflush(stdout);
}

void sleep_until(long time)
{
	struct timespec pause;
	long left = time - now();

	pause.tv_sec = left / 1000;
	pause.tv_nsec = left % 1000 * 1000000;
	if (left > 0)
		nanosleep(&pause, NULL);
}

static void work(void)
{
	static volatile unsigned long x = 1;
	int i;

	for (i = 0; i < 10000; i++)
		x = x * 3 + 1;
}

void spin(long time)
{
	long end = cpu_used() + time;

	while (time == FOREVER || cpu_used() < end)
		work();
}

int share_of_cpu(long time)
{
	long from = now(), used = cpu_used();

	while (now() < from + time)
		work();
	return (cpu_used() - used) * 100 / (now() - from);
}

void join(const char *name, int deadline, int runtime)
{
	prctl(PR_SET_NAME, name, 0, 0, 0);	/* for dmesg */
	/* Printed first: after the call, it may be long before this process runs. */
	say("%s (pid %d) sets D=%ds T=%dms, so S=%ldms", name, (int)getpid(),
	    deadline, runtime, deadline * 1000L - runtime);
	if (set_task_params(deadline, runtime) != 0) {
		say("set_task_params: %s. Is this the STF kernel?", strerror(errno));
		exit(1);
	}
}

void start(const char *name, int deadline, int runtime, long join_at, long spin_at)
{
	pid_t pid = fork();

	if (pid < 0) {
		perror("fork");
		exit(1);
	}
	if (pid == 0) {
		sleep_until(join_at);
		join(name, deadline, runtime);
		sleep_until(spin_at);
		say("%s starts to spin", name);
		spin(FOREVER);
	}
	children[started].name = name;
	children[started++].pid = pid;
}

void wait_for_all(void)
{
	struct rusage usage;
	int left, status, i;

	for (left = started; left > 0; left--) {
		pid_t pid = wait4(-1, &status, 0, &usage);

		for (i = 0; i < started && children[i].pid != pid; i++)
			;
		if (i == started || !WIFSIGNALED(status) || WTERMSIG(status) != SIGKILL) {
			say("a process ended, but not by SIGKILL");
			exit(1);
		}
		say("%s was killed after %ldms of CPU time", children[i].name, cpu_of(&usage));
	}
}
