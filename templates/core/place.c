// SPDX-License-Identifier: GPL-2.0
/*
 * For a kernel that keeps no global order: a task that joins or wakes takes a
 * CPU that has no STF work, if there is one. Nothing moves a waiting task.
 */
#ifdef CONFIG_SMP

/* The adapter defines these two, beside those of port.h. */
static int stf_port_may_run_on(struct task_struct *p, int cpu);
/* Moves p, if it is queued on this CPU. Called by this CPU's stopper. */
static void stf_port_move(struct task_struct *p, int cpu);

/*
 * Two tasks that wake together must not both take the same free CPU. The claim
 * ends when a task is enqueued there, or lapses if the kernel sends it elsewhere.
 */
static int stf_claim(int cpu)
{
	struct stf_rq *s = &cpu_rq(cpu)->stf;
	unsigned long until = s->claimed;

	if (s->nr_queued || (until && time_before(jiffies, until)))
		return 0;
	return cmpxchg(&s->claimed, until, (jiffies + HZ / 10) | 1) == until;
}

static int stf_select_cpu(struct task_struct *p)
{
	int home = task_cpu(p), cpu;

	if (stf_port_may_run_on(p, home) && stf_claim(home))
		return home;
	for_each_online_cpu(cpu)
		if (stf_port_may_run_on(p, cpu) && stf_claim(cpu))
			return cpu;
	return home;
}

struct stf_move {
	struct cpu_stop_work work;
	struct completion done;
	struct task_struct *task;
	int cpu;
};

static int stf_move_stop(void *data)
{
	struct stf_move *move = data;

	stf_port_move(move->task, move->cpu);
	complete(&move->done);
	return 0;
}

/*
 * current has just joined, with preemption off; this turns it on again. Once
 * preempted the task might not run for long, so it cannot move itself: the
 * stopper, which outranks every class, moves it.
 */
static void stf_settle(void)
{
	struct stf_move move;
	int here = task_cpu(current);

	move.cpu = here;
	if (current->stf.queued && cpu_rq(here)->stf.nr_queued > 1)
		move.cpu = stf_select_cpu(current);
	if (move.cpu == here) {
		preempt_enable();
		return;
	}
	move.task = current;
	init_completion(&move.done);
	stop_one_cpu_nowait(here, stf_move_stop, &move, &move.work);
	preempt_enable();
	/* Without CONFIG_PREEMPT too, the stopper must find the task queued. */
	cond_resched();
	wait_for_completion(&move.done);
}

#else

static void stf_settle(void)
{
	preempt_enable();
}

#endif
