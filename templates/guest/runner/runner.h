/* SPDX-License-Identifier: GPL-2.0 */
/* The guest's init: it carries out /plan and sends a record to the host. */
#ifndef GUEST_RUNNER_H
#define GUEST_RUNNER_H

#include "../lib.h"

/* The runner outranks the tasks that wait for their start. */
enum { RUNNER_PRIORITY = 50, WAITING_PRIORITY = 40 };

/* send.c */
void send(const char *bytes, long size);
void pulse(void);

/* record.c */
extern int recorded_lines;
void record(const char *how, ...);
void record_file(const char *path);
void record_dmesg(void);
void power_off(void) __attribute__((noreturn));
void fail(const char *what, long error) __attribute__((noreturn));

/* children.c */
extern int in_real_time;
void set_setting(const char *name, int value);
/* Returns a dead child's pid, -ECHILD if none is left, or 0 at the limit. */
int next_death(s64 limit, int *status, struct rusage *usage);
/* Sleeps until a child has something to tell, or returns 0 after this long. */
int await_child(s64 time);
void kill_all(void);
void start_pacer(void);
void stop_pacer(void);

/* cpus.c */
enum { MAX_CPUS = 8, ANY_CPU = -1 };
extern int cpus;
void count_cpus(void);
void bind_to(int cpu);
int this_cpu(void);
/* Lets the other CPUs catch up. Every loop that spins must call it. */
void give_way(void);
/* The same, if it is long ago. For work that may be one of a long row. */
void keep_in_step(void);
/* As sled(), given how many sleds take a millisecond. It gives way. */
void share_sleds(unsigned int count, unsigned int in_a_ms);

/* glance.c */
s64 time_stamp(void);
/* The time stamps went on by `counted` in `took` microseconds of the wall clock. */
void try_time_stamps(s64 counted, unsigned int took);
/* As wall(), but cheap enough for a task that spins. */
s64 glance(void);

/* spin.c */
/* The microseconds from one look at the clock to the next. */
enum { STRIDE = 200 };

/* A stretch on a CPU, or under a foreign kernel also a sleep. */
enum { ASLEEP = -1 };
struct run {
	int who, cpu;
	unsigned int from, to;
};

/* What the spinning tasks see, in memory that outlives them. */
struct sightings {
	s64 zero;
	volatile int last[MAX_CPUS];	/* who looked at the clock last, on each */
	volatile unsigned int slept_at;	/* when a task last began a sleep step */
	int count, room;
	struct run run[1];
};

extern struct sightings *sightings;
void calibrate_spin(void);
void watch_as(int who);
/* From now on, the task exits with LEFT_STATUS once it finds itself ordinary. */
void exit_on_leaving(void);
unsigned int look(void);
void note_sleep(unsigned int from, unsigned int to);
void spin_until(s64 cpu);
void spin_forever(void) __attribute__((noreturn));

/* foreign.c */
enum { GAVE_UP_STATUS = 9 };
void start_rounds(int tasks, int limit_ms);
void stop_rounds(void);
int is_foreign(void);
void announce_death(int index);
/* When another task saw that it had died, or else now. */
s64 time_of_death(int index);
void do_rounds(unsigned int now);
s64 trusted_cpu_time(unsigned int seen);

void run_scenario(struct plan_scenario *plan);
void run_program(struct plan_program *plan, int interactive);
void enter_disk(void);
void try_clock(void);

#endif
