/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _LINUX_CPUMASK_H
#define _LINUX_CPUMASK_H

#ifdef CONFIG_SMP
#define NR_CPUS 8
#else
#define NR_CPUS 1
#endif

typedef struct cpumask {
	unsigned long sim_bits;
} cpumask_t;

extern cpumask_t sim_online, sim_active;

#define cpumask_test_cpu(cpu, mask)	((int)((mask)->sim_bits >> (cpu) & 1))
#define cpu_online(cpu)			cpumask_test_cpu(cpu, &sim_online)
#define cpu_active(cpu)			cpumask_test_cpu(cpu, &sim_active)
#define for_each_online_cpu(cpu) \
	for ((cpu) = sim_next_online(0); (cpu) < NR_CPUS; \
	     (cpu) = sim_next_online((cpu) + 1))

int sim_next_online(int from);
unsigned int num_online_cpus(void);
int raw_smp_processor_id(void);

#endif
