// SPDX-License-Identifier: GPL-2.0
/* Equal shares on several CPUs: a group has one clock, wherever its tasks run. */

#if STF_POLICY_SHARES

/* t is chosen. */
static void stf_charge_group(struct stf_task *t)
{
	s64 before = t->group_ms;
	int cpu;

	stf_share_charge(&stf_all.order, t);
	stf_for_each_cpu(cpu, stf_all.seated) {
		struct stf_task *other = stf_chosen_on(cpu);

		if (other != t && stf_same_group(other, t))
			other->group_ms += t->group_ms - before;
	}
}

/*
 * A group with too few tasks for its share of the CPUs falls behind for good,
 * and must not bank that. Between two choices no clock gains half this much.
 */
static void stf_catch_up(struct stf_rq *order)
{
	s64 most_lag = 2 * (s64)nr_cpu_ids * stf_quantum_ms, least = 0;
	struct rb_node *node;

	stf_for_each_waiting(node, order)
		least = max_t(s64, least, stf_of_node(node)->group_ms - most_lag);
	stf_for_each_waiting(node, order)
		stf_of_node(node)->group_ms =
			max_t(s64, stf_of_node(node)->group_ms, least);
}

/* Before a choice. The chosen tasks are put among the waiting meanwhile. */
static void stf_share_all(void)
{
	struct stf_rq *order = &stf_all.order;
	int cpu;

	stf_for_each_cpu(cpu, stf_all.seated)
		stf_charge_group(stf_chosen_on(cpu));
	stf_for_each_cpu(cpu, stf_all.seated)
		stf_wait(order, stf_chosen_on(cpu));
	stf_share_out(order);
	stf_catch_up(order);
	stf_for_each_cpu(cpu, stf_all.seated)
		stf_stop_waiting(order, stf_chosen_on(cpu));
}

#else

static inline void stf_charge_group(struct stf_task *t) { }
static inline void stf_share_all(void) { }

#endif
