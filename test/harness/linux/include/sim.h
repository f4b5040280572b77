/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the harness's scheduler, machine and programs ask of each other. Linux
 * lacks these names or declares them differently, so the patch must use none.
 */
#ifndef SIM_H
#define SIM_H

#include <linux/sched.h>

#define US	1000ULL
#define MS	(1000 * US)
#define SECOND	(1000 * MS)
#define NEVER	(~0ULL)

#define NO_BOOST 140

/* machine/cpu.c */
struct sim_processor {
	struct task_struct *task, *previous;
	u64 resume, next_tick, switched;
	int waiting, kicked;
	int irqs_off, in_irq, preempt_off, locks, rq_locks;
};

extern struct sim_processor sim_cpus[NR_CPUS];
extern int sim_nr_cpus;
extern u64 sim_now;
extern unsigned int sim_jitter;		/* the most ns that a step may add */
#define sim_cpu (&sim_cpus[raw_smp_processor_id()])

unsigned int sim_random(unsigned int below);
void sim_seed(u64 seed);
void sim_step(void);
void sim_spin(int *turns, const char *on_what);
void sim_wait(u64 until);
void sim_kick(int cpu);
void sim_take_interrupts(void);
void sim_switch_to(struct task_struct *next);
u64 sim_ran(struct task_struct *p);

/* machine/lock.c */
void sim_may_wake(const char *what);
void sim_may_sleep(const char *what);

/* machine/print.c */
void sim_print(const char *format, ...) __attribute__((format(printf, 1, 2)));
void sim_fail(const char *format, ...)
	__attribute__((noreturn, format(printf, 1, 2)));
#define expect(fact) \
	((fact) ? (void)0 : sim_fail("%s:%d: %s", __FILE__, __LINE__, #fact))

/* machine/timer.c */
extern u64 sim_clock_grain;		/* ktime_get() moves in steps of this */
u64 sim_next_timer(int *overdue);
void sim_run_timers(void);
void sim_adopt_timers(int dead_cpu);
int sim_timer_within(void *from, size_t size);

/* machine/task.c */
extern struct list_head sim_tasks;
extern struct task_struct *sim_init;
extern int sim_child_ended;
struct task_struct *sim_copy_task(struct task_struct *parent, const char *name,
				  void (*body)(long), long arg);
struct task_struct *sim_fork(const char *name, void (*body)(long), long arg);
int sim_signal_ends(struct task_struct *p, long state);
void sim_sleep(u64 until, long state, const int *unless);

/* machine/stopper.c */
void sim_start_stopper(int cpu);
void sim_cpu_down(int cpu);
void sim_cpu_up(int cpu);

/* machine/sysctl.c */
void sim_set_setting(const char *name, int value);

/* linux/kernel/sched*.c */
extern u64 sim_lateness;		/* what the audit allows a timer */
void sched_init(void);
void sched_fork(struct task_struct *p);
void wake_up_new_task(struct task_struct *p);
void sched_set_stop_task(int cpu, struct task_struct *p);
void schedule_tail(void);
void preempt_schedule(void);
void scheduler_tick(void);
void sched_move_task(struct task_struct *p);
void normalize_rt_tasks(void);
void sched_exec(void);
void sim_yield(void);
void sim_boost(struct task_struct *p, int prio);
void sim_set_affinity(struct task_struct *p, unsigned long cpus);
void sim_evacuate(void);
unsigned int sim_rr_interval(struct task_struct *p);
int sim_in_stf_class(struct task_struct *p);

#endif
