// SPDX-License-Identifier: GPL-2.0
/*
 * probe calls|family|changes|sharing|find SET GET
 * probe arguments|members|times|sharing SET GET SAMPLES BRIEF-LIFE-MS [RESULT...]
 */
#include "probe.h"

void say_params(const char *name)
{
	struct d_params params = { -1, -1 };
	int result = get_task_params(&params);

	say("%s %d %d %d", name, result, params.deadline, params.estimated_runtime);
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

static void round_trip(void)
{
	int refusal = set_task_params(1, 5000);

	say("set %d %d", refusal, (int)set_task_params(77, 4321));
	say_params("round-trip");
}

int main(int argc, char **argv)
{
	if (argc < 4)
		return 2;
	set_call = to_int(argv[2]);
	get_call = to_int(argv[3]);
	read_samples(argv[4]);
	if (same(argv[1], "calls"))
		probe_calls();
	else if (same(argv[1], "family"))
		probe_family(argv);
	else if (same(argv[1], "changes"))
		probe_changes();
	else if (same(argv[1], "sharing"))
		probe_sharing();
	else if (same(argv[1], "find"))
		reap(spawn(round_trip));
	else if (same(argv[1], "arguments"))
		probe_arguments();
	else if (same(argv[1], "members"))
		probe_members(argv);
	else if (same(argv[1], "times"))
		probe_times(argv);
	else if (sample_count)
		say_membership(argv[1]);
	else
		say_params(argv[1]);
	return 0;
}
