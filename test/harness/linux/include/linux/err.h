/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _LINUX_ERR_H
#define _LINUX_ERR_H

static inline long IS_ERR(const void *pointer)
{
	return (unsigned long)pointer > -4096UL;
}

#endif
