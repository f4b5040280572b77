/* SPDX-License-Identifier: GPL-2.0 */
#include <ctype.h>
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

/* Whether the policy can make a task ordinary again. Such a child exits with LEFT. */
#define MAY_LEAVE {{mayLeave}}
#define LEFT 2
/* sched_getscheduler on i386. Not every libc passes it on to the kernel. */
#define GET_SCHEDULER 157

static struct timeval demo_began;
static struct {
	const char *name;
	pid_t pid;
} demo_children[16];
static int demo_started;

void demo_begin(const char *title)
{
	gettimeofday(&demo_began, NULL);
	demo_say("%s", title);
}

/* gettimeofday() and getrusage() need no -lrt, unlike clock_gettime(). */
long demo_now(void)
{
	struct timeval t;

	gettimeofday(&t, NULL);
	return (t.tv_sec - demo_began.tv_sec) * 1000 + (t.tv_usec - demo_began.tv_usec) / 1000;
}

static long demo_cpu_of(const struct rusage *usage)
{
	return (usage->ru_utime.tv_sec + usage->ru_stime.tv_sec) * 1000 +
	       (usage->ru_utime.tv_usec + usage->ru_stime.tv_usec) / 1000;
}

long demo_cpu_used(void)
{
	struct rusage usage;

	getrusage(RUSAGE_SELF, &usage);
	return demo_cpu_of(&usage);
}

void demo_say(const char *format, ...)
{
	va_list args;

	printf("[%6ld ms] ", demo_now());
	va_start(args, format);
	vprintf(format, args);
	va_end(args);
	printf("\n");
	fflush(stdout);
}

/* A char has no unit, not even an empty one. */
static void demo_append(char *text, const char *label, long value, const char *unit)
{
	int code = (unsigned char)value;

	text += strlen(text);
	if (unit)
		sprintf(text, " %s=%ld%s", label, value, unit);
	else
		sprintf(text, isalnum(code) ? " %s=%c" : " %s=#%d", label, code);
}

const char *demo_describe(const struct d_params *params)
{
	static char text[200];

	text[0] = '\0';
{{describe}}
	return text + 1;
}

void demo_sleep_until(long time)
{
	struct timespec pause;
	long left = time - demo_now();

	pause.tv_sec = left / 1000;
	pause.tv_nsec = left % 1000 * 1000000;
	if (left > 0)
		nanosleep(&pause, NULL);
}

/* Arithmetic that the compiler cannot drop. It keeps to registers, which QEMU emulates fastest. */
static void demo_work(void)
{
	static volatile unsigned long result = 1;
	unsigned long x = result;
	int i;

	for (i = 0; i < 5000; i++)
		x = ((x * x + 1) * x + 2) * x + 3;
	result = x;
}

void demo_spin(long time)
{
	long end = demo_cpu_used() + time;

	while (demo_cpu_used() < end)
		demo_work();
}

int demo_share(long time)
{
	long from = demo_now(), used = demo_cpu_used();

	while (demo_now() < from + time)
		demo_work();
	return (demo_cpu_used() - used) * 100 / (demo_now() - from);
}

void demo_join(const char *name, const struct d_params *params)
{
	prctl(PR_SET_NAME, name, 0, 0, 0);	/* for dmesg */
	/* Printed first: after the call, it may be long before this process runs. */
	demo_say("%s (pid %d) sets %s{{scoreWords}}", name, (int)getpid(),
		 demo_describe(params){{score}});
	if ({{set}}({{arguments}}) != 0) {
		demo_say("{{set}}: %s. Is this the policy's kernel?", strerror(errno));
		exit(1);
	}
}

static void demo_exit_if_left(void)
{
	if (MAY_LEAVE && syscall(GET_SCHEDULER, 0) == 0)
		exit(LEFT);
}

static void demo_live(const struct demo_task *task)
{
	long end;

	demo_sleep_until(task->join_at);
	demo_join(task->name, &task->params);
	end = demo_cpu_used() + task->spins;
	demo_sleep_until(task->join_at + task->sleeps);
	demo_exit_if_left();
	demo_say("%s starts to spin", task->name);
	while (task->spins == FOREVER || demo_cpu_used() < end) {
		demo_work();
		demo_exit_if_left();
	}
	exit(0);
}

void demo_start(const struct demo_task *task)
{
	pid_t pid = fork();

	if (pid < 0) {
		perror("fork");
		exit(1);
	}
	if (pid == 0)
		demo_live(task);
	demo_children[demo_started].name = task->name;
	demo_children[demo_started++].pid = pid;
}

static const char *demo_ending(int status)
{
	if (WIFSIGNALED(status))
		return WTERMSIG(status) == SIGKILL ? "was killed" : NULL;
	if (WEXITSTATUS(status) == LEFT)
		return "became ordinary, and exited";
	return WEXITSTATUS(status) == 0 ? "exited" : NULL;
}

void demo_wait(void)
{
	struct rusage usage;
	int left, status, i;

	for (left = demo_started; left > 0; left--) {
		pid_t pid = wait4(-1, &status, 0, &usage);

		for (i = 0; i < demo_started && demo_children[i].pid != pid; i++)
			;
		if (i == demo_started || !demo_ending(status)) {
			demo_say("a process failed");
			exit(1);
		}
		demo_say("%s %s after %ldms of CPU time", demo_children[i].name,
			 demo_ending(status), demo_cpu_of(&usage));
	}
}
