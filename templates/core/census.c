// SPDX-License-Identifier: GPL-2.0
/*
 * What is counted over all CPUs. The log's lock guards it, so that ties follow
 * the order that the log shows, and the log ends with the last task.
 */

static struct {
	unsigned int members;	/* the live tasks */
	unsigned int tickets;	/* of two equals, the lower number goes first */
} stf_census;

/* Tells that t has joined or ended, which changes the members by so many. */
static void stf_count(struct rq *rq, int event, struct stf_task *t, int change)
{
	raw_spin_lock(&stf_log_lock);
	stf_census.members += change;
	if (event == STF_EVENT_JOINS)
		t->call = stf_census.tickets++;
	if (stf_log_level != STF_LOG_OFF)
		stf_log_event(rq, event, t, NULL);
	if (!stf_census.members)
		stf_log_close(rq);
	raw_spin_unlock(&stf_log_lock);
}

/* Among equals that take turns, t goes behind all that wait now. */
static inline void stf_take_ticket(struct stf_task *t)
{
	if (!STF_POLICY_TURNS)
		return;
	raw_spin_lock(&stf_log_lock);
	t->call = stf_census.tickets++;
	raw_spin_unlock(&stf_log_lock);
}
