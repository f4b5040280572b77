/* SPDX-License-Identifier: GPL-2.0 */
/* The little library that the guest's programs share. */
#ifndef GUEST_LIB_H
#define GUEST_LIB_H

#include "sys.h"
#include "stf_abi.h"

extern int set_call, get_call;
/* As struct plan_header has them. */
extern int entry_policy, entry_priority;

long get_task_params(void *params);
/* The call that joins, under any policy. It takes STF_MAX_PARAMS arguments. */
long join_with(const int *args);

/* Arguments that the host has found for the policy: see src/policy/samples.ts. */
enum { LASTING, BRIEF, EXTREME, REFUSED, OTHERS, MAX_SAMPLES = 160 };
extern int samples[MAX_SAMPLES][STF_MAX_PARAMS], sample_count;
/* Returns whether this word of the command line holds them. */
int read_samples(const char *word);
/* Fills STF_MAX_PARAMS numbers from a list such as "77,-1". Returns its end. */
const char *read_list(const char *list, int *numbers);

long set_policy(int pid, int policy, int priority);

s64 wall(void);
s64 cpu_time(void);
void sleep_until(s64 when, int extra_ns);
void sleep_for(s64 time);
struct timespec to_timespec(s64 time);
/* Uses this much CPU time. */
void spin_for(s64 time);
/* Spins until this time of the wall clock. */
void spin_to(s64 when);
/* Two children spin for the same 600 ms, and each prints its CPU time in ms. */
void start_two_spinners(const char *name);

/* Zeroed memory that children share with their parent; NULL if there is none. */
void *shared_memory(unsigned long size);
/* Returns the child's pid. The child exits with 0 when body returns. */
int spawn(void (*body)(void));
/* Returns the wait status. */
int reap(int pid);
void end_child(int pid);
long write_file(const char *path, const char *text);

unsigned long length(const char *text);
int same(const char *a, const char *b);
int to_int(const char *text);
/* Knows %d, %s and %L (s64). Returns the length. */
int format(char *to, const char *how, ...);
int vformat(char *to, const char *how, __builtin_va_list args);
/* Writes one line, in one call, to standard output. */
void say(const char *how, ...);
/* Prints the head, and what the getter makes of 16 bytes of ones. */
void say_got(const char *head);

#endif
