// SPDX-License-Identifier: GPL-2.0
/* The log. It all goes to standard output, for the verifier. */
#include <sim.h>

#include "host.h"

#define FORMAT(to, size, format) ({				\
	__builtin_va_list args;					\
	int length;						\
								\
	__builtin_va_start(args, format);			\
	length = host_format(to, size, format, args);		\
	__builtin_va_end(args);					\
	length;							\
})

int scnprintf(char *to, size_t size, const char *format, ...)
{
	return size ? min_t(size_t, FORMAT(to, size, format), size - 1) : 0;
}

int printk(const char *format, ...)
{
	char line[1024];
	int size = FORMAT(line, sizeof(line), format);

	sim_may_wake("printk");
	host_print(line);
	sim_step();
	return size;
}

void sim_print(const char *format, ...)
{
	char line[256];

	FORMAT(line, sizeof(line), format);
	host_print(line);
}

void sim_fail(const char *format, ...)
{
	char why[200];

	FORMAT(why, sizeof(why), format);
	sim_print("BUG: %s (cpu%d, %llu us)\n", why, raw_smp_processor_id(),
		  sim_now / US);
	host_exit(1);
}
