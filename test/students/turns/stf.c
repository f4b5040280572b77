// SPDX-License-Identifier: GPL-2.0
/*
 * Shortest Task First in turns with CFS. The class ranks below CFS, but it is
 * asked first during its own turn. A policy with nothing to run leaves its
 * turn to the other. Times are microseconds. Included by core.c.
 */

#define STF_TURN	msecs_to_jiffies(60)
#define CFS_TURN	msecs_to_jiffies(20)
#define WATCH_PERIOD	msecs_to_jiffies(10)

/* Every task that has parameters, asleep or not. Guarded by the rq lock. */
static LIST_HEAD(stf_tasks);
static unsigned long turn_ticks;
static pid_t announced;

static bool stf_has_turn(void)
{
	return turn_ticks < STF_TURN;
}

static s64 time_remaining(struct task_struct *p)
{
	u64 ran = div_u64(p->se.sum_exec_runtime - p->stf_exec_base, NSEC_PER_USEC);

	return (s64)p->estimated_runtime * USEC_PER_MSEC - (s64)ran;
}

static s64 margin(struct task_struct *p)
{
	if (p->stf_state)	/* it was killed, and only has to exit */
		return S64_MIN;
	return (s64)p->deadline * USEC_PER_SEC - time_remaining(p);
}

static struct task_struct *find_shortest(void)
{
	struct task_struct *p, *winner = NULL;

	list_for_each_entry(p, &stf_tasks, stf_node) {
		if (!task_on_rq_queued(p) || p->sched_class != &stf_sched_class)
			continue;
		if (!winner || margin(p) < margin(winner))
			winner = p;
	}
	return winner;
}

/* Marks one task that has to die, and returns it with a reference. */
static struct task_struct *next_victim(void)
{
	struct task_struct *p, *victim = NULL;
	struct rq *rq = this_rq();
	struct rq_flags rf;

	rq_lock_irqsave(rq, &rf);
	list_for_each_entry(p, &stf_tasks, stf_node) {
		if (p->stf_state || (p->flags & PF_EXITING))
			continue;
		if (time_remaining(p) <= 0 || ktime_get_ns() > p->stf_due) {
			p->stf_state = 1;
			victim = get_task_struct(p);
			resched_curr(rq);
			break;
		}
	}
	rq_unlock_irqrestore(rq, &rf);
	return victim;
}

static void watchdog_fn(struct timer_list *timer)
{
	struct task_struct *p;

	while ((p = next_victim())) {
		pr_info("HY345 kill <%d> %s\n", p->pid,
			time_remaining(p) <= 0 ? "R <= 0" : "too late");
		send_sig(SIGKILL, p, 1);
		put_task_struct(p);
	}
	if (!list_empty(&stf_tasks))
		mod_timer(timer, jiffies + WATCH_PERIOD);
}

static DEFINE_TIMER(stf_watchdog, watchdog_fn);

static void update_curr_stf(struct rq *rq)
{
	struct task_struct *curr = rq->curr;
	s64 delta = rq_clock_task(rq) - curr->se.exec_start;

	if (curr->sched_class == &stf_sched_class && delta > 0)
		update_current_exec_runtime(curr, rq_clock_task(rq), delta);
}

static void enqueue_task_stf(struct rq *rq, struct task_struct *p, int flags)
{
	add_nr_running(rq, 1);
	/* The core never lets a lower class preempt CFS, so we ask here. */
	resched_curr(rq);
}

static void dequeue_task_stf(struct rq *rq, struct task_struct *p, int flags)
{
	sub_nr_running(rq, 1);
}

static void set_next_task_stf(struct rq *rq, struct task_struct *p, bool first)
{
	p->se.exec_start = rq_clock_task(rq);
}

static struct task_struct *pick_next_task_stf(struct rq *rq)
{
	struct task_struct *p = find_shortest();

	if (!p)
		return NULL;
	if (announced != p->pid)
		printk_deferred(KERN_INFO "HY345 run <%d>\n", p->pid);
	announced = p->pid;
	set_next_task_stf(rq, p, true);
	return p;
}

/* Runs before the classes are asked in their usual order. */
static struct task_struct *stf_take_turn(struct rq *rq)
{
	if (!stf_has_turn() || sched_dl_runnable(rq) || sched_rt_runnable(rq))
		return NULL;
	return pick_next_task_stf(rq);
}

static void stf_count_turn(struct rq *rq)
{
	if (!find_shortest()) {
		turn_ticks = 0;
		return;
	}
	turn_ticks = (turn_ticks + 1) % (STF_TURN + CFS_TURN);
	resched_curr(rq);
}

static void put_prev_task_stf(struct rq *rq, struct task_struct *p)
{
	update_curr_stf(rq);
}

static void task_tick_stf(struct rq *rq, struct task_struct *p, int queued)
{
	update_curr_stf(rq);
}

static void nothing_stf(struct rq *rq, struct task_struct *p, int unused)
{
}

static void switched_to_stf(struct rq *rq, struct task_struct *p)
{
}

DEFINE_SCHED_CLASS(stf) = {
	.enqueue_task		= enqueue_task_stf,
	.dequeue_task		= dequeue_task_stf,
	.yield_task		= update_curr_stf,
	.check_preempt_curr	= nothing_stf,
	.pick_next_task		= pick_next_task_stf,
	.put_prev_task		= put_prev_task_stf,
	.set_next_task		= set_next_task_stf,
	.task_tick		= task_tick_stf,
	.switched_to		= switched_to_stf,
	.prio_changed		= nothing_stf,
	.update_curr		= update_curr_stf,
};

static void stf_forget(struct task_struct *p)
{
	struct rq *rq = this_rq();
	struct rq_flags rf;

	rq_lock_irqsave(rq, &rf);
	list_del_init(&p->stf_node);
	rq_unlock_irqrestore(rq, &rf);
}

void stf_register(int deadline, int runtime)
{
	struct task_struct *p = current;
	const struct sched_class *from;
	struct rq_flags rf;
	struct rq *rq = task_rq_lock(p, &rf);

	update_rq_clock(rq);
	from = p->sched_class;
	dequeue_task(rq, p, DEQUEUE_SAVE | DEQUEUE_MOVE | DEQUEUE_NOCLOCK);
	put_prev_task(rq, p);

	p->deadline = deadline;
	p->estimated_runtime = runtime;
	p->stf_exec_base = p->se.sum_exec_runtime;
	p->stf_due = ktime_get_ns() + (u64)deadline * NSEC_PER_SEC;
	list_del_init(&p->stf_node);
	if (runtime > 0)
		list_add_tail(&p->stf_node, &stf_tasks);
	__setscheduler_prio(p, p->prio);

	enqueue_task(rq, p, ENQUEUE_RESTORE | ENQUEUE_MOVE | ENQUEUE_NOCLOCK);
	set_next_task(rq, p);
	check_class_changed(rq, p, from, p->prio);
	task_rq_unlock(rq, p, &rf);

	timer_reduce(&stf_watchdog, jiffies + WATCH_PERIOD);
}
