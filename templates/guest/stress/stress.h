/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The guest's side of "stf stress". Like the probes, it prints what it did and
 * saw as "name numbers...", and the host judges that.
 */
#ifndef GUEST_STRESS_H
#define GUEST_STRESS_H

#include "../lib.h"

#define COUNT(array)	(sizeof(array) / sizeof(*(array)))

extern char **arguments, **outside_load;
extern int cpus;

/* main.c */
void reseed(unsigned int salt);
/* A random number from 0 to limit - 1. */
unsigned int below(unsigned int limit);
/* Joins with this kind of sample. */
long join_as(int sample);
long set_cpus(int pid, unsigned long mask);

/* worker.c */
void prepare_workers(void);
void work(void);
void work_after_exec(void);
int random_policy(int pid);
void report_workers(void);

void storm(int seconds);
/* With 0, the tasks kill themselves. Otherwise the policy does, within that time. */
void crowd(int seconds);
void place(void);

/* audit.c */
void begin_audit(void);
void end_audit(void);

#endif
