// SPDX-License-Identifier: GPL-2.0
/* The designs in which tasks stay in CFS, and schedule() overrules its choice. */

/* While this runs, fair.c leaves its vruntime alone. */
struct sched_entity *stf_uncharged;

static struct task_struct *first_ordinary(void)
{
	struct task_struct *g, *p, *first = NULL;

	for_each_process_thread(g, p) {
		if (!task_on_rq_queued(p) || p->sched_class != &fair_sched_class || member_of(p))
			continue;
		if (!first || (s64)(p->se.vruntime - first->se.vruntime) < 0)
			first = p;
	}
	return first;
}

static struct task_struct *stf_overrule(struct rq *rq, struct task_struct *next)
{
	struct task_struct *p = NULL;

	stf_uncharged = NULL;
	if (!walks() || next->sched_class != &fair_sched_class || !any_runnable())
		return next;
	if (faulty(PICK_IGNORED))
		return next;

	if (cfs_has_turn()) {
		if (switches.design != DESIGN_WALK || !member_of(next))
			return next;
		p = first_ordinary();
	}
	if (!p)
		p = choose();
	if (p != next && !faulty(PICK_CORRUPTS_CFS)) {
		/* Hand CFS its choice back, and take ours out of its tree. */
		next->sched_class->put_prev_task(rq, next);
		set_next_task(rq, p);
	}
	if (switches.design == DESIGN_WALK_UNCHARGED)
		stf_uncharged = &p->se;
	return p;
}
