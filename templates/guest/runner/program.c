// SPDX-License-Identifier: GPL-2.0
/* Running any program, and waiting for it and all that it started. */
#include "runner.h"

#define INPUT		"/stf/.input"
#define OUTPUT		"/stf/.output"
#define TERMINAL	"/stf/.terminal"
#define TIOCSCTTY	0x540e
#define TTYS0		(4 << 8 | 64)
#define MAX_ARGS	64

static struct plan_program *plan;
static int has_terminal;

static void open_streams(void)
{
	long fd, input = sys2(open, INPUT, O_RDONLY);

	sys0(setsid);
	if (has_terminal) {
		sys3(mknod, TERMINAL, 020666, TTYS0);
		fd = sys2(open, TERMINAL, O_RDWR);
		sys3(ioctl, fd, TIOCSCTTY, 1);
	} else {
		/* A file never blocks its writer or wakes a reader. */
		fd = sys3(open, OUTPUT, O_RDWR | O_CREAT | O_TRUNC | O_APPEND, 0666);
	}
	sys2(dup2, input < 0 ? fd : input, 0);
	sys2(dup2, fd, 1);
	sys2(dup2, fd, 2);
}

static void be_program(void)
{
	static const char *const env[] = {
		"PATH=/stf:/usr/local/bin:/usr/bin:/bin:/usr/sbin:/sbin",
		"HOME=/stf", "TERM=vt100", 0
	};
	static const unsigned int no_signals[2];
	char *argv[MAX_ARGS + 1], *arg = (char *)(plan + 1);
	int i;

	for (i = 0; i < plan->args && i < MAX_ARGS; i++) {
		argv[i] = arg;
		arg += length(arg) + 1;
	}
	argv[i] = 0;
	open_streams();
	sys4(rt_sigprocmask, 2, no_signals, 0, sizeof(no_signals));
	sys1(umask, 022);
	sys1(chdir, "/stf");
	set_policy(0, SCHED_NORMAL, 0);
	if (sys1(setgid32, plan->uid) || sys1(setuid32, plan->uid))
		say("cannot become user %d", plan->uid);
	else
		say("cannot run %s: errno %d", argv[0],
		    (int)-sys3(execve, argv[0], argv, env));
	sys1(exit_group, 127);
}

void run_program(struct plan_program *program, int interactive)
{
	s64 zero = wall(), limit = zero + (s64)program->limit_ms * MS;
	int status, first, pid;

	plan = program;
	has_terminal = interactive;
	set_setting("quantum_ms", STF_QUANTUM_MS);
	set_setting("reserve_ms", STF_RESERVE_MS);
	set_setting("log", plan->log);
	write_file("/proc/sys/kernel/dmesg_restrict", "0");
	record("zero %L", zero);
	if (plan->paced)
		start_pacer();
	first = spawn(be_program);
	while ((pid = next_death(limit, &status, 0)) > 0) {
		if (pid != first)
			continue;
		record("status %d", status);
		record("ended %d at %L", pid, wall() - zero);
		if (plan->paced)
			sys0(sync);
		stop_pacer();
		if (interactive)
			break;
	}
	if (!pid)
		record("cut");
	kill_all();
	if (!interactive)
		record_file(OUTPUT);
}
