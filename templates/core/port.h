/* SPDX-License-Identifier: GPL-2.0 */
/* What the core needs of a kernel's adapter. */

/*
 * The adapter defines struct stf_port_flags before it includes the core: what
 * its kernel saves between locking and unlocking a runqueue.
 */
static struct rq *stf_port_lock_task(struct task_struct *p,
				     struct stf_port_flags *flags);
static void stf_port_unlock_task(struct rq *rq, struct task_struct *p,
				 struct stf_port_flags *flags);
static void stf_port_lock_rq(struct rq *rq, struct stf_port_flags *flags);
static void stf_port_unlock_rq(struct rq *rq, struct stf_port_flags *flags);

/* These three run under a runqueue lock, so they must wake no task. */
static void stf_port_arm(struct hrtimer *timer, u64 when);
static void stf_port_resched(struct rq *rq);
static int stf_port_ordinary_runnable(struct rq *rq);

/* Takes current through sched_setscheduler(SCHED_NORMAL). Preemption is off. */
static int stf_port_set_policy(void);
/* Whatever must happen before that and may sleep. */
static void stf_port_before_join(void);
