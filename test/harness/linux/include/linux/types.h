/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _LINUX_TYPES_H
#define _LINUX_TYPES_H

typedef unsigned int u32;
typedef unsigned long long u64;
typedef long long s64;
typedef __SIZE_TYPE__ size_t;
typedef long long loff_t;
typedef unsigned short mode_t;
typedef int pid_t;

#define NULL		((void *)0)
#define __user
#define __maybe_unused	__attribute__((unused))
/* Without CONFIG_OPTIMIZE_INLINING, a function that cannot be inlined is an error. */
#define inline		inline __attribute__((always_inline))
#define __always_inline	inline
#define noinline
#define likely(x)	__builtin_expect(!!(x), 1)
#define unlikely(x)	__builtin_expect(!!(x), 0)

/* Warns unless value has exactly this type. */
#define sim_is(type, value) ((void)((type *)0 == (typeof(value) *)0))

struct list_head {
	struct list_head *next, *prev;
};

#endif
