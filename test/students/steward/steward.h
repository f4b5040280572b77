/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _KERNEL_STEWARD_H
#define _KERNEL_STEWARD_H

#include <linux/list.h>
#include <linux/sched.h>
#include <asm/setup.h>

/* Both are numbered as in solution.js. */
enum steward_policy { STF, RM, LLF, LTF, TWO_DEADLINES, GROUPS };

enum steward_fault {
	NO_FAULT,
	UPSIDE_DOWN,
	NEVER_DEMOTED,
	STALE_SCORE,
	COMPARE_OVERFLOW,
	DIVIDE_FIRST,
	SLEEPER_CHARGED,
	CLOCK_FROM_FORK,
	ONLY_WINNER_JUDGED,
	KILLED_AT_D2,
	LIFT_KEPT,
	GROUPS_FLAT,
	NEWCOMER_FROM_ZERO,
};

#define POLICY		((u8)boot_params.hdr.hardware_subarch_data)
#define FAULT(name)	((u8)(boot_params.hdr.hardware_subarch_data >> 8) == (name))

#define MAX_ARGS	3

/* A task with parameters. Times are in nanoseconds. */
struct member {
	struct list_head	node;
	struct task_struct	*task;
	long			args[MAX_ARGS];
	u64			called;
	u64			cpu_seen;	/* the task's CPU clock at the last round */
	s64			used;		/* under groups, its place in its group */
	s64			score;
	bool			scored;
	bool			ending;
};

/* steward_rules.c */
bool rules_valid(const long *args);
void rules_join(struct member *m);
void rules_charge(struct member *m, s64 ran);
const char *rules_verdict(const struct member *m, u64 now);
void rules_rank(struct list_head *members, u64 now);
int rules_value(const struct member *m, s64 since_call);

/* steward.c */
int steward_join(const long *args);
bool steward_lookup(struct member *copy);

#endif
