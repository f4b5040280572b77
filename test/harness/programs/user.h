/* SPDX-License-Identifier: GPL-2.0 */
/* What a task can do from user space. Any of it may be the task's last act. */
#ifndef USER_H
#define USER_H

#include <linux/d_params.h>
#include <sim.h>

#define INIT_PRIORITY	90
#define FOR_EVER	(3000 * SECOND)

/* Something for init to run. */
struct program {
	const char *name;
	void (*run)(void);
};

#define PROGRAM(name)							\
	static void run_##name(void);					\
	static const struct program program_##name			\
	__attribute__((used, section("programs"))) = { #name, run_##name }; \
	static void run_##name(void)

/* If set, it hears of each stretch for which a task spins. */
extern void (*on_spin)(u64 from, u64 to);

/* The calls themselves, without the return to user space. */
long sys_set_task_params(int deadline, int estimated_runtime);
long sys_get_task_params(struct d_params *params);
/* The call that joins, under any policy. The linker gives it this name too. */
long sys_join(long a, long b, long c, long d);

long join_with(const int *args);
long set_task_params(int deadline, int runtime_ms);
long get_task_params(struct d_params *params);
int set_policy(struct task_struct *p, int policy, int priority);
void leave_kernel(void);
void spin(u64 cpu_time);
void sleep_until(u64 when);
void sleep_for(u64 time);

/* For init alone. */
struct task_struct *spawn(const char *name, void (*body)(long), long arg);
struct task_struct *spawn_member(const char *name, int deadline, int runtime_ms,
				 void (*then)(long), long arg);
void await_death(u64 limit);
int reap(struct task_struct *p);
void kill_and_reap(struct task_struct *p);
void drain_log(void);

/* Bodies. Their argument is in milliseconds. */
void spins(long ms);
void sleeps(long ms);

#endif
