/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Linked into a user's program. Its output goes to a file, which libc would
 * buffer by the block, and SIGKILL would lose the lines that a terminal shows.
 */
#include <stdio.h>

static void __attribute__((constructor)) stf_line_buffered(void)
{
	setvbuf(stdout, NULL, _IOLBF, BUFSIZ);
}
