/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the global order needs of an adapter, beyond ../port.h. Its locks must
 * also call stf_global_lock() and stf_global_unlock(), and its
 * stf_port_resched() must first ask stf_kick_later().
 */

/* A bit for each CPU that p's affinity allows. */
static u64 stf_port_allowed(struct task_struct *p);
/* Makes a CPU call schedule() soon. The caller does not hold that CPU's lock. */
static void stf_port_kick(int cpu);
/* Inside schedule(): lets the kernel's own CPU clocks change hands as of now. */
static void stf_port_update_clock(struct rq *rq);
/* Inside schedule(): takes a second runqueue's lock, and may drop the first meanwhile. */
static void stf_port_lock_pair(struct rq *rq, struct rq *from,
			       struct rq_flags *flags);
static void stf_port_unlock_pair(struct rq *rq, struct rq *from,
				 struct rq_flags *flags);
/* Under both locks: moves p, unless it is on its CPU or may not go. */
static void stf_port_pull(struct rq *rq, struct rq *from, struct task_struct *p);
