/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _LINUX_SYSCALLS_H
#define _LINUX_SYSCALLS_H

#define SYSCALL_DEFINE1(name, type, arg) long sys_##name(type arg)
#define SYSCALL_DEFINE2(name, type1, arg1, type2, arg2) \
	long sys_##name(type1 arg1, type2 arg2)

#endif
