// SPDX-License-Identifier: GPL-2.0
/* Spinlocks, interrupts and preemption, and what each of them forbids. */
#include <sim.h>

/*
 * In Linux these deadlock only when they do wake someone, which for printk and
 * timers is rare. Here they always fail.
 */
void sim_may_wake(const char *what)
{
	if (sim_cpu->rq_locks)
		sim_fail("%s under the runqueue lock", what);
}

void sim_may_sleep(const char *what)
{
	if (sim_cpu->irqs_off || sim_cpu->preempt_off)
		sim_fail("%s in atomic context", what);
}

int cond_resched(void)
{
	sim_may_sleep("cond_resched()");
	if (!current->sim.need_resched)
		return 0;
	preempt_schedule();
	return 1;
}

static void preempt_if_allowed(void)
{
#ifdef CONFIG_PREEMPT
	if (!sim_cpu->irqs_off && !sim_cpu->preempt_off)
		cond_resched();
#endif
}

void preempt_disable(void)
{
	sim_cpu->preempt_off++;
}

void preempt_enable(void)
{
	expect(sim_cpu->preempt_off > 0);
	sim_cpu->preempt_off--;
	preempt_if_allowed();
}

void local_irq_disable(void)
{
	sim_cpu->irqs_off = 1;
}

void local_irq_enable(void)
{
	expect(!sim_cpu->locks && !sim_cpu->in_irq);
	sim_cpu->irqs_off = 0;
	sim_take_interrupts();
	preempt_if_allowed();
}

void sim_irq_save(unsigned long *flags)
{
	*flags = sim_cpu->irqs_off;
	local_irq_disable();
}

void raw_spin_lock(raw_spinlock_t *lock)
{
	int turns = 0;

	/* Timers take every lock here. */
	if (!sim_cpu->irqs_off)
		sim_fail("a spinlock is taken with interrupts on");
	if (lock->sim_audit && sim_cpu->locks > sim_cpu->rq_locks)
		sim_fail("a runqueue is locked inside another lock");
	do
		sim_spin(&turns, "a spinlock");
	while (lock->sim_holder);
	lock->sim_holder = raw_smp_processor_id() + 1;
	sim_cpu->locks++;
	sim_cpu->rq_locks += lock->sim_audit != NULL;
}

void raw_spin_unlock(raw_spinlock_t *lock)
{
	expect(lock->sim_holder == raw_smp_processor_id() + 1);
	if (lock->sim_audit)
		lock->sim_audit(lock);
	lock->sim_holder = 0;
	sim_cpu->locks--;
	sim_cpu->rq_locks -= lock->sim_audit != NULL;
	sim_step();
}

void sim_unlock_restore(raw_spinlock_t *lock, unsigned long flags)
{
	raw_spin_unlock(lock);
	if (!flags)
		local_irq_enable();
}
