// SPDX-License-Identifier: GPL-2.0
/* What each policy accepts, whom it prefers and whom it ends. */
#include <linux/kernel.h>
#include <linux/list_sort.h>
#include <linux/math64.h>
#include <linux/time64.h>

#include "steward.h"

/* CPU time had so far, and the level below which no sleeper or newcomer stays. */
static struct group {
	s64 used;
	s64 floor;
} groups[26];
static s64 groups_floor;

static struct group *group_of(const struct member *m)
{
	return &groups[FAULT(GROUPS_FLAT) ? 0 : m->args[0] - 'A'];
}

static s64 to_ms(s64 ns)
{
	return div_s64(ns, NSEC_PER_MSEC);
}

/* The last deadline, as declared. */
static s64 deadline(const struct member *m)
{
	return (s64)m->args[POLICY == TWO_DEADLINES ? 1 : 0] * NSEC_PER_SEC;
}

static s64 remaining(const struct member *m)
{
	return (s64)m->args[POLICY == TWO_DEADLINES ? 2 : 1] * NSEC_PER_MSEC - m->used;
}

static s64 time_left(const struct member *m, u64 now)
{
	return deadline(m) - (s64)(now - m->called);
}

bool rules_valid(const long *args)
{
	switch (POLICY) {
	case GROUPS:
		return args[0] >= 'A' && args[0] <= 'Z' && args[1] > 0;
	case TWO_DEADLINES:
		return args[0] > 0 && args[0] < args[1] &&
		       args[2] > 0 && args[2] <= args[1] * 1000LL;
	default:
		return args[1] > 0 && args[1] <= args[0] * 1000LL;
	}
}

void rules_join(struct member *m)
{
	m->used = 0;
	m->scored = false;
	if (POLICY == GROUPS && !FAULT(NEWCOMER_FROM_ZERO)) {
		struct group *g = group_of(m);

		m->used = g->floor;
		g->used = max(g->used, groups_floor);
	}
}

void rules_charge(struct member *m, s64 ran)
{
	m->used += ran;
	if (POLICY == GROUPS)
		group_of(m)->used += ran;
}

const char *rules_verdict(const struct member *m, u64 now)
{
	if (POLICY == GROUPS)
		return NULL;
	if (remaining(m) <= 0)
		return "has run for all the time that it declared";
	if (POLICY == TWO_DEADLINES && !FAULT(KILLED_AT_D2))
		return NULL;
	if (POLICY == LTF)
		return time_left(m, now) < remaining(m) ? "cannot finish in time" : NULL;
	return time_left(m, now) <= 0 ? "missed its deadline" : NULL;
}

/* scale * part / whole */
static s64 scaled(int scale, s64 part, s64 whole)
{
	if (FAULT(DIVIDE_FIRST))
		return div64_s64(part, whole) * scale;
	return div64_s64(scale * part, whole);
}

int rules_value(const struct member *m, s64 since_call)
{
	s64 d1 = m->args[0] * 1000LL, d2 = m->args[1] * 1000LL;

	return clamp_t(s64, scaled(100, d2 - to_ms(since_call), d2 - d1), 0, 100);
}

/* The least runs. */
static s64 score(const struct member *m, u64 now)
{
	switch (POLICY) {
	case RM:
		return deadline(m);
	case LLF:
		return time_left(m, now) - remaining(m);
	case LTF:
		return scaled(1000, to_ms(time_left(m, now)),
			      max_t(s64, to_ms(remaining(m)), 1));
	case TWO_DEADLINES:
		return -rules_value(m, now - m->called + remaining(m));
	case GROUPS:
		return group_of(m)->used;
	default:
		return deadline(m) - remaining(m);
	}
}

/* Raises those who are away to the level of the neediest that is runnable. */
static void forfeit_credit(struct list_head *members)
{
	s64 least[ARRAY_SIZE(groups)], least_group = S64_MAX;
	struct member *m;
	int i;

	for (i = 0; i < ARRAY_SIZE(groups); i++)
		least[i] = S64_MAX;
	list_for_each_entry(m, members, node) {
		if (!task_is_running(m->task))
			continue;
		i = group_of(m) - groups;
		least[i] = min(least[i], m->used);
		least_group = min(least_group, groups[i].used);
	}
	if (least_group == S64_MAX)
		return;
	groups_floor = least_group;
	for (i = 0; i < ARRAY_SIZE(groups); i++)
		if (least[i] != S64_MAX)
			groups[i].floor = least[i];
	list_for_each_entry(m, members, node) {
		struct group *g = group_of(m);

		m->used = max(m->used, g->floor);
		g->used = max(g->used, groups_floor);
	}
}

static int goes_after(void *unused, const struct list_head *left,
		      const struct list_head *right)
{
	const struct member *a = list_entry(left, struct member, node);
	const struct member *b = list_entry(right, struct member, node);

	if (FAULT(COMPARE_OVERFLOW))
		return a->score - b->score;
	if (POLICY != GROUPS || a->score != b->score)
		return a->score > b->score;
	if (group_of(a) != group_of(b))
		return group_of(a) > group_of(b);
	return a->used > b->used;
}

/* Sorts the best to the front. Equals keep the order that they had. */
void rules_rank(struct list_head *members, u64 now)
{
	struct member *m;

	if (POLICY == GROUPS)
		forfeit_credit(members);
	list_for_each_entry(m, members, node) {
		if (!(FAULT(STALE_SCORE) && m->scored))
			m->score = score(m, now);
		m->scored = true;
	}
	list_sort(NULL, members, goes_after);
}
