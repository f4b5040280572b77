// SPDX-License-Identifier: GPL-2.0
/* Setting the stage for a job's processes, and clearing it. */
#include "runner.h"

static int pacer;
int in_real_time;

/* A kernel from elsewhere has no such settings. Its log, if any, will show it. */
void set_setting(const char *name, int value)
{
	char path[64], text[16];

	format(path, "/proc/sys/kernel/sched_stf_%s", name);
	format(text, "%d", value);
	write_file(path, text);
}

int await_child(s64 time)
{
	static const unsigned int sigchld[2] = { 1 << (SIGCHLD - 1), 0 };
	struct timespec timeout = to_timespec(time);

	return sys4(rt_sigtimedwait, sigchld, 0, &timeout, sizeof(sigchld)) > 0;
}

/*
 * The host may hold up a guest that runs in real time, and its clocks then jump.
 * Only the beats tell that from time in which it ran. Returns how much of `left`
 * may pass before the next.
 */
static s64 beat(s64 left)
{
	static s64 next;
	s64 now = wall();

	if (now >= next) {
		record("beat %L", now);
		next = now + HEARTBEAT_MS * MS;
	}
	return left < next - now ? left : next - now;
}

int next_death(s64 limit, int *status, struct rusage *usage)
{
	for (;;) {
		int pid = sys4(wait4, -1, status, WNOHANG, usage);
		s64 left = limit - wall();

		if (in_real_time)
			left = beat(left);
		if (pid || left <= 0)
			return pid;
		await_child(left);
	}
}

void kill_all(void)
{
	s64 limit = wall() + 30 * SECOND;
	int status, pid;

	sys2(kill, -1, SIGKILL);
	do
		pid = next_death(limit, &status, 0);
	while (pid > 0);
	if (!pid)
		fail("a task outlived SIGKILL by 30 s", 0);
	pacer = 0;
}

static void pace(void)
{
	volatile unsigned int work = 0;

	set_policy(0, SCHED_NORMAL, 0);
	sys1(nice, 19);
	for (;;)
		if (!(++work & 4095))
			give_way();
}

/*
 * An idle guest's clock jumps to its next timer, which would be the time-out of
 * a disk request that the host has not yet served. Real work holds it back.
 */
void start_pacer(void)
{
	pacer = spawn(pace);
}

void stop_pacer(void)
{
	if (pacer)
		end_child(pacer);
	pacer = 0;
}
