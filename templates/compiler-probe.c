// SPDX-License-Identifier: GPL-2.0
/* A compiler that can build the kernel can build this. */
#ifndef __i386__
#error "this compiler does not target i386"
#endif

int probe(int value)
{
	return value + 1;
}
