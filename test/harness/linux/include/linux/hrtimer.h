/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _LINUX_HRTIMER_H
#define _LINUX_HRTIMER_H

#include <linux/list.h>

#define CLOCK_MONOTONIC 1

/* Not a number in this kernel, so plain arithmetic on it does not compile. */
typedef union {
	s64 tv64;
} ktime_t;

ktime_t ktime_get(void);
ktime_t ns_to_ktime(u64 ns);
#define ktime_to_ns(time) ((time).tv64)

enum hrtimer_mode { HRTIMER_MODE_ABS = 0, HRTIMER_MODE_ABS_PINNED = 2 };
enum hrtimer_restart { HRTIMER_NORESTART, HRTIMER_RESTART };

struct hrtimer {
	enum hrtimer_restart (*function)(struct hrtimer *);
	struct {
		struct hrtimer *self;	/* tells a byte copy from the original */
		struct list_head link;
		u64 expires;
		int cpu, queued, running, overdue;
	} sim;
};

void hrtimer_init(struct hrtimer *timer, int clock, enum hrtimer_mode mode);
int hrtimer_start(struct hrtimer *timer, ktime_t when,
		  const enum hrtimer_mode mode);
int __hrtimer_start_range_ns(struct hrtimer *timer, ktime_t when,
			     unsigned long slack_ns,
			     const enum hrtimer_mode mode, int wakeup);
int hrtimer_try_to_cancel(struct hrtimer *timer);
int hrtimer_cancel(struct hrtimer *timer);

#endif
