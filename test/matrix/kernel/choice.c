// SPDX-License-Identifier: GPL-2.0
/* Whose turn it is, and which of the policy's tasks runs. */

static bool in_cfs_time(void)
{
	switch (switches.cfs) {
	case CFS_5_PERCENT:
		return jiffies % HZ < HZ / 20;
	case CFS_100MS:
		return jiffies / (HZ / 10) % 2;
	case CFS_250MS:
		return jiffies / (HZ / 4) % 2;
	default:
		return false;
	}
}

/* Each call counts as one choice. */
static bool cfs_has_turn(void)
{
	stf.choices++;
	if (faulty(ORDINARY_FIRST))
		return true;
	if (switches.cfs == CFS_3_IN_10)
		return stf.choices % 10 < 3;
	if (switches.cfs == CFS_1_IN_2)
		return stf.choices % 2;
	return in_cfs_time();
}

/* In ticks, or 0 if every schedule() decides. */
static unsigned int decision_period(void)
{
	if (switches.decides == DECIDES_100MS)
		return HZ / 10;
	return switches.decides == DECIDES_250MS ? HZ / 4 : 0;
}

static bool decision_due(void)
{
	return !decision_period() || jiffies / decision_period() != stf.period;
}

static bool wins_tie(struct member *m, struct member *best)
{
	switch (switches.tie) {
	case TIE_LAST:
		return true;
	case TIE_STAYS:
		return m == stf.chosen;
	case TIE_TURNS:
		return m->chosen_at < best->chosen_at;
	default:
		return false;
	}
}

static struct member *choose_afresh(void)
{
	struct member *m, *best = NULL;

	if (faulty(FIRST_CANDIDATE) || faulty(LAST_CANDIDATE)) {
		for_each_runnable(m)
			if (!best || faulty(LAST_CANDIDATE))
				best = m;
		return best;
	}
	if (switches.order == ORDER_CLOCKS)
		return choose_by_clock();
	if (switches.order == ORDER_SLICES)
		return choose_by_slice();
	for_each_runnable(m)
		if (!best || score(m) < score(best) ||
		    (score(m) == score(best) && wins_tie(m, best)))
			best = m;
	return best;
}

static bool any_runnable(void)
{
	struct member *m;

	for_each_runnable(m)
		return true;
	return false;
}

/* Some task must be runnable. */
static struct task_struct *choose(void)
{
	struct member *m;

	/* A killed task needs the CPU to die. */
	for_each_runnable(m)
		if (m->killed)
			return m->task;
	if (!stf.chosen || !runnable(stf.chosen) || (stf.undecided && !faulty(NO_PREEMPTION))) {
		stf.chosen = choose_afresh();
		stf.chosen->chosen_at = stf.now;
		stf.undecided = false;
	}
	return stf.chosen->task;
}
