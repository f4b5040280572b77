// SPDX-License-Identifier: GPL-2.0
/*
 * Runs a generated policy.h with neither libc nor libgcc, as a kernel does. It
 * reads tasks until the input ends, and writes what the policy makes of each.
 * On i386, a policy that needs __divdi3 does not link.
 */
typedef long long s64;
typedef unsigned long long u64;
#define __always_inline inline __attribute__((always_inline))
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

/* The arguments, then the time of the call, the CPU time used and the time since. */
static s64 input[STF_MAX_PARAMS + 3];

__attribute__((force_align_arg_pointer)) void _start(void)
{
	static struct stf_policy_task task;
	static int arg[STF_MAX_PARAMS];
	static s64 out[6];
	int i;

	call(WRITE, 2, STF_POLICY_NAME, sizeof(STF_POLICY_NAME) - 1);
	while (call(READ, 0, input, sizeof(input)) == sizeof(input)) {
		for (i = 0; i < STF_MAX_PARAMS; i++)
			arg[i] = input[i];
		stf_policy_declare(&task, arg, input[i]);
		out[0] = stf_policy_valid(&task);
		if (out[0]) {
			stf_policy_use(&task, stf_policy_min(input[i + 1],
							     stf_policy_most_used(arg)));
			task.elapsed = input[i + 2];
			out[1] = stf_policy_score(&task);
			out[2] = stf_policy_verdict(&task);
			out[3] = RESULT;
			out[4] = STF_POLICY_TIME_LIMIT ? stf_policy_time_limit(&task) : STF_POLICY_NEVER;
			stf_policy_use(&task, 0);
			task.elapsed = 0;
			out[5] = STF_POLICY_CPU_LIMIT ? stf_policy_cpu_limit(&task) : STF_POLICY_NEVER;
		}
		call(WRITE, 1, out, sizeof(out));
	}
	call(EXIT, 0, 0, 0);
}
