/* SPDX-License-Identifier: GPL-2.0 */
/* What the demos share. Times are milliseconds since begin(). */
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

void begin(const char *title);
long now(void);
long cpu_used(void);
/* Prints one line with the time. It is not buffered, so a kill loses nothing. */
void say(const char *format, ...);
void sleep_until(long time);
/* Does arithmetic until the process has used this much more CPU time. */
void spin(long time);
/* Spins for this long by the wall clock. Returns its share of the CPU, in percent. */
int share_of_cpu(long time);

/* Calls set_task_params() and prints D, T and S. Exits if the call fails. */
void join(const char *name, int deadline, int runtime);
/* Forks a process that joins at one time, and from another spins until it is killed. */
void start(const char *name, int deadline, int runtime, long join_at, long spin_at);
/* Prints how each started process ends, in the order in which they do. */
void wait_for_all(void);

#endif
