/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Linked into a user's program. The program calls STF_USED_SET and
 * STF_USED_GET, and the kernel has STF_SET and STF_GET.
 */
#include <stdarg.h>
#include <stdio.h>

#undef syscall
long syscall(long number, ...);

long stf_syscall(long number, ...)
{
	va_list list;
	long args[6];
	int i;

	va_start(list, number);
	for (i = 0; i < 6; i++)
		args[i] = va_arg(list, long);
	va_end(list);
	if (number == STF_USED_SET)
		number = STF_SET;
	else if (number == STF_USED_GET)
		number = STF_GET;
	return syscall(number, args[0], args[1], args[2], args[3], args[4], args[5]);
}

/* For a program whose wrappers were in a header that is not here. */
__attribute__((weak)) long set_task_params(int deadline, int estimated_runtime)
{
	return syscall(STF_SET, deadline, estimated_runtime);
}

__attribute__((weak)) long get_task_params(void *params)
{
	return syscall(STF_GET, params);
}

/*
 * The output goes to a file, which libc would buffer by the block, and SIGKILL
 * would lose the lines that a terminal shows.
 */
static void __attribute__((constructor)) stf_line_buffered(void)
{
	setvbuf(stdout, NULL, _IOLBF, BUFSIZ);
}
