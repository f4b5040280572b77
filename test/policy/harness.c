// SPDX-License-Identifier: GPL-2.0
/*
 * Runs a generated policy.h with neither libc nor libgcc, as a kernel does. It
 * reads tasks until the input ends, and writes a score and a verdict for each.
 * On i386, a policy that needs __divdi3 does not link.
 */
typedef long long s64;
typedef unsigned long long u64;
#define __maybe_unused __attribute__((unused))

static inline u64 div64_u64(u64 rest, u64 divisor)
{
	u64 quotient = 0;
	int bit;

	if (!divisor)
		__builtin_trap();
	for (bit = 63; bit >= 0; bit--) {
		if (rest >> bit >= divisor) {
			rest -= divisor << bit;
			quotient |= 1ULL << bit;
		}
	}
	return quotient;
}

#include "abi.h"
#include "policy.h"

#ifdef __i386__
enum { EXIT = 1, READ = 3, WRITE = 4 };

static long call(long number, long fd, const void *bytes, long size)
{
	__asm__ volatile("int $0x80" : "+a"(number)
			 : "b"(fd), "c"(bytes), "d"(size) : "memory");
	return number;
}
#else
enum { READ = 0, WRITE = 1, EXIT = 60 };

static long call(long number, long fd, const void *bytes, long size)
{
	__asm__ volatile("syscall" : "+a"(number)
			 : "D"(fd), "S"(bytes), "d"(size) : "rcx", "r11", "memory");
	return number;
}
#endif

__attribute__((force_align_arg_pointer)) void _start(void)
{
	static struct stf_policy_task task;
	s64 results[2];

	call(WRITE, 2, STF_POLICY_NAME, sizeof(STF_POLICY_NAME) - 1);
	while (call(READ, 0, &task, sizeof(task)) == sizeof(task)) {
		results[0] = stf_policy_score(&task);
		results[1] = stf_policy_verdict(&task);
		call(WRITE, 1, results, sizeof(results));
	}
	call(EXIT, 0, 0, 0);
}
