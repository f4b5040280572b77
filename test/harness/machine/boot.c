// SPDX-License-Identifier: GPL-2.0
/* harness PROGRAM CPUS SEED: starts the machine, and runs a program as init. */
#include <linux/string.h>
#include <sim.h>

#include "../programs/user.h"
#include "host.h"

extern int (*__start_initcalls[])(void), (*__stop_initcalls[])(void);
extern const struct program __start_programs[], __stop_programs[];

static const struct program *program = __start_programs;

static void be_idle(void)
{
	for (;;) {
		cond_resched();
		sim_wait(NEVER);
		sim_take_interrupts();
	}
}

static void be_init(long unused)
{
	int (**call)(void);

	for (call = __start_initcalls; call < __stop_initcalls; call++)
		expect((*call)() == 0);
	set_policy(current, SCHED_FIFO, INIT_PRIORITY);
	program->run();
	drain_log();
	host_exit(0);
}

static void make_cpu(int cpu)
{
	struct task_struct *idle = host_allocate(sizeof(*idle));

	idle->static_prio = idle->normal_prio = 120;
	idle->cpus_allowed.sim_bits = ~0UL;
	idle->sim.cpu = cpu;
	idle->sim.context = host_new_context(cpu ? be_idle : NULL);
	sim_cpus[cpu].task = idle;
	sim_online.sim_bits |= 1UL << cpu;
	sim_active = sim_online;
}

int main(int argc, char **argv)
{
	int cpu;

	expect(argc == 4);
	while (program < __stop_programs && strcmp(program->name, argv[1]))
		program++;
	sim_nr_cpus = host_number(argv[2]);
	sim_seed(host_number(argv[3]));
	expect(program < __stop_programs);
	expect(sim_nr_cpus >= 1 && sim_nr_cpus <= NR_CPUS);

	for (cpu = 0; cpu < sim_nr_cpus; cpu++)
		make_cpu(cpu);
	sched_init();
	preempt_disable();
	sim_init = sim_fork("init", be_init, 0);
	sim_init->signal->flags = SIGNAL_UNKILLABLE;
#ifdef CONFIG_SMP
	for (cpu = 0; cpu < sim_nr_cpus; cpu++)
		sim_start_stopper(cpu);
#endif
	preempt_enable();
	be_idle();
	return 1;
}
