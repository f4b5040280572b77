// SPDX-License-Identifier: GPL-2.0
/* Each CPU's stopper thread, and CPU hotplug. */
#include <linux/completion.h>
#include <linux/stop_machine.h>
#include <sim.h>

#ifdef CONFIG_SMP

static struct stopper {
	struct task_struct *task;
	struct list_head work;
	int has_work;
} stoppers[NR_CPUS];

static void be_stopper(long cpu)
{
	struct stopper *me = &stoppers[cpu];
	struct cpu_stop_work *work;

	for (;;) {
		sim_sleep(NEVER, TASK_INTERRUPTIBLE, &me->has_work);
		work = list_first_entry(&me->work, struct cpu_stop_work, list);
		list_del(&work->list);
		me->has_work = !list_empty(&me->work);
		preempt_disable();
		work->fn(work->arg);
		preempt_enable();
	}
}

void sim_start_stopper(int cpu)
{
	struct task_struct *p = sim_copy_task(current, "stopper", be_stopper, cpu);

	stoppers[cpu].task = p;
	INIT_LIST_HEAD(&stoppers[cpu].work);
	p->flags = PF_KTHREAD;
	p->cpus_allowed.sim_bits = 1UL << cpu;
	sched_set_stop_task(cpu, p);
	wake_up_new_task(p);
}

void stop_one_cpu_nowait(unsigned int cpu, cpu_stop_fn_t fn, void *arg,
			 struct cpu_stop_work *work)
{
	expect(cpu_online(cpu));
	work->fn = fn;
	work->arg = arg;
	list_add_tail(&work->list, &stoppers[cpu].work);
	stoppers[cpu].has_work = 1;
	wake_up_process(stoppers[cpu].task);
}

struct errand {
	struct completion done;
	cpu_stop_fn_t fn;
	void *arg;
};

static int run_errand(void *data)
{
	struct errand *errand = data;

	errand->fn(errand->arg);
	complete(&errand->done);
	return 0;
}

int stop_one_cpu(unsigned int cpu, cpu_stop_fn_t fn, void *arg)
{
	struct cpu_stop_work work;
	struct errand errand;

	init_completion(&errand.done);
	errand.fn = fn;
	errand.arg = arg;
	stop_one_cpu_nowait(cpu, run_errand, &errand, &work);
	wait_for_completion(&errand.done);
	return 0;
}

static int victim, still_running;

/* Every CPU waits with interrupts off while the victim gives up its tasks. */
static int stop_the_machine(void *unused)
{
	int turns = 0;

	local_irq_disable();
	still_running--;
	while (still_running)
		sim_spin(&turns, "stopping the machine");
	if (raw_smp_processor_id() == victim) {
		sim_online.sim_bits &= ~(1UL << victim);
		sim_evacuate();
		victim = -1;
	}
	while (victim >= 0)
		sim_spin(&turns, "unplugging a CPU");
	local_irq_enable();
	return 0;
}

/* One caller at a time. The dead CPU's timers come to the caller's. */
void sim_cpu_down(int cpu)
{
	static struct cpu_stop_work work[NR_CPUS];
	int each;

	sim_active.sim_bits &= ~(1UL << cpu);
	victim = cpu;
	still_running = num_online_cpus();
	preempt_disable();
	for_each_online_cpu(each)
		stop_one_cpu_nowait(each, stop_the_machine, NULL, &work[each]);
	preempt_enable();
	while (victim >= 0 || sim_cpus[cpu].task->pid) {
		sim_step();
		cond_resched();
	}
	sim_adopt_timers(cpu);
}

void sim_cpu_up(int cpu)
{
	sim_online.sim_bits |= 1UL << cpu;
	sim_active.sim_bits |= 1UL << cpu;
	sim_kick(cpu);
}

#endif
