// SPDX-License-Identifier: GPL-2.0
/* The storm: keeps workers alive, and meddles with them and with the machine. */
#include "stress.h"

#define MAX_WORKERS	48

static int workers[MAX_WORKERS];
static int started, stops, kills, changes, clock_changes;
static s64 until;

static void meddle(int pid)
{
	int priority = 0;

	switch (below(12)) {
	case 0:
		kills += !sys2(kill, pid, SIGKILL);
		break;
	case 1:
		stops += !sys2(kill, pid, SIGSTOP);
		break;
	case 2:
		changes += !sys3(setpriority, 0, pid, (int)below(40) - 20);
		break;
	case 3:
		changes += !sys2(sched_setparam, pid, &priority);
		break;
	case 4:
		changes += !random_policy(pid);
		break;
	case 5:
		changes += !set_cpus(pid, 1 + below((1 << cpus) - 1));
		break;
	default:
		sys2(kill, pid, SIGCONT);
	}
}

static void change_clock(void)
{
	struct timespec now;

	sys2(clock_gettime, CLOCK_REALTIME, &now);
	now.sec += (int)below(7200) - 3000;
	clock_changes += !sys2(clock_settime, CLOCK_REALTIME, &now);
}

static void unplug_cpus(void)
{
	char path[64];
	int cycles = 0;

	set_policy(0, SCHED_FIFO, 25);
	do {
		format(path, "/sys/devices/system/cpu/cpu%d/online",
		       1 + below(cpus - 1));
		sleep_for(below(500 * MS));
		if (write_file(path, "0") < 0)
			continue;
		sleep_for(below(100 * MS));
		cycles += write_file(path, "1") > 0;
	} while (wall() < until);
	say("hot-unplug %d", cycles);
}

static void be_outside_load(void)
{
	static const char *const env[] = { "LD_LIBRARY_PATH=/lib", 0 };

	sys1(chdir, "/tmp");
	sys3(execve, outside_load[0], outside_load, env);
	sys1(exit_group, 127);
}

/* The process group of the workers and their children, killed at the end. */
static int group;

static void be_worker(void)
{
	sys2(setpgid, 0, group);
	work();
}

static void lead_group(void)
{
	for (;;)
		sys0(pause);
}

void storm(int seconds)
{
	int count = 8 + 4 * cpus, load = spawn(be_outside_load), load_status = -1;
	int turn = 0, pid, status, i;

	until = wall() + (s64)seconds * SECOND;
	if (cpus > 1)
		spawn(unplug_cpus);
	prepare_workers();
	group = spawn(lead_group);
	sys2(setpgid, group, group);
	while (wall() < until) {
		while ((pid = sys4(wait4, -1, &status, WNOHANG, 0)) > 0) {
			if (pid == load)
				load_status = status;
			for (i = 0; i < count; i++)
				if (workers[i] == pid)
					workers[i] = 0;
		}
		i = below(count);
		if (workers[i] > 0) {
			meddle(workers[i]);
		} else {
			workers[i] = spawn(be_worker);
			sys2(setpgid, workers[i], group);
			started++;
		}
		if (turn++ % 50 == 0)
			change_clock();
		sleep_for(below(40 * MS / count));
	}
	sys2(kill, -group, SIGKILL);
	if (load_status < 0)
		load_status = reap(load);
	say("outside-load %d", load_status);
	say("workers %d", started);
	say("signals %d %d", stops, kills);
	say("changed-from-outside %d", changes);
	say("clock-changes %d", clock_changes);
	report_workers();
}
