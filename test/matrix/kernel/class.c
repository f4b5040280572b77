// SPDX-License-Identifier: GPL-2.0
/* The designs with a scheduling class. It is linked in at two ranks, of which a kernel uses one. */

static unsigned int stf_nr_running;

static void update_curr_stf(struct rq *rq)
{
	u64 now = rq_clock_task(rq);
	s64 delta = now - rq->curr->se.exec_start;

	if (rq->curr->sched_class == home_class() && delta > 0)
		update_current_exec_runtime(rq->curr, now, delta);
}

static void enqueue_task_stf(struct rq *rq, struct task_struct *p, int flags)
{
	list_move_tail(&member_of(p)->node, &members);
	stf_nr_running++;
	add_nr_running(rq, 1);
}

static void dequeue_task_stf(struct rq *rq, struct task_struct *p, int flags)
{
	update_curr_stf(rq);
	stf_nr_running--;
	sub_nr_running(rq, 1);
}

static void set_next_task_stf(struct rq *rq, struct task_struct *p, bool first)
{
	p->se.exec_start = rq_clock_task(rq);
}

static struct task_struct *pick_at_rank(struct rq *rq, const struct sched_class *rank)
{
	struct task_struct *p;

	if (rank != home_class() || !stf_nr_running)
		return NULL;
	if (cfs_has_turn() && rq->nr_running > stf_nr_running)
		return NULL;
	p = choose();
	set_next_task_stf(rq, p, true);
	return p;
}

static struct task_struct *pick_next_task_stf_high(struct rq *rq)
{
	return pick_at_rank(rq, &stf_high_sched_class);
}

static struct task_struct *pick_next_task_stf_low(struct rq *rq)
{
	return pick_at_rank(rq, &stf_low_sched_class);
}

static void put_prev_task_stf(struct rq *rq, struct task_struct *p)
{
	update_curr_stf(rq);
}

static void task_tick_stf(struct rq *rq, struct task_struct *p, int queued)
{
	update_curr_stf(rq);
}

static void switched_to_stf(struct rq *rq, struct task_struct *p)
{
	resched_curr(rq);
}

/* stf_woken() preempts, and priorities mean nothing here. */
static void nothing_stf(struct rq *rq, struct task_struct *p, int unused)
{
}

#define DEFINE_RANK(name) DEFINE_SCHED_CLASS(name) = {		\
	.enqueue_task		= enqueue_task_stf,		\
	.dequeue_task		= dequeue_task_stf,		\
	.yield_task		= update_curr_stf,		\
	.check_preempt_curr	= nothing_stf,			\
	.pick_next_task		= pick_next_task_##name,	\
	.put_prev_task		= put_prev_task_stf,		\
	.set_next_task		= set_next_task_stf,		\
	.task_tick		= task_tick_stf,		\
	.switched_to		= switched_to_stf,		\
	.prio_changed		= nothing_stf,			\
	.update_curr		= update_curr_stf,		\
}

DEFINE_RANK(stf_high);
DEFINE_RANK(stf_low);

/* The policy that sched_setscheduler takes, or 0 if the setter is enough. */
static int entry_policy(void)
{
	if (switches.design == DESIGN_POLICY_4)
		return 4;
	return switches.design == DESIGN_POLICY_8 ? 8 : 0;
}

static bool stf_may_enter(struct task_struct *p, int policy)
{
	return entry_policy() && policy == entry_policy() && member_of(p);
}

static void stf_set_class(struct task_struct *p)
{
	if (walks() || !member_of(p) || (entry_policy() && p->policy != entry_policy()))
		return;
	if (sched_class_above(home_class(), p->sched_class))
		p->sched_class = home_class();
}

static void enter_class(struct rq *rq, struct task_struct *p)
{
	const struct sched_class *old = p->sched_class;

	dequeue_task(rq, p, DEQUEUE_SAVE | DEQUEUE_MOVE | DEQUEUE_NOCLOCK);
	put_prev_task(rq, p);
	stf_set_class(p);
	enqueue_task(rq, p, ENQUEUE_RESTORE | ENQUEUE_MOVE | ENQUEUE_NOCLOCK);
	set_next_task(rq, p);
	check_class_changed(rq, p, old, p->prio);
}
