/* SPDX-License-Identifier: GPL-2.0 */
/* Linked in with musl, where it does not do what the course's glibc does. The numbers are i386's. */
#undef syscall
long syscall(long number, ...);

/* musl answers these four with ENOSYS, without asking the kernel. */
__attribute__((weak)) int sched_setparam(int pid, const void *param)
{
	return syscall(154, pid, param);
}

__attribute__((weak)) int sched_getparam(int pid, void *param)
{
	return syscall(155, pid, param);
}

__attribute__((weak)) int sched_setscheduler(int pid, int policy, const void *param)
{
	return syscall(156, pid, policy, param);
}

__attribute__((weak)) int sched_getscheduler(int pid)
{
	return syscall(157, pid);
}

/* With a 32-bit time_t, musl leaves the usage of a child that has ended unset. */
__attribute__((weak)) int wait4(int pid, int *status, int options, void *usage)
{
	return syscall(114, pid, status, options, usage);
}

__attribute__((weak)) int wait3(int *status, int options, void *usage)
{
	return syscall(114, -1, status, options, usage);
}
