/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Probes of what a scenario cannot say: the calls' errors, fork, exec and the
 * like. Each prints what it saw as "name numbers...", and the host judges that.
 * All that they know of the policy is the host's samples.
 */
#ifndef GUEST_PROBE_H
#define GUEST_PROBE_H

#include "../lib.h"

extern char **arguments;
/* Of a task with the BRIEF sample: see probeTimes() in src/policy/samples.ts. */
extern s64 outspin, outsleep, rest, span;

/* As say_got(), with the task's policy after the name. */
void say_membership(const char *name);
/* Runs body in a child, and prints its wait status and lifetime in ms. */
void say_fate(const char *name, void (*body)(void));

void probe_arguments(void);
void probe_calls(void);
void probe_family(void);
void probe_members(void);
void probe_changes(void);
void probe_times(char **results);
void probe_sharing(void);

#endif
