/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _LINUX_KERNEL_H
#define _LINUX_KERNEL_H

#include <linux/types.h>

#define KERN_WARNING	"<4>"
#define KERN_DEBUG	"<7>"

/* The conditional makes a pointer of the wrong type a warning. */
#define container_of(pointer, type, member)				\
	((type *)((char *)(1 ? (pointer) : &((type *)0)->member) -	\
		  __builtin_offsetof(type, member)))

#define min_t(type, a, b) ({ type l_ = (a), r_ = (b); r_ < l_ ? r_ : l_; })
#define max_t(type, a, b) ({ type p_ = (a), q_ = (b); q_ > p_ ? q_ : p_; })

int printk(const char *format, ...) __attribute__((format(printf, 1, 2)));
int scnprintf(char *to, size_t size, const char *format, ...)
	__attribute__((format(printf, 3, 4)));

#endif
