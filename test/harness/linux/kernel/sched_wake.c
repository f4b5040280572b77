// SPDX-License-Identifier: GPL-2.0
/* Waking a task, and starting a new one. */

#ifdef CONFIG_SMP
/* Trades rq's lock for that of the CPU that p is to run on. None is held between. */
static struct rq *sim_place(struct rq *rq, struct task_struct *p, int is_new)
{
	int why = is_new ? SD_BALANCE_FORK : SD_BALANCE_WAKE, cpu;

	p->state = TASK_WAKING;
	cpu = p->sched_class->select_task_rq(rq, p, why, 0);
	if (!cpu_online(cpu) || !cpumask_test_cpu(cpu, &p->cpus_allowed))
		cpu = sim_any_cpu(p);
	p->sim.cpu = cpu;
	raw_spin_unlock(&rq->lock);
	raw_spin_lock(&cpu_rq(cpu)->lock);
	return cpu_rq(cpu);
}
#else
#define sim_place(rq, p, is_new) (rq)
#endif

static int sim_wake(struct task_struct *p, unsigned int states, int is_new)
{
	unsigned long flags;
	struct rq *rq = task_rq_lock(p, &flags);
	int matches = is_new || (p->state & states);
	int wakes = matches && !p->se.on_rq;

	if (wakes && p != rq->curr)
		rq = sim_place(rq, p, is_new);
	if (wakes)
		sim_enqueue(rq, p, is_new ? 0 : ENQUEUE_WAKEUP);
	/* Also for a task that had not yet left the queue, or the CPU. */
	if (matches) {
		check_preempt_curr(rq, p, is_new ? WF_FORK : 0);
		p->state = TASK_RUNNING;
	}
	task_rq_unlock(rq, &flags);
	return wakes;
}

int wake_up_state(struct task_struct *p, unsigned int states)
{
	sim_may_wake("a wake-up");
	return sim_wake(p, states, 0);
}

int wake_up_process(struct task_struct *p)
{
	return wake_up_state(p, TASK_INTERRUPTIBLE | TASK_UNINTERRUPTIBLE);
}

void wake_up_new_task(struct task_struct *p)
{
	sim_wake(p, 0, 1);
}
