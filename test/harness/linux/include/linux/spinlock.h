/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _LINUX_SPINLOCK_H
#define _LINUX_SPINLOCK_H

#include <linux/types.h>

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

void sim_unlock_restore(raw_spinlock_t *lock, unsigned long flags);
void sim_irq_save(unsigned long *flags);
#define raw_spin_lock_irqsave(lock, flags) \
	do { sim_irq_save(&(flags)); raw_spin_lock(lock); } while (0)
#define raw_spin_unlock_irqrestore(lock, flags) \
	do { sim_is(unsigned long, flags); sim_unlock_restore(lock, flags); } while (0)

/* On i386, one of 64 bits does not link. */
#define cmpxchg(at, old, new) ({				\
	(void)sizeof(char[sizeof(*(at)) <= sizeof(long) ? 1 : -1]);	\
	__sync_val_compare_and_swap(at, old, new); })

#endif
