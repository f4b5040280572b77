/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Raw i386 system calls, for programs without a libc. Today's glibc does not
 * support Linux 2.6.38; every call here but sched_setattr is older than that.
 */
#ifndef GUEST_SYS_H
#define GUEST_SYS_H

typedef long long s64;

enum {
	SYS_fork = 2, SYS_read = 3, SYS_write = 4, SYS_open = 5,
	SYS_close = 6, SYS_execve = 11, SYS_chdir = 12, SYS_mknod = 14,
	SYS_chmod = 15, SYS_lseek = 19, SYS_getpid = 20, SYS_mount = 21,
	SYS_pause = 29, SYS_access = 33, SYS_nice = 34, SYS_sync = 36, SYS_kill = 37,
	SYS_mkdir = 39, SYS_pipe = 42, SYS_ioctl = 54, SYS_setpgid = 57,
	SYS_umask = 60, SYS_chroot = 61, SYS_dup2 = 63, SYS_setsid = 66,
	SYS_getrusage = 77, SYS_munmap = 91, SYS_setpriority = 97,
	SYS_ioperm = 101, SYS_syslog = 103, SYS_wait4 = 114,
	SYS_uname = 122, SYS_getdents = 141, SYS_sched_setparam = 154,
	SYS_sched_setscheduler = 156, SYS_sched_getscheduler = 157,
	SYS_sched_yield = 158, SYS_sched_rr_get_interval = 161, SYS_prctl = 172,
	SYS_rt_sigprocmask = 175, SYS_rt_sigtimedwait = 177, SYS_mmap2 = 192,
	SYS_setuid32 = 213, SYS_setgid32 = 214, SYS_gettid = 224,
	SYS_futex = 240, SYS_sched_setaffinity = 241, SYS_exit_group = 252,
	SYS_clock_settime = 264, SYS_clock_gettime = 265,
	SYS_clock_nanosleep = 267, SYS_getcpu = 318, SYS_sched_getaffinity = 242,
	SYS_clock_getres = 266, SYS_sched_setattr = 351
};

enum { O_RDONLY = 0, O_WRONLY = 1, O_RDWR = 2, O_CREAT = 0100,
       O_TRUNC = 01000, O_APPEND = 02000 };
enum { SCHED_NORMAL = 0, SCHED_FIFO = 1, SCHED_RR = 2, SCHED_BATCH = 3,
       SCHED_IDLE = 5, SCHED_DEADLINE = 6, RESET_ON_FORK = 0x40000000 };
enum { SIGKILL = 9, SIGCHLD = 17, SIGCONT = 18, SIGSTOP = 19 };
enum { CLOCK_REALTIME = 0, CLOCK_MONOTONIC = 1, CLOCK_THREAD = 3 };
enum { FUTEX_LOCK_PI = 6, FUTEX_UNLOCK_PI = 7 };
enum { ESRCH = 3, EINTR = 4, ECHILD = 10, WNOHANG = 1, NOBODY = 65534 };
enum { PR_SET_NAME = 15, PR_SET_TIMERSLACK = 29 };

#define INT_MAX	0x7fffffff
#define MS	1000		/* times are in microseconds */
#define SECOND	1000000

struct timespec {
	long sec, nsec;
};

struct rusage {
	long user_sec, user_usec, system_sec, system_usec, rest[14];
};

/* In start.S. A failure comes back as -errno. */
long sys6(long call, long a, long b, long c, long d, long e, long f);
/* Runs body on the given stack in a new thread, which ends when it returns. */
long start_thread(void *stack_top, void (*body)(void));
/* Executes 500 * count instructions that do nothing. */
void sled(unsigned int count);

#define sys4(n, a, b, c, d) \
	sys6(SYS_##n, (long)(a), (long)(b), (long)(c), (long)(d), 0, 0)
#define sys3(n, a, b, c)	sys4(n, a, b, c, 0)
#define sys2(n, a, b)		sys3(n, a, b, 0)
#define sys1(n, a)		sys2(n, a, 0)
#define sys0(n)			sys1(n, 0)

#endif
