/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _LINUX_MATH64_H
#define _LINUX_MATH64_H

#include <linux/types.h>

/* Out of line, so that any libgcc division in an object is the caller's own. */
u64 div64_u64(u64 dividend, u64 divisor);
u32 sim_divide(u64 *dividend, u32 divisor);

/* On i386 the remainder is an unsigned long. */
#define do_div(dividend, divisor) \
	({ (unsigned long)sim_divide(&(dividend), divisor); })

#endif
