// SPDX-License-Identifier: GPL-2.0
/*
 * caller WHAT SET,GET[,POLICY,PRIORITY] [ARGUMENTS...]: what the grader asks of
 * a kernel outside scenarios. Each ARGUMENTS is one list for the setter, such
 * as "77,4321", so any policy's calls will do. POLICY and PRIORITY are for
 * sched_setscheduler. The host judges the "name numbers..." lines.
 */
#include "../lib.h"

static char **lists;

static int join(const char *list)
{
	int args[STF_MAX_PARAMS];

	read_list(list, args);
	return join_with(args);
}

/* The first list is good. The second, if there is one, is not. */
static void round_trip(void)
{
	if (lists[1])
		say("refusal %d", join(lists[1]));
	say("set %d", join(lists[0]));
	say_got("round-trip");
	if (lists[1] && join(lists[1]))
		say_got("after-refusal");
}

static void try_list(void)
{
	say("%s %d", *lists, join(*lists));
}

static void null_pointer(void)
{
	say("get-null %d", (int)get_task_params(0));
}

static void unmapped_pointer(void)
{
	say("get-unmapped %d", (int)get_task_params((void *)0x1000));
}

static void be_child(void)
{
	say_got("child");
}

static void have_child(void)
{
	join(lists[0]);
	reap(spawn(be_child));
}

static void join_and_sleep(void)
{
	join(lists[0]);
	sleep_for(50 * MS);
}

/* It never calls, and neither did its parent. */
static void stand_by(void)
{
	int caller = spawn(join_and_sleep);

	sleep_for(20 * MS);
	say_got("bystander");
	spin_to(wall() + 200 * MS);
	reap(caller);
}

/* Which policy that Linux does not have can a task enter after its call? */
static void find_entry(void)
{
	int policy, priority;

	if (join(lists[0]) || sys1(sched_getscheduler, 0) != SCHED_NORMAL)
		return;
	for (policy = SCHED_BATCH + 1; policy < 64; policy++)
		for (priority = 0; priority < 2 && policy != SCHED_IDLE; priority++)
			if (!set_policy(0, policy, priority)) {
				say("entry %d %d", policy, priority);
				return;
			}
}

/*
 * After the list: the number of the call to ask, and then
 * "SLEEP,SPIN" for each question, in milliseconds since the one before.
 */
static void ask_results(void)
{
	int call = to_int(lists[1]);
	s64 zero = wall(), used = cpu_time();
	char **at;

	if (join(lists[0]))
		return;
	for (at = lists + 2; *at; at++) {
		int pause[STF_MAX_PARAMS];

		read_list(*at, pause);
		sleep_for(pause[0] * MS);
		spin_to(wall() + pause[1] * MS);
		say("result %d %d %d", (int)(wall() - zero) / MS,
		    (int)sys6(call, 0, 0, 0, 0, 0, 0), (int)(cpu_time() - used) / MS);
	}
}

int main(int argc, char **argv)
{
	const char *what = argv[1];
	int calls[STF_MAX_PARAMS];

	if (argc < 3)
		return 2;
	read_list(argv[2], calls);
	set_call = calls[0];
	get_call = calls[1];
	entry_policy = calls[2];
	entry_priority = calls[3];
	lists = argv + 3;
	if (same(what, "find")) {
		reap(spawn(round_trip));
	} else if (same(what, "refusals") || same(what, "accepted")) {
		for (; *lists; lists++)
			reap(spawn(try_list));
	} else if (same(what, "entry")) {
		reap(spawn(find_entry));
	} else if (same(what, "pointers")) {
		reap(spawn(null_pointer));
		reap(spawn(unmapped_pointer));
	} else if (same(what, "family")) {
		say("bystander-status %d", reap(spawn(stand_by)));
		reap(spawn(have_child));
	} else if (same(what, "sharing")) {
		start_two_spinners("share");
	} else {
		reap(spawn(ask_results));
	}
	return 0;
}
