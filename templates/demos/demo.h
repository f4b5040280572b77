/* SPDX-License-Identifier: GPL-2.0 */
/* What the demos share. Times are milliseconds since demo_begin(). */
#ifndef DEMO_H
#define DEMO_H

#include <stddef.h>
#include <sys/types.h>

#include "task_params.h"

/* From unistd.h: task_params.h says why that is not included. */
pid_t fork(void);
pid_t getpid(void);
unsigned int alarm(unsigned int seconds);

#define FOREVER -1
{{score}}
struct demo_task {
	const char *name;
	struct d_params params;
	long join_at;
	long sleeps;	/* for this long after its call */
	long spins;	/* then for this much CPU time, and exits; or FOREVER */
};

void demo_begin(const char *title);
long demo_now(void);
long demo_cpu_used(void);
/* Prints one line with the time. It is not buffered, so a kill loses nothing. */
void demo_say(const char *format, ...);
/* The parameters, as dmesg writes them. The text lasts until the next call. */
const char *demo_describe(const struct d_params *params);
void demo_sleep_until(long time);
/* Does arithmetic until the process has used this much more CPU time. */
void demo_spin(long time);
/* Spins for this long by the wall clock. Returns its share of the CPU, in percent. */
int demo_share(long time);

/* Prints the parameters and calls {{set}}(). Exits if the call fails. */
void demo_join(const char *name, const struct d_params *params);
/* Forks a process that does what the task says. */
void demo_start(const struct demo_task *task);
/* Prints how each started process ends, in the order in which they do. */
void demo_wait(void);

#endif
