/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _LINUX_SPINLOCK_H
#define _LINUX_SPINLOCK_H

typedef struct raw_spinlock {
	int sim_holder;		/* its CPU plus one; 0 when it is free */
	/* Only a runqueue's lock has this. It runs before each unlock. */
	void (*sim_audit)(struct raw_spinlock *lock);
} raw_spinlock_t;

#define DEFINE_RAW_SPINLOCK(name) raw_spinlock_t name = { 0 }

void preempt_disable(void);
void preempt_enable(void);
void local_irq_disable(void);
void local_irq_enable(void);
void raw_spin_lock(raw_spinlock_t *lock);
void raw_spin_unlock(raw_spinlock_t *lock);
void raw_spin_unlock_irqrestore(raw_spinlock_t *lock, unsigned long flags);

void sim_irq_save(unsigned long *flags);
#define raw_spin_lock_irqsave(lock, flags) \
	(sim_irq_save(&(flags)), raw_spin_lock(lock))

#define cmpxchg(at, old, new) __sync_val_compare_and_swap(at, old, new)

#endif
