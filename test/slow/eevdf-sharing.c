// SPDX-License-Identifier: GPL-2.0
/*
 * Runs tasks of three classes side by side, in the ways that EEVDF's fair
 * server and delayed dequeue could upset. Prints the CPU time that each got.
 */
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <time.h>
#include "task_params.h"

#define SPAN_MS 3000

static const char *title;
static double from;

static double ms_of(clockid_t clock)
{
	struct timespec now;

	clock_gettime(clock, &now);
	return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

/* Sleeps until this long after the start. Returns how late it woke. */
static double wake_at(double ms)
{
	struct timespec when;

	when.tv_sec = (from + ms) / 1e3;
	when.tv_nsec = (from + ms - when.tv_sec * 1e3) * 1e6;
	clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &when, NULL);
	return ms_of(CLOCK_MONOTONIC) - from - ms;
}

static void spin_until(clockid_t clock, double ms)
{
	volatile int work;

	while (ms_of(clock) < ms)
		for (work = 0; work < 500; work++)
			;
}

static double spin(void)
{
	wake_at(0);
	spin_until(CLOCK_MONOTONIC, from + SPAN_MS);
	return ms_of(CLOCK_THREAD_CPUTIME_ID);
}

static void be_real_time(void)
{
	struct sched_param param = { 10 };

	sched_setscheduler(0, SCHED_FIFO, &param);
}

static double stf(void)
{
	set_task_params(10, 5000);
	return spin();
}

static double hog(void)
{
	be_real_time();
	return spin();
}

/* The longest that a real-time task waits for the CPU. */
static double latency(void)
{
	double worst = 0, late;
	int at;

	be_real_time();
	for (at = 0; at < SPAN_MS; at += 7)
		if ((late = wake_at(at)) > worst)
			worst = late;
	return worst;
}

/* Of two that wake together, the first to sleep is ahead of its share, and stays queued. */
static double nap(void)
{
	int at;

	for (at = 0; at < SPAN_MS; at += 50) {
		wake_at(at);
		spin_until(CLOCK_THREAD_CPUTIME_ID, ms_of(CLOCK_THREAD_CPUTIME_ID) + 0.5);
	}
	return ms_of(CLOCK_THREAD_CPUTIME_ID);
}

static void start(const char *name, double (*body)(void))
{
	if (fork())
		return;
	printf("%s.%s=%.1f\n", title, name, body());
	exit(0);
}

/* Waits for the last case, and sets up the next. */
static void next(const char *name, int reserve_ms)
{
	FILE *setting;

	while (wait(NULL) > 0)
		;
	setting = fopen("/proc/sys/kernel/sched_stf_reserve_ms", "w");
	fprintf(setting, "%d\n", reserve_ms);
	fclose(setting);
	title = name;
	from = ms_of(CLOCK_MONOTONIC) + 50;
}

int main(void)
{
	next("small-reserve", 1);
	start("ordinary", spin);
	start("latency", latency);
	start("stf", stf);

	next("sleepers", 5);
	start("first", nap);
	start("second", nap);
	start("stf", stf);

	next("all-classes", 5);
	start("ordinary", spin);
	start("stf", stf);
	start("real-time", hog);

	next("no-stf", 5);
	start("ordinary", spin);
	start("real-time", hog);

	next("", 5);
	return 0;
}
