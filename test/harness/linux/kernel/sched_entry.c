// SPDX-License-Identifier: GPL-2.0
/* The ways into the scheduler, and out of a switch. */

/* The first thing that a task does when it gets a CPU. */
static void sim_finish_switch(void)
{
	struct task_struct *prev = sim_cpu->previous;
	int dead = prev->state == TASK_DEAD;

	raw_spin_unlock(&this_rq()->lock);
	if (dead)
		put_task_struct(prev);
}

static void sim_schedule(int preempted)
{
	do {
		sim_may_sleep("schedule()");
		preempt_disable();
		local_irq_disable();
		raw_spin_lock(&this_rq()->lock);
		if (sim_reschedule(this_rq(), preempted))
			sim_finish_switch();
		else
			raw_spin_unlock(&this_rq()->lock);
		local_irq_enable();
		sim_cpu->preempt_off--;
	} while (current->sim.need_resched);
}

void schedule(void)
{
	sim_schedule(0);
}

/* A preempted task stays queued, whatever its state. */
void preempt_schedule(void)
{
	sim_schedule(1);
}

void schedule_tail(void)
{
	sim_finish_switch();
	local_irq_enable();
	preempt_enable();
}

void scheduler_tick(void)
{
	struct rq *rq = this_rq();

	raw_spin_lock(&rq->lock);
	update_rq_clock(rq);
	rq->curr->sched_class->task_tick(rq, rq->curr, 0);
	raw_spin_unlock(&rq->lock);
}
