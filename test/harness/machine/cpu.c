// SPDX-License-Identifier: GPL-2.0
/*
 * CPUs in virtual time. Each task is a coroutine, and the CPU that is due first
 * runs its task until that lets time pass. Every lock and unlock does, so other
 * CPUs get into each window that the locking leaves open.
 */
#include <linux/jiffies.h>
#include <sim.h>

#include "host.h"

#define STEP		200		/* ns */
#define TICK		(SECOND / HZ)
#define TICK_PHASE	(370 * US)	/* ticks fall on no round time */
#define MAX_TURNS	100000
#define MAX_TIME	(3600 * SECOND)

#ifdef CONFIG_HIGH_RES_TIMERS
#define HIGH_RES 1
#else
#define HIGH_RES 0
#endif

struct sim_processor sim_cpus[NR_CPUS];
cpumask_t sim_online, sim_active;
int sim_nr_cpus;
u64 sim_now;
unsigned int sim_jitter;
volatile unsigned long jiffies;

static int here;
static u64 dice;

int raw_smp_processor_id(void)
{
	return here;
}

struct task_struct *get_current(void)
{
	return sim_cpu->task;
}

int sim_next_online(int from)
{
	while (from < NR_CPUS && !cpu_online(from))
		from++;
	return from;
}

unsigned int num_online_cpus(void)
{
	return __builtin_popcountl(sim_online.sim_bits);
}

void sim_seed(u64 seed)
{
	dice = seed;
}

unsigned int sim_random(unsigned int below)
{
	dice = dice * 6364136223846793005ULL + 1442695040888963407ULL;
	return (dice >> 32) * below >> 32;
}

static void pause_until(u64 when)
{
	struct sim_processor *me = sim_cpu;
	int cpu;

	me->resume = when;
	for (cpu = 0; cpu < sim_nr_cpus; cpu++)
		if (sim_cpus[cpu].resume < sim_cpu->resume)
			here = cpu;
	if (sim_cpu->resume > MAX_TIME)
		sim_fail("the program hangs");
	sim_now = max_t(u64, sim_now, sim_cpu->resume);
	/* It wraps after two seconds. */
	jiffies = sim_now / TICK - 2 * HZ;
	if (sim_cpu != me)
		host_switch(me->task->sim.context, current->sim.context);
}

/* A little of the kernel's own work. */
void sim_step(void)
{
	pause_until(sim_now + STEP + sim_random(sim_jitter));
}

/* One turn of a busy wait. */
void sim_spin(int *turns, const char *on_what)
{
	if (++*turns > MAX_TURNS)
		sim_fail("deadlock on %s", on_what);
	sim_step();
}

/* With high resolution, an idle CPU stops its tick unless a timer needs it. */
static u64 next_interrupt(void)
{
	int overdue;
	u64 timer = sim_next_timer(&overdue);

	if (!cpu_online(here))
		return NEVER;
	if (sim_cpu->kicked)
		return 0;
	if (!HIGH_RES)
		return sim_cpu->next_tick;
	if (!current->pid && !overdue)
		return timer;
	return min_t(u64, timer, sim_cpu->next_tick);
}

/* Lets time pass, until an interrupt is due at the latest. */
void sim_wait(u64 until)
{
	sim_cpu->waiting = 1;
	pause_until(max_t(u64, sim_now, min_t(u64, until, next_interrupt())));
	sim_cpu->waiting = 0;
}

void sim_kick(int cpu)
{
	sim_cpus[cpu].kicked = 1;
	if (sim_cpus[cpu].waiting)
		sim_cpus[cpu].resume = sim_now;
}

void sim_take_interrupts(void)
{
	struct sim_processor *cpu = sim_cpu;

	while (next_interrupt() <= sim_now) {
		int ticks = cpu->next_tick <= sim_now;

		cpu->irqs_off = cpu->in_irq = 1;
		cpu->kicked = 0;
		sim_step();
		if (ticks || HIGH_RES)
			sim_run_timers();
		if (ticks) {
			cpu->next_tick = sim_now + TICK -
					 (sim_now + TICK - TICK_PHASE) % TICK;
			scheduler_tick();
		}
		cpu->irqs_off = cpu->in_irq = 0;
	}
}

u64 sim_ran(struct task_struct *p)
{
	struct sim_processor *cpu = &sim_cpus[task_cpu(p)];

	return p->sim.ran + (cpu->task == p ? sim_now - cpu->switched : 0);
}

void sim_switch_to(struct task_struct *next)
{
	struct task_struct *prev = current;

	expect(task_cpu(next) == here && (next->se.on_rq || !next->pid));
	prev->sim.ran = sim_ran(prev);
	sim_cpu->switched = sim_now;
	sim_cpu->previous = prev;
	sim_cpu->task = next;
	host_switch(prev->sim.context, next->sim.context);
}
