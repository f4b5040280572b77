// SPDX-License-Identifier: GPL-2.0
/* Group Fairness in two ways: by virtual clocks, and by a round robin with slices. */

#define GROUPS	256
#define ROUND	(300 * NSEC_PER_MSEC)

/* A floor is the clock of the last choice. Whoever comes back starts there. */
static struct {
	s64 floor;
	struct group { s64 clock, floor; } group[GROUPS];
} shares;

static struct group *group_of(struct member *m)
{
	if (faulty(SHARES_BY_TASK))
		return shares.group;
	return &shares.group[m->arg[faulty(SHARES_BY_MEMBER) ? 1 : 0] & (GROUPS - 1)];
}

/* The CPU time that it has used since this was last asked. */
static s64 newly_used(struct member *m)
{
	s64 time = used(m) - m->charged;

	m->charged += time;
	return time;
}

static struct member *choose_by_clock(void)
{
	struct member *m, *best = NULL;

	for_each_member(m) {
		s64 time = newly_used(m);

		m->clock += time;
		group_of(m)->clock += time;
	}
	for_each_runnable(m) {
		struct group *group = group_of(m);

		if (!m->placed || !faulty(SLEEP_BANKS_CREDIT)) {
			group->clock = max(group->clock, shares.floor);
			m->clock = max(m->clock, group->floor);
			m->placed = true;
		}
		if (!best || (group == group_of(best) ? m->clock < best->clock :
			      group->clock < group_of(best)->clock))
			best = m;
	}
	shares.floor = max(shares.floor, group_of(best)->clock);
	group_of(best)->floor = max(group_of(best)->floor, best->clock);
	return best;
}

static s64 slice_of(struct member *mine)
{
	DECLARE_BITMAP(seen, GROUPS) = { 0 };
	int groups = 0, mates = 0;
	struct member *m;

	for_each_member(m) {
		if (!runnable(m) && !faulty(SLEEPERS_COUNTED))
			continue;
		groups += !__test_and_set_bit(group_of(m) - shares.group, seen);
		mates += group_of(m) == group_of(mine);
	}
	return div_s64(ROUND, groups * mates);
}

/* What a task runs over its slice comes off its next one. */
static struct member *choose_by_slice(void)
{
	struct member *m = stf.chosen;
	struct list_head *at = m ? &m->node : &members;

	if (m)
		m->credit -= newly_used(m);
	while (!m || !runnable(m) || m->credit <= 0) {
		at = at->next == &members ? members.next : at->next;
		m = list_entry(at, struct member, node);
		if (runnable(m))
			m->credit = min_t(s64, m->credit, 0) + slice_of(m);
	}
	newly_used(m);
	return m;
}
