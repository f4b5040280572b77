/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Shortest Task First: its state in each task and runqueue, and the hooks
 * that the rest of the kernel calls.
 *
 * Only <linux/sched.h> includes this, after it has defined struct hrtimer. From
 * here, 6.12's <linux/hrtimer.h> would close a circle of includes.
 */
#ifndef _LINUX_SCHED_STF_H
#define _LINUX_SCHED_STF_H

#include <linux/list.h>
#include <linux/rbtree.h>
#include <linux/stf_abi.h>
#include <linux/types.h>

struct rq;
struct task_struct;

/*
 * The arguments of the call that joins, in their order. Nothing in this file
 * depends on the policy, so that a new policy does not rebuild the kernel.
 */
struct stf_params {
	int arg[STF_MAX_PARAMS];
};

enum stf_state {
	STF_OUTSIDE,	/* an ordinary or real-time task */
	STF_LIVE,
	STF_DYING	/* killed, exiting or leaving: it runs first meanwhile */
};

/* Who has a CPU on which STF tasks are runnable. */
enum stf_turn {
	STF_TURN_NONE,
	STF_TURN_CHOSEN,
	STF_TURN_ORDINARY,
	STF_TURN_URGENT
};

/*
 * Guarded by the task's runqueue lock. Times are nanoseconds of
 * CLOCK_MONOTONIC or of CPU time, unless the name ends in _ms.
 */
struct stf_task {
	struct rb_node node;		/* in stf_rq.waiting */
	struct list_head link;		/* in stf_rq.dying, or in stf_cpu.live */
	struct list_head exit_queue;	/* among those to be made ordinary */
	struct hrtimer timer;		/* when time ends it; it also sends SIGKILL */
	struct stf_params params;
	struct stf_params request;	/* a call on its way to the lock */
	struct rq *rq;			/* where it was last queued */
	s64 score;			/* S, when it was last ranked */
	s64 called_ms;
	u64 called;
	u64 used;
	u64 next_ms;			/* when used_ms next changes */
	u64 slice_end;			/* when its quantum is used up */
	u64 limit;			/* the CPU time that ends it */
	s64 group_ms;			/* shares: its group's clock */
	s64 own_ms;			/* shares: its clock within the group */
	s64 shared_ms;			/* shares: the CPU time that those hold */
	int used_ms;			/* used, to the nearest millisecond */
	unsigned int call;		/* its call's number; a clock may be coarse */
	int pid;			/* as logged; a thread's exec changes the real one */
	unsigned char state;
	unsigned char queued;		/* it is in one CPU's own order */
	unsigned char runnable;		/* what the log last said of it */
	unsigned char held;		/* it was chosen when it was dequeued */
	unsigned char killed;		/* SIGKILL is still to be sent */
	unsigned char leaving;		/* it is still to be made ordinary */
	unsigned char asking;		/* .request holds a call */
	unsigned char placed;		/* shares: its clocks are in step */
	unsigned char has_timer;
};

/* Guarded by the runqueue lock. */
struct stf_rq {
	int active;			/* the switch hook has work here */
	unsigned int nr_queued;		/* chosen, waiting and dying */
	struct stf_task *chosen;	/* "the running task", even while paused */
	struct stf_task *on_cpu;	/* who pays for the time since .now */
	struct rb_root waiting;
	struct rb_node *first;
	struct list_head dying;
	u64 now;
	u64 period_end;
	u64 reserve_used;
	u64 armed;			/* when .timer fires; 0 if it is idle */
	struct hrtimer timer;
	unsigned long claimed;		/* until this jiffy, by a task on its way */
	unsigned char turn;
	unsigned char told;		/* the turn that the log last told */
	unsigned char news;		/* the choice must be made again */
	unsigned char fresh;		/* .now was read in this schedule() */
};

void stf_init_rq(struct rq *rq);
void stf_fork(struct task_struct *p);
void stf_exit(struct task_struct *p);
void stf_policy_set(struct task_struct *p);
int stf_wants_class(struct task_struct *p, int prio);
void stf_ordinary_woke(struct rq *rq);
void stf_switch(struct rq *rq, struct task_struct *next);

#endif
