/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _LINUX_INIT_H
#define _LINUX_INIT_H

#define __init
#define late_initcall(function)				\
	static int (*initcall_##function)(void)		\
	__attribute__((used, section("initcalls"))) = function

#endif
