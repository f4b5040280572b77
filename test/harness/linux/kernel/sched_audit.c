// SPDX-License-Identifier: GPL-2.0
/*
 * What must hold each time a runqueue is unlocked. The verifier checks times on
 * one CPU only; this checks them on any number, against the machine's own clocks.
 */

u64 sim_lateness = MS;

enum sim_turn { SIM_OTHER, SIM_ORDINARY, SIM_ORDINARY_AHEAD, SIM_STF_AHEAD };

static struct sim_share {
	enum sim_turn turn;
	u64 since, period_end;
	u64 ordinary;		/* what ordinary tasks had in this period */
	u64 ahead;		/* the part of that for which an STF task waited */
	u64 denied;		/* waited at a stretch, with reserve left */
} sim_shares[NR_CPUS];

int sim_in_stf_class(struct task_struct *p)
{
	return p->sched_class == &stf_sched_class;
}

static void sim_audit_task(struct task_struct *p)
{
	struct stf_task *t = &p->stf;
	u64 ran = sim_ran(p);

	if ((p->policy == SCHED_STF) != (t->state != STF_OUTSIDE))
		sim_fail("%s's policy and membership disagree", p->comm);
	if (sim_in_stf_class(p) != (p->policy == SCHED_STF && !rt_prio(p->prio)))
		sim_fail("%s is in the wrong class", p->comm);
	if (t->state != STF_LIVE)
		return;
	if (p->sim.called != t->called) {
		p->sim.called = t->called;
		p->sim.ran_at_call = ran;
	}
	if (!STF_POLICY_WATCHED && sim_now > t->called + sim_lateness &&
	    stf_verdict(t, sim_now - sim_lateness) != STF_VERDICT_ALIVE)
		sim_fail("%s has outlived its deadline", p->comm);
	if (STF_POLICY_BUDGETED && ran - p->sim.ran_at_call >
	    stf_policy_most_used(t->params.arg) * MS + sim_lateness)
		sim_fail("%s has overrun its runtime", p->comm);
}

static unsigned int sim_count_held(struct rq *rq)
{
	unsigned int count = rq->stf.chosen != NULL;
	struct rb_node *node;
	struct stf_task *t;

	for (node = rb_first(&rq->stf.waiting); node; node = rb_next(node)) {
		t = stf_of_node(node);
		if (!STF_RANKS_ANEW && t->score != stf_score(&rq->stf, t))
			sim_fail("%s waits with a stale S", stf_task_of(t)->comm);
		count++;
	}
	list_for_each_entry(t, &rq->stf.dying, link)
		count++;
	return count;
}

static void sim_audit_reserve(struct rq *rq, unsigned int queued)
{
	struct sim_share *share = &sim_shares[cpu_of(rq)];
	u64 reserve = stf_reserve_ms * MS;
	struct task_struct *p = rq->curr;

	while (sim_now >= share->period_end) {
		share->since = max_t(u64, share->since, share->period_end);
		share->period_end += STF_PERIOD_MS * MS;
		share->ordinary = share->ahead = 0;
	}
	if (share->turn == SIM_ORDINARY || share->turn == SIM_ORDINARY_AHEAD)
		share->ordinary += sim_now - share->since;
	if (share->turn == SIM_ORDINARY_AHEAD)
		share->ahead += sim_now - share->since;
	if (share->turn == SIM_STF_AHEAD && share->ordinary + sim_lateness < reserve)
		share->denied += sim_now - share->since;
	else
		share->denied = 0;
	if (share->ahead > reserve + sim_lateness)
		sim_fail("ordinary tasks have run beyond their reserve");
	if (share->denied > 2 * sim_lateness)
		sim_fail("an ordinary task waits while reserve is left");

	share->since = sim_now;
	if (p->sched_class == &fair_sched_class)
		share->turn = queued && !p->sim.need_resched ?
			      SIM_ORDINARY_AHEAD : SIM_ORDINARY;
	else if (rq->cfs.nr_running && sim_in_stf_class(p) &&
		 p->stf.state == STF_LIVE)
		share->turn = SIM_STF_AHEAD;
	else
		share->turn = SIM_OTHER;
}

static void sim_audit(raw_spinlock_t *lock)
{
	struct rq *rq = container_of(lock, struct rq, lock);
	unsigned int running = 0, queued = 0;
	struct task_struct *p;

	list_for_each_entry(p, &sim_tasks, sim.link) {
		if (task_rq(p) != rq)
			continue;
		sim_audit_task(p);
		running += p->se.on_rq;
		queued += p->se.on_rq && sim_in_stf_class(p);
	}
	expect(rq->nr_running == running);
	expect(rq->stf.nr_queued == queued);
	expect(sim_count_held(rq) == queued);
	if (rq->curr == rq->idle && running && !rq->idle->sim.need_resched)
		sim_fail("a CPU idles beside a runnable task");
	sim_audit_reserve(rq, queued);
}
