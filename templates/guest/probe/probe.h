/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Probes of what a scenario cannot say: the calls' errors, fork, exec and the
 * like. Each prints what it saw as "name numbers...", and the host judges that.
 */
#ifndef GUEST_PROBE_H
#define GUEST_PROBE_H

#include "../lib.h"

/* Prints the name, the result of get_task_params() and both values. */
void say_params(const char *name);
/* Runs body in a child, and prints its wait status and lifetime in ms. */
void say_fate(const char *name, void (*body)(void));

void probe_calls(void);
void probe_family(char **argv);
void probe_changes(void);
void probe_sharing(void);

/* any.c */
/* Prints the name, the task's policy, and what the getter gives. */
void say_membership(const char *name);
void probe_arguments(void);
void probe_members(char **argv);
void probe_times(char **argv);

#endif
