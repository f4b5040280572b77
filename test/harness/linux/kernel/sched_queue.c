// SPDX-License-Identifier: GPL-2.0
/* Runqueues, their locks and their clocks: what a class may call. */

static struct rq sim_runqueues[NR_CPUS];

#define cpu_rq(cpu)	(&sim_runqueues[cpu])
#define cpu_of(rq)	((int)((rq) - sim_runqueues))
#define this_rq()	cpu_rq(raw_smp_processor_id())
#define task_rq(p)	cpu_rq(task_cpu(p))

#define clear_tsk_need_resched(p) ((p)->sim.need_resched = 0)

/* These do nothing here. They are functions so that their arguments are checked. */
static inline void set_load_weight(struct task_struct *p)
{
}

static inline void cpuacct_charge(struct task_struct *p, u64 ns)
{
}

static inline void account_group_exec_runtime(struct task_struct *p, u64 ns)
{
}

static void check_preempt_curr(struct rq *rq, struct task_struct *p, int flags);

static struct rq *task_rq_lock(struct task_struct *p, unsigned long *flags)
{
	struct rq *rq = task_rq(p);

	raw_spin_lock_irqsave(&rq->lock, *flags);
	while (rq != task_rq(p)) {
		raw_spin_unlock(&rq->lock);
		rq = task_rq(p);
		raw_spin_lock(&rq->lock);
	}
	return rq;
}

static void task_rq_unlock(struct rq *rq, unsigned long *flags)
{
	raw_spin_unlock_irqrestore(&rq->lock, *flags);
}

/* Each runqueue's clock is hours off the timers' and off the others'. */
static void update_rq_clock(struct rq *rq)
{
	if (!rq->skip_clock_update)
		rq->clock = sim_now + (cpu_of(rq) + 1) * 7200 * SECOND;
	rq->clock_task = rq->clock;
}

static void resched_task(struct task_struct *p)
{
	expect(task_rq(p)->lock.sim_holder == raw_smp_processor_id() + 1);
	p->sim.need_resched = 1;
	if (task_rq(p) != this_rq())
		sim_kick(task_cpu(p));
}

/* The hook still sees the old on_rq, and does not count nr_running. */
static void sim_enqueue(struct rq *rq, struct task_struct *p, int flags)
{
	expect(!p->se.on_rq);
	update_rq_clock(rq);
	p->sched_class->enqueue_task(rq, p, flags);
	p->se.on_rq = 1;
	rq->nr_running++;
}

static void sim_dequeue(struct rq *rq, struct task_struct *p, int flags)
{
	expect(p->se.on_rq);
	update_rq_clock(rq);
	p->sched_class->dequeue_task(rq, p, flags);
	p->se.on_rq = 0;
	rq->nr_running--;
}
