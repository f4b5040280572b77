// SPDX-License-Identifier: GPL-2.0
/*
 * caller WHAT SET,GET[,POLICY,PRIORITY] [ARGUMENTS...]: what the grader asks of
 * a kernel outside scenarios. Each ARGUMENTS is one list for the setter, such
 * as "77,4321", so any policy's calls will do. POLICY and PRIORITY are for
 * sched_setscheduler. The host judges the "name numbers..." lines.
 */
#include "../lib.h"

static char **lists;
static s64 until;

/* Up to four numbers, which last until the next call. */
static const int *numbers_in(const char *list)
{
	static int number[4];
	int i;

	for (i = 0; i < 4; i++) {
		number[i] = *list == '-' ? -to_int(list + 1) : to_int(list);
		while (*list && *list++ != ',')
			;
	}
	return number;
}

static int join(const char *list)
{
	return join_with(numbers_in(list));
}

static int ask(long call, void *pointer)
{
	return sys6(call, (long)pointer, 0, 0, 0, 0, 0);
}

/* There is room for a getter that fills more than it should. */
static void say_params(const char *name)
{
	int word[64], i, result;

	for (i = 0; i < 4; i++)
		word[i] = -1;
	result = ask(get_call, word);
	say("%s %d %d %d %d %d", name, result, word[0], word[1], word[2], word[3]);
}

/* The first list is good. The second, if there is one, is not. */
static void round_trip(void)
{
	if (lists[1])
		say("refusal %d", join(lists[1]));
	say("set %d", join(lists[0]));
	say_params("round-trip");
	if (lists[1] && join(lists[1]))
		say_params("after-refusal");
}

static void try_list(void)
{
	say("%s %d", *lists, join(*lists));
}

static void null_pointer(void)
{
	say("get-null %d", ask(get_call, 0));
}

static void unmapped_pointer(void)
{
	say("get-unmapped %d", ask(get_call, (void *)0x1000));
}

static void be_child(void)
{
	say_params("child");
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

static void spin(void)
{
	while (wall() < until)
		sled(100);
}

/* It never calls, and neither did its parent. */
static void stand_by(void)
{
	int caller = spawn(join_and_sleep);

	sleep_for(20 * MS);
	say_params("bystander");
	until = wall() + 200 * MS;
	spin();
	reap(caller);
}

static void take_share(void)
{
	spin();
	say("share %d", (int)cpu_time() / MS);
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
		const int *pause = numbers_in(*at);

		sleep_for(pause[0] * MS);
		until = wall() + pause[1] * MS;
		spin();
		say("result %d %d %d", (int)(wall() - zero) / MS, ask(call, 0),
		    (int)(cpu_time() - used) / MS);
	}
}

int main(int argc, char **argv)
{
	const char *what = argv[1];
	const int *calls;

	if (argc < 3)
		return 2;
	calls = numbers_in(argv[2]);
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
		until = wall() + 600 * MS;
		spawn(take_share);
		spawn(take_share);
	} else {
		reap(spawn(ask_results));
	}
	return 0;
}
