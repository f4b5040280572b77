// SPDX-License-Identifier: GPL-2.0
/* probe NAME SET GET SAMPLES OUTSPIN-MS OUTSLEEP-MS REST-MS SPAN-MS [RESULT...] */
#include "probe.h"

char **arguments;
s64 outspin, outsleep, rest, span;

void say_membership(const char *name)
{
	char head[64];

	format(head, "%s %d", name, (int)sys1(sched_getscheduler, 0));
	say_got(head);
}

void say_fate(const char *name, void (*body)(void))
{
	s64 from;
	int status;

	/* The parent must see the death when it happens, not when the reserve allows. */
	set_policy(0, SCHED_FIFO | RESET_ON_FORK, 30);
	from = wall();
	status = reap(spawn(body));
	say("%s %d %d", name, status, (int)(wall() - from) / MS);
}

int main(int argc, char **argv)
{
	if (argc < 9 || !read_samples(argv[4]))
		return 2;
	arguments = argv;
	set_call = to_int(argv[2]);
	get_call = to_int(argv[3]);
	outspin = to_int(argv[5]) * MS;
	outsleep = to_int(argv[6]) * MS;
	rest = to_int(argv[7]) * MS;
	span = to_int(argv[8]) * MS;
	if (same(argv[1], "arguments"))
		probe_arguments();
	else if (same(argv[1], "calls"))
		probe_calls();
	else if (same(argv[1], "family"))
		probe_family();
	else if (same(argv[1], "members"))
		probe_members();
	else if (same(argv[1], "changes"))
		probe_changes();
	else if (same(argv[1], "times"))
		probe_times(argv + 9);
	else if (same(argv[1], "sharing"))
		probe_sharing();
	else
		say_membership(argv[1]);
	return 0;
}
