// SPDX-License-Identifier: GPL-2.0
/* The global order's state, and how one CPU gets another to look at it. */

#if NR_CPUS > 64
#error "Shortest Task First supports 64 CPUs at most: lower CONFIG_NR_CPUS"
#endif

struct stf_cpu {
	struct list_head live;		/* the live tasks that are enqueued here */
	struct stf_task *told;		/* who, the log last said, runs or waits here */
	struct rq *rescue;		/* a taken CPU, whose dying task is to come here */
	u64 urgent_since;		/* real-time or dying tasks have had it; or 0 */
	unsigned char told_turn;
	unsigned char stale;		/* its last pick may be out of date */
};

static DEFINE_PER_CPU(struct stf_cpu, stf_cpus);
static DEFINE_RAW_SPINLOCK(stf_all_lock);

/* A set of CPUs has a bit for each. */
static struct {
	struct stf_rq order;		/* only its tree, .now and .news */
	u64 usable;			/* active, and not taken by urgent work */
	u64 seated;			/* those that have a chosen task */
	u64 kicks;			/* to be sent once the lock is free */
	struct rq *held;		/* whose lock the holder has too */
	unsigned int choices;
} stf_all;

#define stf_for_each_cpu(cpu, set) \
	for (cpu = 0; cpu < nr_cpu_ids; cpu++) \
		if (!((set) & stf_bit(cpu))) {} else

/* A machine with one CPU runs the same code as a kernel that is built for one. */
static inline int stf_is_global(void)
{
	return nr_cpu_ids > 1;
}

static inline u64 stf_bit(int cpu)
{
	return (u64)1 << cpu;
}

static inline u64 stf_every_cpu(void)
{
	return ~(u64)0 >> (64 - nr_cpu_ids);
}

static inline struct stf_cpu *stf_cpu_of(struct rq *rq)
{
	return per_cpu_ptr(&stf_cpus, cpu_of(rq));
}

static inline struct stf_global_task *stf_global_of(struct stf_task *t)
{
	return &stf_task_of(t)->stf_global;
}

static inline struct stf_task *stf_chosen_on(int cpu)
{
	return cpu_rq(cpu)->stf.chosen;
}

/* Interrupts are off, and rq is locked. */
static inline void stf_lock_all(struct rq *rq)
{
	raw_spin_lock(&stf_all_lock);
	stf_all.held = rq;
}

static void stf_unlock_all(void)
{
	u64 kicks = stf_all.kicks;
	int cpu;

	stf_all.kicks = 0;
	raw_spin_unlock(&stf_all_lock);
	if (!kicks)
		return;
	stf_for_each_cpu(cpu, kicks)
		stf_port_kick(cpu);
}

/* rq must pick again. Returns 0 if its lock is held, so that it can be told now. */
static int stf_kick_later(struct rq *rq)
{
	if (!stf_is_global())
		return 0;
	stf_cpu_of(rq)->stale = 1;
	if (rq == stf_all.held)
		return 0;
	stf_all.kicks |= stf_bit(cpu_of(rq));
	return 1;
}

/* How long a task that is chosen for rq must wait before it runs. */
static u64 stf_delay(struct rq *rq)
{
	if (stf_cpu_of(rq)->urgent_since)
		return ~(u64)0;
	return stf_reserve_due(rq) ? stf_reserve() - rq->stf.reserve_used : 0;
}
