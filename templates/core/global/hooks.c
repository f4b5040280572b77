// SPDX-License-Identifier: GPL-2.0
/* The other hooks. Each runs under a runqueue's lock, and ends with the choice. */

static void stf_global_lock(struct rq *rq)
{
	if (stf_is_global())
		stf_lock_all(rq);
}

/* p is the task that the holder came for, if any. */
static void stf_global_unlock(struct rq *rq, struct task_struct *p)
{
	if (!stf_is_global())
		return;
	stf_all.order.now = max_t(u64, stf_all.order.now, rq->stf.now);
	if (rq->stf.on_cpu)
		stf_follow(rq, rq->stf.on_cpu);
	if (p)
		stf_follow(rq, &p->stf);
	if (stf_all.order.news)
		stf_choose_all();
	stf_unlock_all();
}

static void stf_global_enqueue(struct rq *rq, struct task_struct *p)
{
	struct stf_global_task *g = &p->stf_global;
	struct stf_task *t = &p->stf;

	if (!stf_is_global()) {
		stf_enqueue(rq, p);
		return;
	}
	stf_lock_all(rq);
	stf_bring_to(rq, stf_clock());
	t->rq = rq;
	g->on_rq = 1;
	rq->stf.nr_queued++;
	rq->stf.active = 1;
	if (unlikely(t->state != STF_LIVE)) {
		list_add_tail(&t->link, &rq->stf.dying);
		stf_port_resched(rq);
	} else {
		list_add_tail(&t->link, &stf_cpu_of(rq)->live);
		if (!g->ordered) {
			stf_take_ticket(t);
			stf_enter(t);
			stf_tell(rq, STF_EVENT_WAKES, t, NULL);
		}
		stf_note_affinity(rq, t);
		/* Its CPU may have come for it while it was dequeued. */
		if (g->seat && g->seat != rq)
			stf_port_resched(g->seat);
		/* It may just have become free to leave a CPU that is being unplugged. */
		if (p == rq->curr && !cpu_active(cpu_of(rq)))
			stf_port_resched(rq);
	}
	stf_global_unlock(rq, NULL);
}

/* Unless it sleeps, the task keeps its place in the order. */
static void stf_global_dequeue(struct rq *rq, struct task_struct *p, int sleeps)
{
	struct stf_task *t = &p->stf;

	if (!stf_is_global()) {
		stf_dequeue(rq, p, sleeps);
		return;
	}
	stf_lock_all(rq);
	list_del(&t->link);
	p->stf_global.on_rq = 0;
	rq->stf.nr_queued--;
	if (sleeps) {
		stf_bring_to(rq, stf_clock());
		rq->stf.on_cpu = NULL;
		if (t->state == STF_LIVE) {
			stf_withdraw(t);
			stf_tell(rq, STF_EVENT_SLEEPS, t, NULL);
		}
	}
	stf_global_unlock(rq, NULL);
}

/* With several CPUs, the choice was made when the task was enqueued. */
static void stf_global_check_preempt(struct rq *rq)
{
	if (!stf_is_global())
		stf_check_preempt(rq);
}

/* Only a guess, without the lock. A right one spares the pull. */
static int stf_global_select_cpu(struct task_struct *p)
{
	u64 free = stf_port_allowed(p) & stf_all.usable & ~stf_all.seated;
	int cpu;

	if (free & stf_bit(task_cpu(p)))
		return task_cpu(p);
	stf_for_each_cpu(cpu, free)
		return cpu;
	return task_cpu(p);
}

/* While no task is in the policy, the CPUs do not call these hooks at all. */
static void stf_open(struct rq *rq)
{
	int cpu;

	for (cpu = 0; cpu < nr_cpu_ids; cpu++)
		cpu_rq(cpu)->stf.active = 1;
	/* A CPU that is coming up either shows below, or sees .active. */
	smp_mb();
	stf_all.usable = 0;
	for (cpu = 0; cpu < nr_cpu_ids; cpu++)
		if (cpu_active(cpu))
			stf_all.usable |= stf_bit(cpu);
	stf_tell_cpus(rq, STF_GLOBAL_USABLE, NULL, stf_all.usable);
}

static void stf_global_join(struct rq *rq, struct stf_task *t)
{
	stf_bring_to(rq, stf_clock());
	if (stf_global_of(t)->ordered) {
		if (STF_POLICY_SHARES)
			stf_leave(rq, t);
		stf_withdraw(t);
	}
	stf_policy_set(stf_task_of(t));
	if (t->state != STF_LIVE)
		return;
	t->runnable = 0;
	stf_all.order.now = rq->stf.now;
	stf_cpu_of(rq)->urgent_since = 0;
	if (stf_census.members == 1)
		stf_open(rq);
	stf_global_of(t)->allowed = stf_every_cpu();
	stf_enter(t);
	stf_note_affinity(rq, t);
}

void stf_global_policy_set(struct task_struct *p)
{
	struct rq *rq = task_rq(p);
	int asked = p->stf.asking && p == current;

	if (p->stf.state == STF_OUTSIDE && !asked)
		return;
	stf_global_lock(rq);
	if (asked && stf_is_global())
		stf_global_join(rq, &p->stf);
	else
		stf_policy_set(p);
	stf_global_unlock(rq, p);
}

int stf_global_wants_class(struct task_struct *p, int prio)
{
	struct rq *rq = task_rq(p);
	struct stf_task *t = &p->stf;

	if (!stf_is_global() || !rt_prio(prio))
		return stf_wants_class(p, prio);
	if (p->policy != SCHED_STF && !rq->stf.active)
		return 0;
	stf_lock_all(rq);
	stf_bring_to(rq, stf_clock());
	if (p->stf_global.ordered)
		stf_withdraw(t);
	if (t->state == STF_LIVE) {
		stf_tell(rq, STF_EVENT_BOOSTED, t, NULL);
		stf_all.order.news = 1;
	}
	if (p == rq->curr)
		stf_port_resched(rq);
	stf_global_unlock(rq, NULL);
	return 0;
}

void stf_global_ordinary_woke(struct rq *rq)
{
	if (!rq->stf.nr_queued)
		return;
	stf_global_lock(rq);
	stf_ordinary_woke(rq);
	stf_global_unlock(rq, NULL);
}

void stf_global_fork(struct task_struct *p)
{
	memset(&p->stf_global, 0, sizeof(p->stf_global));
	stf_fork(p);
}

/* The runqueue does not know its CPU yet. */
void stf_global_init_rq(struct rq *rq)
{
	int cpu;

	for_each_possible_cpu(cpu)
		INIT_LIST_HEAD(&per_cpu(stf_cpus, cpu).live);
	stf_init_rq(rq);
}
