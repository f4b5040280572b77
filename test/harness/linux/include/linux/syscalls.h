/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _LINUX_SYSCALLS_H
#define _LINUX_SYSCALLS_H

/* On i386 this is part of a call's type, so a prototype without it conflicts. */
#ifdef __i386__
#define asmlinkage __attribute__((regparm(0)))
#else
#define asmlinkage
#endif

#define SYSCALL_DEFINE0(name) asmlinkage long sys_##name(void)
#define SYSCALL_DEFINE1(name, type, arg) asmlinkage long sys_##name(type arg)
#define SYSCALL_DEFINE2(name, type1, arg1, type2, arg2) \
	asmlinkage long sys_##name(type1 arg1, type2 arg2)
#define SYSCALL_DEFINE3(name, type1, arg1, type2, arg2, type3, arg3) \
	asmlinkage long sys_##name(type1 arg1, type2 arg2, type3 arg3)
#define SYSCALL_DEFINE4(name, type1, arg1, type2, arg2, type3, arg3, type4, arg4) \
	asmlinkage long sys_##name(type1 arg1, type2 arg2, type3 arg3, type4 arg4)

#endif
