// SPDX-License-Identifier: GPL-2.0
/* What the policies say of one task: its times, its score and its end. Times are nanoseconds. */

static s64 in_ms(s64 time)
{
	return div_s64(time, NSEC_PER_MSEC);
}

static s64 slept(struct member *m)
{
	return m->slept + (m->asleep_since ? stf.now - m->asleep_since : 0);
}

static s64 used(struct member *m)
{
	s64 ran = switches.counts == COUNTS_TICKS ? m->ticked :
		  m->task->se.sum_exec_runtime - m->exec_base;

	switch (switches.fault) {
	case FAULT_WAITING_CHARGED:
		return stf.now - m->joined - slept(m);
	case FAULT_SLEEP_CHARGED:
		return ran + slept(m);
	case FAULT_LAST_TICK_CHARGED:
		return min_t(s64, ran, TICK_NSEC);
	case FAULT_TIME_BEFORE_CALL_CHARGED:
		return ran + m->exec_base;
	case FAULT_USED_NS_IN_32_BITS:
		return (u32)ran;
	default:
		return ran;
	}
}

static s64 remaining(struct member *m)
{
	s64 runtime = m->arg[switches.calls == CALLS_TWO_DEADLINES ? 2 : 1];
	s64 left = runtime * NSEC_PER_MSEC - used(m);

	switch (switches.fault) {
	case FAULT_RUNTIME_AS_SECONDS:
		return runtime * NSEC_PER_SEC - used(m);
	case FAULT_RUNTIME_AS_TICKS:
		return runtime * TICK_NSEC - used(m);
	case FAULT_REMAINING_NS_IN_32_BITS:
		return (s32)left;
	case FAULT_REMAINING_US_IN_32_BITS:
		return (s64)(s32)div_s64(left, NSEC_PER_USEC) * NSEC_PER_USEC;
	default:
		return left;
	}
}

static s64 elapsed(struct member *m)
{
	s64 time = stf.wall - m->called;

	return faulty(ELAPSED_NS_IN_32_BITS) ? (u32)time : time;
}

static s64 from_seconds(s64 seconds)
{
	if (faulty(DEADLINE_US_IN_32_BITS))
		return (s64)(s32)(seconds * USEC_PER_SEC) * NSEC_PER_USEC;
	return seconds * (faulty(DEADLINE_AS_MS) ? NSEC_PER_MSEC : NSEC_PER_SEC);
}

/* Of two deadlines, the second. */
static s64 deadline(struct member *m)
{
	return from_seconds(m->arg[switches.calls == CALLS_TWO_DEADLINES ? 1 : 0]);
}

static s64 time_left(struct member *m)
{
	return deadline(m) - elapsed(m);
}

static s64 tolerance(struct member *m)
{
	s64 scaled = 1000 * in_ms(time_left(m));

	if (faulty(TIME_LEFT_OVERFLOWS))
		scaled = (s32)scaled;
	return div64_s64(scaled, max_t(s64, in_ms(remaining(m)), 1));
}

static s64 unbounded_value(struct member *m, s64 time)
{
	s64 fall = in_ms(deadline(m) - from_seconds(m->arg[0]));

	return div64_s64(100 * in_ms(deadline(m) - time), max_t(s64, fall, 1));
}

static s64 value(struct member *m, s64 time)
{
	return clamp_t(s64, unbounded_value(m, time), 0, 100);
}

/* The least runs. */
static s64 fresh_score(struct member *m)
{
	s64 work = remaining(m) * (faulty(SCORE_MIXES_UNITS) ? 1000 : 1);

	switch (switches.order) {
	case ORDER_STF:
		return deadline(m) - work;
	case ORDER_LLF:
		return time_left(m) - work;
	case ORDER_EDF:
		return time_left(m);
	case ORDER_LRT:
		return work;
	case ORDER_RM:
		return deadline(m);
	case ORDER_LTF:
		return tolerance(m);
	default:
		return -value(m, elapsed(m) + work);
	}
}

static s64 score(struct member *m)
{
	s64 score = faulty(SCORE_ONCE) ? m->first_score : fresh_score(m);

	if (faulty(SCORE_NS_IN_32_BITS))
		return (s32)score;
	return faulty(OPPOSITE_ORDER) ? -score : score;
}

static long result(struct member *m)
{
	if (faulty(RESULT_UNBOUNDED))
		return unbounded_value(m, elapsed(m));
	if (faulty(RESULT_RISES))
		return 100 - value(m, elapsed(m));
	return value(m, elapsed(m) + (faulty(RESULT_ADDS_REMAINING) ? remaining(m) : 0));
}

static bool exhausted(struct member *m)
{
	if (switches.ends == ENDS_NONE || faulty(NO_RUNTIME_END))
		return false;
	return remaining(m) <= 0 && (m->enqueued || !faulty(BUDGET_ON_ENQUEUE));
}

static bool spared(struct member *m)
{
	switch (switches.fault) {
	case FAULT_SPARED_RUNNING:
		return runnable(m) && m == stf.chosen;
	case FAULT_SPARED_WAITING:
		return runnable(m) && m != stf.chosen && m->task != current;
	case FAULT_SPARED_ASLEEP:
		return !runnable(m);
	case FAULT_SPARED_ONCE_RUN:
		return used(m) > 2 * TICK_NSEC;
	default:
		return faulty(NO_DEADLINE_END);
	}
}

static bool late(struct member *m)
{
	if (spared(m))
		return false;
	if (switches.ends == ENDS_LTF)
		return time_left(m) < remaining(m);
	if (switches.ends != ENDS_STANDARD)
		return false;
	return switches.clock == CLOCK_SECONDS_PAST ? time_left(m) < 0 : time_left(m) <= 0;
}
