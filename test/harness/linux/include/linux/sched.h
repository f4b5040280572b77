/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _LINUX_SCHED_H
#define _LINUX_SCHED_H

#include <linux/cpumask.h>
#include <linux/errno.h>
#include <linux/hrtimer.h>
#include <linux/spinlock.h>

enum { SCHED_NORMAL, SCHED_FIFO, SCHED_RR, SCHED_BATCH, SCHED_IDLE = 5 };
#define SCHED_RESET_ON_FORK	0x40000000

#define TASK_RUNNING		0
#define TASK_INTERRUPTIBLE	1
#define TASK_UNINTERRUPTIBLE	2
#define TASK_DEAD		64
#define TASK_WAKEKILL		128
#define TASK_STOPPED		(TASK_WAKEKILL | 4)
#define TASK_WAKING		256

#define TASK_COMM_LEN		16
#define PF_EXITING		0x4
#define PF_KTHREAD		0x200000
#define SIGNAL_UNKILLABLE	0x40
#define SIGKILL			9

enum { ENQUEUE_WAKEUP = 1, ENQUEUE_HEAD = 4, DEQUEUE_SLEEP = 1, WF_FORK = 2 };
#ifdef CONFIG_SMP
enum { SD_BALANCE_EXEC = 4, SD_BALANCE_FORK = 8, SD_BALANCE_WAKE = 16 };
#endif

struct rq;
struct task_struct;

/* The hooks that must be there. The kernel has others, which may be NULL. */
struct sched_class {
	const struct sched_class *next;
	void (*enqueue_task)(struct rq *, struct task_struct *, int flags);
	void (*dequeue_task)(struct rq *, struct task_struct *, int flags);
	void (*yield_task)(struct rq *);
	void (*check_preempt_curr)(struct rq *, struct task_struct *, int flags);
	struct task_struct *(*pick_next_task)(struct rq *);
	void (*put_prev_task)(struct rq *, struct task_struct *);
#ifdef CONFIG_SMP
	int (*select_task_rq)(struct rq *, struct task_struct *, int sd_flag,
			      int flags);
#endif
	void (*set_curr_task)(struct rq *);
	void (*task_tick)(struct rq *, struct task_struct *, int queued);
	void (*switched_to)(struct rq *, struct task_struct *, int running);
	void (*prio_changed)(struct rq *, struct task_struct *, int oldprio,
			     int running);
	unsigned int (*get_rr_interval)(struct rq *, struct task_struct *);
};

struct sched_param {
	int sched_priority;
};

struct signal_struct {
	unsigned int flags;
};

struct sched_entity {
	unsigned int on_rq;
	u64 exec_start, sum_exec_runtime;
};

struct sched_rt_entity {
	struct list_head run_list;
};

/* What the harness knows of a task. None of it is the kernel's. */
struct sim_task {
	struct list_head link;
	struct signal_struct signal;
	void *context;
	void (*body)(long arg);
	long arg;
	int cpu, references, need_resched;
	int boost;			/* the priority that a waiter lends it */
	int killed, ended, status;
	u64 ran;			/* its true CPU time, up to its last switch */
	u64 called, ran_at_call;
	u64 exit_sleep;			/* how long do_exit() blocks */
};

struct rcu_node;

struct task_struct {
	volatile long state;
	unsigned int flags;
	int prio, static_prio, normal_prio;
	unsigned int policy, rt_priority;
	unsigned sched_reset_on_fork:1;
	const struct sched_class *sched_class;
	struct sched_entity se;
	struct sched_rt_entity rt;
	cpumask_t cpus_allowed;
	pid_t pid;
	char comm[TASK_COMM_LEN];
	struct signal_struct *signal;
	struct sim_task sim;
};

struct task_struct *get_current(void);
#define current get_current()
#define __set_current_state(value)	(current->state = (value))
#define set_current_state(value)	__set_current_state(value)

#define MAX_RT_PRIO 100

static inline int rt_prio(int prio)
{
	return prio < 100;
}

static inline unsigned int task_cpu(const struct task_struct *p)
{
	return p->sim.cpu;
}

static inline int is_global_init(struct task_struct *p)
{
	return p->pid == 1;
}

void schedule(void);
int cond_resched(void);
int wake_up_state(struct task_struct *p, unsigned int states);
int wake_up_process(struct task_struct *p);
int send_sig(int signal, struct task_struct *p, int from_kernel);
int sched_setscheduler_nocheck(struct task_struct *p, int policy,
			       const struct sched_param *param);
void set_user_nice(struct task_struct *p, long nice);
void rt_mutex_setprio(struct task_struct *p, int prio);
void get_task_struct(struct task_struct *p);
void put_task_struct(struct task_struct *p);
void do_exit(long status);

#endif
