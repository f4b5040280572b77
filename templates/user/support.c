/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Linked into a user's program. It leads the numbers that the program calls
 * to those that the kernel has.
 */
#include <stdarg.h>
#include <stdio.h>

#undef syscall
long syscall(long number, ...);

static const long stf_used[] = { {{used}} };
static const long stf_kernels[] = { {{kernels}} };

/*
 * The output goes to a file, which libc would buffer by the block, and SIGKILL
 * would lose the lines that a terminal shows.
 */
static void __attribute__((constructor)) stf_line_buffered(void)
{
	static int done;

	if (done++)
		return;
	fflush(stdout);
	setvbuf(stdout, NULL, _IOLBF, BUFSIZ);
}

long stf_syscall(long number, ...)
{
	va_list list;
	long args[6];
	int i;

	/* tcc runs no constructor, and no kill comes before the first call. */
	stf_line_buffered();
	va_start(list, number);
	for (i = 0; i < 6; i++)
		args[i] = va_arg(list, long);
	va_end(list);
	for (i = 0; i < {{count}}; i++) {
		if (number == stf_used[i]) {
			number = stf_kernels[i];
			break;
		}
	}
	return syscall(number, args[0], args[1], args[2], args[3], args[4], args[5]);
}

/* For a program whose wrappers were in a header that is not here. */
{{wrappers}}