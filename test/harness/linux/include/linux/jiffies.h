/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _LINUX_JIFFIES_H
#define _LINUX_JIFFIES_H

#include <linux/types.h>

#define HZ 1000
#define time_before(a, b) \
	(sim_is(unsigned long, a), sim_is(unsigned long, b), (long)((a) - (b)) < 0)

extern volatile unsigned long jiffies;
unsigned long msecs_to_jiffies(const unsigned int ms);

#endif
