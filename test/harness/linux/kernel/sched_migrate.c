// SPDX-License-Identifier: GPL-2.0
/* Moving queued tasks between CPUs: affinity, exec and hot-unplug. */
#ifdef CONFIG_SMP

/* A task whose CPUs are all gone may run anywhere. */
static int sim_any_cpu(struct task_struct *p)
{
	if (!(p->cpus_allowed.sim_bits & sim_active.sim_bits))
		p->cpus_allowed.sim_bits = ~0UL;
	return __builtin_ctzl(p->cpus_allowed.sim_bits & sim_active.sim_bits);
}

static int __migrate_task(struct task_struct *p, int src_cpu, int dest_cpu)
{
	struct rq *from = cpu_rq(src_cpu), *to = cpu_rq(dest_cpu);
	int moves;

	if (from == to || !cpu_active(dest_cpu))
		return 0;
	raw_spin_lock(from < to ? &from->lock : &to->lock);
	raw_spin_lock(from < to ? &to->lock : &from->lock);
	moves = task_rq(p) == from && p->se.on_rq &&
		cpumask_test_cpu(dest_cpu, &p->cpus_allowed);
	if (moves) {
		expect(p != from->curr);
		sim_dequeue(from, p, 0);
		p->sim.cpu = dest_cpu;
		sim_enqueue(to, p, 0);
		check_preempt_curr(to, p, 0);
	}
	raw_spin_unlock(&from->lock);
	raw_spin_unlock(&to->lock);
	return moves;
}

static int sim_push_away(void *task)
{
	local_irq_disable();
	__migrate_task(task, raw_smp_processor_id(), sim_any_cpu(task));
	local_irq_enable();
	return 0;
}

void sim_set_affinity(struct task_struct *p, unsigned long cpus)
{
	unsigned long flags;
	struct rq *rq = task_rq_lock(p, &flags);
	int misplaced = p->se.on_rq && !(cpus >> task_cpu(p) & 1);

	p->cpus_allowed.sim_bits = cpus;
	task_rq_unlock(rq, &flags);
	if (misplaced)
		stop_one_cpu(cpu_of(rq), sim_push_away, p);
}

/* No class here takes exec as a reason to move. */
void sched_exec(void)
{
	unsigned long flags;
	struct rq *rq = task_rq_lock(current, &flags);

	expect(current->sched_class->select_task_rq(rq, current, SD_BALANCE_EXEC,
						    0) == cpu_of(rq));
	task_rq_unlock(rq, &flags);
}

/*
 * The stopper of a dying CPU picks tasks that will never run there, and puts
 * each back, until it is alone. Linux loops for ever if a class holds one back.
 */
void sim_evacuate(void)
{
	struct rq *rq = this_rq();

	raw_spin_lock(&rq->lock);
	rq->stop = NULL;
	while (rq->nr_running > 1) {
		struct task_struct *p = sim_pick(rq);

		if (p == rq->idle)
			sim_fail("an unplugged CPU has a task that is never picked");
		p->sched_class->put_prev_task(rq, p);
		raw_spin_unlock(&rq->lock);
		__migrate_task(p, cpu_of(rq), sim_any_cpu(p));
		raw_spin_lock(&rq->lock);
	}
	rq->stop = current;
	raw_spin_unlock(&rq->lock);
}

#else

void sim_set_affinity(struct task_struct *p, unsigned long cpus)
{
}

void sched_exec(void)
{
}

#endif
